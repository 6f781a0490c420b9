import { decodedMappings, encodedMappings, TraceMap } from "@jridgewell/trace-mapping";
import type { Program } from "../../formats/cart/cart.ts";

/** Text to add at an offset in a program's code. It must hold no line end. */
export interface Insertion {
  readonly at: number;
  readonly text: string;
}

/** Turns offsets in a text into lines and columns, both counted from 1. */
export class Lines {
  private readonly starts = [0];

  constructor(text: string) {
    for (let end = text.indexOf("\n"); end >= 0; end = text.indexOf("\n", end + 1)) this.starts.push(end + 1);
  }

  positionOf(offset: number): { line: number; column: number } {
    let [low, high] = [0, this.starts.length];
    while (high - low > 1) {
      const middle = (low + high) >>> 1;
      if (this.starts[middle] <= offset) low = middle;
      else high = middle;
    }
    return { line: low + 1, column: offset - this.starts[low] + 1 };
  }
}

function shiftedMap({ code, map }: Program, insertions: readonly Insertion[]): string {
  const fields = JSON.parse(map);
  const bare = { version: 3 as const, names: [], sources: [] };
  const mappings = decodedMappings(new TraceMap({ ...bare, mappings: String(fields.mappings) }));
  const lines = new Lines(code);
  // From the right, so that each insertion finds the columns before it as they were.
  for (const { at, text } of insertions.toReversed()) {
    const { line, column } = lines.positionOf(at);
    for (const segment of mappings[line - 1] ?? []) if (segment[0] >= column) segment[0] += text.length;
  }
  return JSON.stringify({ ...fields, mappings: encodedMappings(new TraceMap({ ...bare, mappings: [...mappings] })) });
}

/** Adds to a program, and keeps its source map true. Added text maps to the code that it stands before. */
export function withInsertions(program: Program, insertions: readonly Insertion[]): Program {
  const sorted = insertions.toSorted((a, b) => a.at - b.at);
  let [code, copied] = ["", 0];
  for (const { at, text } of sorted) {
    code += program.code.slice(copied, at) + text;
    copied = at;
  }
  const movesColumns = sorted.some(({ at }) => program.code[at] !== "\n");
  return { code: code + program.code.slice(copied), map: movesColumns ? shiftedMap(program, sorted) : program.map };
}
