import { FileError } from "./errors.ts";
import { isRecord } from "./replay-input.ts";

const FORMAT = "smelt-saves";
const VERSION = 1;

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

export function isJson(text: string): boolean {
  return parseJson(text) !== undefined;
}

function isEntry(entry: unknown): entry is [string, string] {
  if (!Array.isArray(entry) || entry.length !== 2) return false;
  return entry.every((part) => typeof part === "string") && isJson(entry[1]);
}

/** One cart's saves, each value being JSON text, as text to store. */
export function encodeSaveData(saves: ReadonlyMap<string, string>): string {
  return JSON.stringify({ format: FORMAT, version: VERSION, entries: [...saves] });
}

export function decodeSaveData(text: string, name: string): Map<string, string> {
  const stored = parseJson(text);
  if (!isRecord(stored) || stored.format !== FORMAT) throw new FileError(name, "it is damaged, or is not save data");
  const { version, entries } = stored;
  if (typeof version === "number" && version > VERSION) {
    throw new FileError(name, `it is in version ${version} of the format, and needs a newer SMELT Console`);
  }
  if (version !== VERSION || !Array.isArray(entries) || !entries.every(isEntry)) {
    throw new FileError(name, "it is damaged");
  }
  return new Map(entries);
}
