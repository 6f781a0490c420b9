/** What a message shows of the line that it is about. */
export interface Excerpt {
  /** Of a very long line, only the part round the place. */
  readonly sourceLine: string;
  /** The index of the place in `sourceLine`. */
  readonly caret: number;
}

export const NO_EXCERPT: Excerpt = { sourceLine: "", caret: 0 };

const MAX_WHOLE_LINE = 400;
const SHOWN_EACH_SIDE = 48;

/** `column` counts from 1. */
export function excerptAt(line: string, column: number): Excerpt {
  const at = Math.min(column - 1, line.length);
  if (line.length <= MAX_WHOLE_LINE) return { sourceLine: line, caret: at };
  const before = at > SHOWN_EACH_SIDE ? `…${line.slice(at - SHOWN_EACH_SIDE, at)}` : line.slice(0, at);
  const after = line.slice(at, at + SHOWN_EACH_SIDE) + (line.length > at + SHOWN_EACH_SIDE ? "…" : "");
  return { sourceLine: before + after, caret: before.length };
}
