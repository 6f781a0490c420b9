// The debugger stops at instructions, and finds them by QuickJS's line tables. A few kinds of statement leave no entry
// there, or no instruction, so they get a mark before them.
import type { AnyNode } from "acorn";
import { fullAncestor } from "acorn-walk";
import type { Span } from "../syntax/span.ts";
import type { SyntaxTree } from "../syntax/tree.ts";

export interface Mark extends Span {
  readonly text: string;
  /** Whether the statement stands alone, as after `if`, so that it and its mark need braces. */
  readonly needsBraces: boolean;
}

/** Compiles to nothing, but gives its place to the next instruction. */
const PLACE = "0;";
/** Three instructions, for a jump that would be merged with the one before it. */
const INSTRUCTION = "~0;";
const LISTS: ReadonlySet<string> = new Set(["Program", "BlockStatement", "StaticBlock", "SwitchCase"]);

export function isMark(code: string, { start, end }: Span): boolean {
  const text = end - start <= INSTRUCTION.length && code.slice(start, end);
  return text === PLACE || text === INSTRUCTION;
}

function markFor(node: AnyNode, parent: AnyNode): string | undefined {
  const { type } = node;
  if (type === "BreakStatement" || type === "ContinueStatement" || type === "DebuggerStatement") return INSTRUCTION;
  // A label must stay with its loop.
  if (parent.type === "LabeledStatement") return undefined;
  if (type === "ForOfStatement" || type === "ForInStatement") return PLACE;
  const declaration = type === "ForStatement" ? node.init : LISTS.has(parent.type) ? node : undefined;
  if (declaration?.type !== "VariableDeclaration") return undefined;
  return declaration.kind !== "var" || declaration.declarations.some(({ init }) => init) ? PLACE : undefined;
}

/** Inner statements come before those around them. */
export function marksOf({ root }: SyntaxTree): Mark[] {
  const marks: Mark[] = [];
  fullAncestor(root, (node, _state, path) => {
    const parent = path.at(-2);
    const text = parent && markFor(node, parent);
    if (text) marks.push({ start: node.start, end: node.end, text, needsBraces: !LISTS.has(parent.type) });
  });
  return marks;
}
