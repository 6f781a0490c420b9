import type { AnyNode } from "acorn";
import { base, type RecursiveVisitors } from "acorn-walk";
import type { Span } from "../syntax/span.ts";
import { variablesSetBy } from "../syntax/tree.ts";

/** A read or a write of a variable. Its span is an expression, before which a check can go. */
export interface Access extends Span {
  readonly name: string;
  /** A plain `x = 1`, which does not read it. */
  readonly onlySets: boolean;
  /** The `x` of `{ x }`. */
  readonly isShorthand: boolean;
}

/** Visitors for acorn-walk's `recursive` that report each access of a variable. */
export function accessVisitors(note: (access: Access) => void): RecursiveVisitors<undefined> {
  const report = (name: string, { start, end }: Span, onlySets = false, isShorthand = false): void =>
    note({ name, start, end, onlySets, isShorthand });
  // The left side of these is no place for a check.
  const eachOf = (
    node: { right: AnyNode; body: AnyNode },
    _: undefined,
    walk: (node: AnyNode, _: undefined) => void,
  ): void => {
    walk(node.right, _);
    walk(node.body, _);
  };
  return {
    Identifier: (node) => report(node.name, node),
    ForInStatement: eachOf,
    ForOfStatement: eachOf,
    Property(node, _, walk) {
      if (node.shorthand && node.value.type === "Identifier") report(node.value.name, node, false, true);
      else base.Property?.(node, _, walk);
    },
    UpdateExpression(node, _, walk) {
      if (node.argument.type === "Identifier") report(node.argument.name, node);
      else walk(node.argument, _);
    },
    AssignmentExpression(node, _, walk) {
      for (const { name } of variablesSetBy(node.left)) report(name, node, node.operator === "=");
      base.AssignmentExpression?.(node, _, walk);
    },
  };
}
