import { LEAST_UPPER_BOUND, originalPositionFor, TraceMap } from "@jridgewell/trace-mapping";
import type { Program } from "../formats/cart/cart.ts";

// Decoding takes some thirty times the text's size in memory. A map this long is for about 10 MB of code.
const MAX_MAP_LENGTH = 8 * 1024 * 1024;

/** A place in the author's files, counted from 1. */
export interface SourcePlace {
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

/** Finds the author's line for a place in a program. A map that is broken or forged finds nothing. */
export class ProgramMap {
  private decoded?: { trace: TraceMap; files: readonly unknown[] } | null;

  constructor(private readonly program: Program) {}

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
