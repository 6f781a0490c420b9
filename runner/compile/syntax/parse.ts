import { type Comment, type Options, Parser, type Program } from "acorn";
import type { Span } from "./span.ts";

export interface SyntaxTree {
  readonly code: string;
  readonly root: Program;
  /** In order. */
  readonly comments: readonly Comment[];
}

class PartParser extends Parser {
  static parsePart(code: string, { start, end }: Span): SyntaxTree {
    const comments: Comment[] = [];
    // eslint-scope needs the ranges.
    const options: Options = { ecmaVersion: "latest", sourceType: "module", ranges: true, onComment: comments };
    return { code, root: new PartParser(options, code.slice(0, end), start).parse(), comments };
  }
}

/** A copy of nodes, as they are once `by` more characters stand before them. */
function shifted<Nodes>(nodes: Nodes, by: number): Nodes;
function shifted(value: unknown, by: number): unknown {
  if (Array.isArray(value)) return value.map((each) => shifted(each, by));
  if (typeof value !== "object" || value === null || !("range" in value) || !Array.isArray(value.range)) return value;
  const [start, end] = [value.range[0] + by, value.range[1] + by];
  const copy: Record<string, unknown> = { ...value, start, end };
  for (const key in copy)
    if (typeof copy[key] === "object") copy[key] = key === "range" ? [start, end] : shifted(copy[key], by);
  return copy;
}

function isClosed(code: string, { type, end }: Program["body"][number]): boolean {
  return code[end - 1] === ";" || type === "FunctionDeclaration" || type === "ClassDeclaration";
}

/** Parses only the statements that differ from an earlier tree's. Nothing, if those cannot be told apart. */
export function parseChanges(code: string, { code: old, root, comments }: SyntaxTree): SyntaxTree | undefined {
  const [shorter, growth] = [Math.min(code.length, old.length), code.length - old.length];
  let [head, tail] = [0, 0];
  while (head < shorter && code.charCodeAt(head) === old.charCodeAt(head)) head++;
  while (tail < shorter - head && code.charCodeAt(code.length - 1 - tail) === old.charCodeAt(old.length - 1 - tail))
    tail++;
  const before = root.body.slice(0, root.body.findLastIndex((each) => each.end <= head && isClosed(old, each)) + 1);
  const first = root.body.findIndex(({ start }) => start > old.length - tail && old[start - 1] === "\n");
  const after = first < 0 ? [] : root.body.slice(first);
  const [start, oldEnd] = [before.at(-1)?.end ?? 0, after[0]?.start ?? old.length];
  let changed: SyntaxTree;
  try {
    changed = PartParser.parsePart(code, { start, end: oldEnd + growth });
  } catch {
    // Such as the list of exports, whose names are declared elsewhere.
    return undefined;
  }
  const { body } = changed.root;
  const last = body.at(-1);
  // A string is a directive only if nothing else stands before it.
  const mayBeDirective = /["']/.test(`${body[0] && code[body[0].start]}${after[0] && old[after[0].start]}`);
  if (mayBeDirective || (last && after.length > 0 && !isClosed(code, last))) return undefined;
  const moved = <Nodes>(nodes: Nodes): Nodes => (growth === 0 ? nodes : shifted(nodes, growth));
  return {
    code,
    root: { ...root, end: code.length, range: [0, code.length], body: [...before, ...body, ...moved(after)] },
    comments: [
      ...comments.filter(({ end }) => end <= start),
      ...changed.comments,
      ...moved(comments.filter((comment) => comment.start >= oldEnd)),
    ],
  };
}

export function parseWhole(code: string): SyntaxTree {
  return PartParser.parsePart(code, { start: 0, end: code.length });
}

/** Each bundle of an edited cart is much like the one before. Trees share their nodes, so nothing may change one. */
let lastTree: SyntaxTree | undefined;

/** For esbuild's output, which declares no name twice: that is not checked in the statements that are taken over. */
export function parseModule(code: string): SyntaxTree {
  if (lastTree?.code !== code) lastTree = (lastTree && parseChanges(code, lastTree)) ?? parseWhole(code);
  return lastTree;
}
