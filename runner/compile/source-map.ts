import { LEAST_UPPER_BOUND, originalPositionFor, TraceMap } from "@jridgewell/trace-mapping";
import type { Program } from "../formats/cart/cart.ts";

// Decoding takes some thirty times the text's size in memory. A map this long is for about 10 MB of code.
const MAX_MAP_LENGTH = 8 * 1024 * 1024;
const MAX_FAST_RANGES = 4096;

/** A place in the author's files, counted from 1. */
export interface SourcePlace {
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

/** The first and the last of some lines, counted from 1. */
export type LineRange = readonly [number, number];

/** With no `module`, it is from "smelt". */
export interface SdkImport {
  readonly name: string;
  readonly module?: string;
  readonly line: number;
  readonly column: number;
}

/** What a program's `map` holds, as JSON. */
export interface MapFields {
  readonly version: 3;
  readonly sources: readonly string[];
  readonly names: readonly string[];
  readonly mappings: string;
  /** Whether the program has its checks for variables that are used too early. The first release made none. */
  readonly x_checked?: true;
  /** Where the program first imports each name from the console's modules, so that a host without a parser can tell. */
  readonly x_sdk_imports?: readonly SdkImport[];
  /** The files with "use fast" at their top, and the program's lines that are under one of those or a function's. */
  readonly x_fast_files?: readonly string[];
  readonly x_fast_lines?: readonly LineRange[];
}

/** Finds the author's line for a place in a program. A map that is broken or forged finds nothing. */
export class ProgramMap {
  private decoded?: { trace: TraceMap; files: readonly unknown[] } | null;
  private fastLines?: readonly LineRange[];

  constructor(private readonly program: Program) {}

  /** Whether the line is under a "use fast". */
  isFast(line: number): boolean {
    this.fastLines ??= this.readFastLines();
    return this.fastLines.some(([first, last]) => first <= line && line <= last);
  }

  locate(line: number, column: number): SourcePlace | undefined {
    if (this.decoded === undefined) this.decoded = this.decode();
    if (!this.decoded || !(line >= 1)) return undefined;
    const { trace, files } = this.decoded;
    const needle = { line: Math.floor(line), column: Math.max(0, column - 1) };
    let found = originalPositionFor(trace, needle);
    if (found.source === null) found = originalPositionFor(trace, { ...needle, bias: LEAST_UPPER_BOUND });
    if (found.source === null || !(found.line >= 1 && found.column >= 0)) return undefined;
    const file = files[Number(found.source)];
    return typeof file === "string" ? { file, line: found.line, column: found.column + 1 } : undefined;
  }

  /** The first import from a module of the console's whose name passes the test. */
  findSdkImport(
    module: string,
    isWanted: (name: string) => boolean,
  ): (SourcePlace & { readonly name: string }) | undefined {
    try {
      const { x_sdk_imports: imports }: MapFields = JSON.parse(this.program.map);
      const found = imports?.find(({ name, module: from = "smelt" }) => from === module && isWanted(name));
      const place = found && this.locate(found.line, found.column);
      return place && { ...place, name: found.name };
    } catch {
      return undefined;
    }
  }

  private readFastLines(): readonly LineRange[] {
    try {
      const { x_fast_lines: lines = [] }: MapFields = JSON.parse(this.program.map);
      return lines.slice(0, MAX_FAST_RANGES).filter((range) => Array.isArray(range));
    } catch {
      return [];
    }
  }

  private decode(): { trace: TraceMap; files: readonly unknown[] } | null {
    if (this.program.map.length > MAX_MAP_LENGTH) return null;
    try {
      const { sources, mappings } = JSON.parse(this.program.map);
      if (!Array.isArray(sources) || typeof mappings !== "string") return null;
      // The library would read paths as URLs, so it gets their numbers instead.
      const numbers = sources.map((_, index) => String(index));
      return { trace: new TraceMap({ version: 3, names: [], sources: numbers, mappings }), files: sources };
    } catch {
      return null;
    }
  }
}
