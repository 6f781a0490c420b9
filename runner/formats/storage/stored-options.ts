import { isRecord } from "../replay/replay-input.ts";
import { isTextList, parseJson } from "./save-data.ts";

const FORMAT = "smelt-options";
const VERSION = 1;

function isEntry(entry: unknown): entry is [string, string] {
  return isTextList(entry) && entry.length === 2;
}

/** The values that a user has chosen for one cart's options, as text to store. */
export function encodeStoredOptions(options: Iterable<readonly [string, string]>): string {
  return JSON.stringify({ format: FORMAT, version: VERSION, entries: [...options] });
}

/** Undefined for text that is damaged, or of a newer version. */
export function decodeStoredOptions(text: string): Map<string, string> | undefined {
  const stored = parseJson(text);
  if (!isRecord(stored) || stored.format !== FORMAT || stored.version !== VERSION) return undefined;
  return Array.isArray(stored.entries) && stored.entries.every(isEntry) ? new Map(stored.entries) : undefined;
}
