// The syntax tree of a cart's compiled code, on which every pass after esbuild works. Walk it with acorn-walk.
// The plain player has no parser, so nothing that it loads may import this folder.
import type { AnyNode, Class, Function as FunctionNode } from "acorn";
import type { SyntaxTree } from "./parse.ts";
import type { Span } from "./span.ts";

export { parseModule, type SyntaxTree } from "./parse.ts";

export function textOf({ code }: SyntaxTree, { start, end }: Span): string {
  return code.slice(start, end);
}

export function isFunction(node: AnyNode): node is AnyNode & FunctionNode {
  return (
    node.type === "FunctionDeclaration" || node.type === "FunctionExpression" || node.type === "ArrowFunctionExpression"
  );
}

export function isClass(node: AnyNode): node is AnyNode & Class {
  return node.type === "ClassExpression" || node.type === "ClassDeclaration";
}

/** `f` for `f()`, and `g` for `a.g()`. */
export function calledName(callee: AnyNode): string | undefined {
  const named = callee.type === "MemberExpression" && !callee.computed ? callee.property : callee;
  return named.type === "Identifier" ? named.name : undefined;
}

/** The variables that a declaration's or an assignment's left side sets. */
export function variablesSetBy(target: AnyNode | null): (Span & { readonly name: string })[] {
  switch (target?.type) {
    case "Identifier":
      return [target];
    case "ObjectPattern":
      return target.properties.flatMap(variablesSetBy);
    case "ArrayPattern":
      return target.elements.flatMap(variablesSetBy);
    case "Property":
      return variablesSetBy(target.value);
    case "AssignmentPattern":
      return variablesSetBy(target.left);
    case "RestElement":
      return variablesSetBy(target.argument);
    default:
      return [];
  }
}
