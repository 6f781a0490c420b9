import type { AnyNode, Program } from "acorn";
import { fullAncestor } from "acorn-walk";
import type { Span } from "../syntax/span.ts";

const LOOPS: readonly AnyNode["type"][] = ["ForStatement", "WhileStatement", "DoWhileStatement"];

/** The loops that need not end, each with its labels. */
export function findLoops(program: Program): Span[] {
  const loops: Span[] = [];
  fullAncestor(program, (node, _state, path) => {
    if (!LOOPS.includes(node.type)) return;
    const outside = path.findLastIndex((step) => step !== node && step.type !== "LabeledStatement");
    loops.push({ start: path[outside + 1].start, end: node.end });
  });
  return loops;
}
