import { isRecord } from "./replay-input.ts";

const FORMAT = "smelt-options";
const VERSION = 1;

function isEntry(entry: unknown): entry is [string, string] {
  return Array.isArray(entry) && entry.length === 2 && entry.every((part) => typeof part === "string");
}

/** The values that a user has chosen for one cart's options, as text to store. */
export function encodeStoredOptions(options: Iterable<readonly [string, string]>): string {
  return JSON.stringify({ format: FORMAT, version: VERSION, entries: [...options] });
}

/** Undefined for text that is damaged, or of a newer version. */
export function decodeStoredOptions(text: string): Map<string, string> | undefined {
  try {
    const stored: unknown = JSON.parse(text);
    if (!isRecord(stored) || stored.format !== FORMAT || stored.version !== VERSION) return undefined;
    return Array.isArray(stored.entries) && stored.entries.every(isEntry) ? new Map(stored.entries) : undefined;
  } catch {
    return undefined;
  }
}
