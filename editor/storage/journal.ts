import type { FileMap } from "../../runner/base/paths.ts";
import { revisionOf } from "../../runner/site/revision.ts";
import { pathForTheirs } from "../project/file-names.ts";
import { readSetting, settingNames, writeSetting } from "../ui/settings.ts";

/** A change that had not reached the store. */
export interface JournalEntry {
  readonly path: string;
  readonly bytes: Uint8Array | undefined;
  /** The stored revisions that the change builds on: the last one known, and one that was being written. */
  readonly over: readonly string[];
}

const VERSION = 1;
const MAX_BYTES = 1024 * 1024;
const CHUNK = 8192;

/** Holds each byte as one character, which localStorage keeps exactly. */
function toCharacters(bytes: Uint8Array): string {
  let text = "";
  for (let at = 0; at < bytes.length; at += CHUNK) text += String.fromCharCode(...bytes.subarray(at, at + CHUNK));
  return text;
}

function parse(text: string): JournalEntry[] | undefined {
  try {
    const { version, entries }: { version: number; entries: [string, string | null, string[]][] } = JSON.parse(text);
    if (version !== VERSION) return undefined;
    return entries.map(([path, data, over]) => {
      return { path, over, bytes: data === null ? undefined : Uint8Array.from(data, (code) => code.charCodeAt(0)) };
    });
  } catch {
    return undefined;
  }
}

export function randomId(): string {
  return [...crypto.getRandomValues(new Uint32Array(2))].map((word) => word.toString(36)).join("");
}

/**
 * Unsaved changes, noted in localStorage at each keystroke. Unlike a store it is written synchronously, so it
 * outlives a reload or a crash that comes before the next save. Each tab has its own.
 */
export class Journal {
  private readonly prefix: string;
  private readonly name: string;

  constructor(project: string) {
    this.prefix = `journal.${project}.`;
    this.name = this.prefix + randomId();
  }

  /** Returns whether every change is now noted. */
  note(changes: readonly JournalEntry[]): boolean {
    if (changes.length === 0) {
      writeSetting(this.name, undefined);
      return true;
    }
    const small = changes.filter(({ bytes }) => (bytes?.length ?? 0) <= MAX_BYTES);
    const isWhole = small.length === changes.length;
    // A removal may be half of a move whose other half is too large to note.
    const noted = isWhole ? small : small.filter(({ bytes }) => bytes);
    const entries = noted.map(({ path, bytes, over }) => [path, bytes ? toCharacters(bytes) : null, over]);
    return writeSetting(this.name, JSON.stringify({ version: VERSION, entries })) && isWhole;
  }

  hasLeftovers(): boolean {
    return this.leftovers().length > 0;
  }

  /** Applies to the stored files, and then forgets, the changes that earlier visits had no time to save. */
  recover(stored: FileMap, onConflict: (message: string) => void): FileMap {
    if (!this.hasLeftovers()) return stored;
    const files = new Map(stored);
    for (const name of this.leftovers()) {
      const entries = parse(readSetting(name) ?? "");
      if (entries) writeSetting(name, undefined);
      for (const { path, bytes, over } of entries ?? []) {
        const current = files.get(path);
        const isUntouched = [...over, revisionOf(bytes)].includes(revisionOf(current));
        if (bytes && current && !isUntouched) files.set(pathForTheirs(files, path, onConflict), current);
        if (bytes) files.set(path, bytes);
        else if (isUntouched) files.delete(path);
      }
    }
    return files;
  }

  private leftovers(): string[] {
    return settingNames().filter((name) => name.startsWith(this.prefix));
  }
}
