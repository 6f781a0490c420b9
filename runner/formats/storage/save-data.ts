import { FileError } from "../../base/errors.ts";
import { LIMITS } from "../../base/limits.ts";
import { encodeText } from "../../base/text.ts";
import { isRecord } from "../replay/replay-input.ts";

const FORMAT = "smelt-saves";
const VERSION = 1;

/** One cart's saves as they are stored. */
export interface StoredSaves {
  /** Each key's value as JSON text. */
  readonly entries: ReadonlyMap<string, string>;
  /** Of the cart that last used them. Show it as text. */
  readonly title: string;
  /** The editions and the homes of carts that may use them without asking, the latest last. */
  readonly users: readonly string[];
}

export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

export function isJson(text: string): boolean {
  return parseJson(text) !== undefined;
}

export function isTextList(list: unknown): list is string[] {
  return Array.isArray(list) && list.every((item) => typeof item === "string");
}

function isEntry(entry: unknown): entry is [string, string] {
  return isTextList(entry) && entry.length === 2 && isJson(entry[1]);
}

export function encodeSaveData({ entries, title, users }: StoredSaves): string {
  return JSON.stringify({ format: FORMAT, version: VERSION, title, users, entries: [...entries] });
}

export function decodeSaveData(text: string, name: string): StoredSaves {
  const stored = parseJson(text);
  if (!isRecord(stored) || stored.format !== FORMAT) throw new FileError(name, "it is damaged, or is not save data");
  const { version, entries, title = "", users = [] } = stored;
  if (typeof version === "number" && version > VERSION) {
    throw new FileError(name, `it is in version ${version} of the format, and needs a newer SMELT Console`);
  }
  const hasEntries = Array.isArray(entries) && entries.every(isEntry);
  if (version !== VERSION || !hasEntries || typeof title !== "string" || !isTextList(users)) {
    throw new FileError(name, "it is damaged");
  }
  return { entries: new Map(entries), title, users };
}

type Entries = StoredSaves["entries"];

export function entrySize(key: string, json: string | undefined): number {
  return json === undefined ? 0 : encodeText(key).length + encodeText(json).length;
}

export function savedBytes(entries: Entries): number {
  return [...entries].reduce((sum, [key, json]) => sum + entrySize(key, json), 0);
}

export function fitsQuota(entries: Entries, bytes: number = savedBytes(entries)): boolean {
  return bytes <= LIMITS.saveBytes && entries.size <= LIMITS.saveKeys;
}

export function changedKeys(before: Entries, after: Entries): string[] {
  return [...new Set([...before.keys(), ...after.keys()])].filter((key) => before.get(key) !== after.get(key));
}

/** `base` with what `latest` has for some keys. Where that would pass the quota, `latest` alone. */
export function mergeEntries(base: Entries, latest: Entries, keys: Iterable<string>): Entries {
  const merged = new Map(base);
  for (const key of keys) {
    const json = latest.get(key);
    if (json === undefined) merged.delete(key);
    else merged.set(key, json);
  }
  return fitsQuota(merged) ? merged : latest;
}
