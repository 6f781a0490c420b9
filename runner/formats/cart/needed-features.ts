import { FileError } from "../../base/errors.ts";
import { featureModuleName } from "../../base/features.ts";
import { LIMITS } from "../../base/limits.ts";
import type { FileMap } from "../../base/paths.ts";
import { isPack, type Pack, readPack } from "../archive/dtp.ts";
import { FEATURES, type Feature } from "./feature-table.ts";

/** All that decides which features a cart gets. */
export interface FeatureClues {
  readonly files?: FileMap;
  /** The files that its options were given. */
  readonly optionFiles?: FileMap;
  readonly code?: string;
  /** The "features" of its cart.json. */
  readonly listed?: readonly string[];
}

/** The most that deflate makes of one byte. */
const MAX_INFLATION = 1032;

function unlessDamaged<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof FileError) return undefined;
    throw error;
  }
}

/** Looks at files, and into the packs among them, as far as a cart could. */
class FileSearch {
  readonly found = new Set<Feature>();
  private room: number = LIMITS.packBytes;

  constructor(
    private readonly candidates: readonly Feature[],
    private readonly code: string,
  ) {}

  visit(bytes: Uint8Array, path: string, depth = 0): void {
    for (const feature of this.candidates) if (feature.inFile?.(bytes, path, this.code)) this.found.add(feature);
    if (depth >= LIMITS.packDepth || !isPack(bytes)) return;
    const pack = this.open(bytes, path);
    for (const entry of pack?.entries ?? []) {
      const member = unlessDamaged(() => pack?.read(entry.path));
      if (member) this.visit(member, `${path}/${entry.path}`, depth + 1);
    }
  }

  /** Packs in packs can hold far more than we can unpack here. Those past the limit may hold anything. */
  private open(bytes: Uint8Array, path: string): Pack | undefined {
    if (this.room < 0) {
      for (const feature of this.candidates) this.found.add(feature);
      return undefined;
    }
    const pack = unlessDamaged(() => readPack(bytes, path));
    this.room -= pack?.byteLength ?? bytes.length * MAX_INFLATION;
    return pack;
  }
}

function withRequired(wanted: (feature: Feature) => boolean, table: readonly Feature[]): Feature[] {
  const names = new Set(table.filter(wanted).map(({ name }) => name));
  // A set's loop also visits what is added to it.
  for (const name of names)
    for (const other of table.find((row) => row.name === name)?.requires ?? []) names.add(other);
  return table.filter(({ name }) => names.has(name));
}

/** The features that a cart gets, in the table's order. Every host asks this, so that a cart runs alike on all. */
export function neededFeatures(
  { files, optionFiles, code = "", listed = [] }: FeatureClues,
  table: readonly Feature[] = FEATURES,
): Feature[] {
  const search = new FileSearch(
    table.filter((feature) => feature.inFile),
    code,
  );
  for (const [path, bytes] of [...(files ?? []), ...(optionFiles ?? [])]) search.visit(bytes, path);
  const isNeeded = (feature: Feature): boolean =>
    search.found.has(feature) ||
    listed.includes(feature.name) ||
    (feature.sandbox !== undefined && code.includes(`"${featureModuleName(feature.name)}"`)) ||
    feature.inProgram?.(code) === true;
  return withRequired(isNeeded, table);
}

/** What an exported page must carry. Its user may give a file option any file, and the page can fetch nothing. */
export function exportedFeatures(clues: FeatureClues, table: readonly Feature[] = FEATURES): Feature[] {
  const { code = "" } = clues;
  const takesFiles = code.includes("declareOptions") && /["'`]file["'`]/.test(code);
  const needed = neededFeatures(clues, table);
  return withRequired((feature) => needed.includes(feature) || (takesFiles && feature.inFile !== undefined), table);
}
