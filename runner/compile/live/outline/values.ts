import type { AnyNode } from "acorn";
import { contains, type Span } from "../../syntax/span.ts";
import { calledName, isClass, isFunction } from "../../syntax/tree.ts";
import { settingOf } from "./settings.ts";
import { type Path, spanOf } from "./survey.ts";
import type { Part, Value } from "./types.ts";

function isContainer(node: AnyNode | undefined): boolean {
  return node?.type === "ArrayExpression" || node?.type === "ObjectExpression";
}

/** The literal in `Object.freeze({ ... })` or `new Map([ ... ])`, which is as good as standing alone. */
function wrappedLiteral(node: AnyNode): AnyNode | undefined {
  if (node.type !== "CallExpression" && node.type !== "NewExpression") return undefined;
  const isWrapper = (node.type === "NewExpression" ? /^(Map|Set)$/ : /^(freeze|seal)$/).test(
    calledName(node.callee) ?? "",
  );
  return isWrapper && node.arguments.length === 1 && isContainer(node.arguments[0]) ? node.arguments[0] : undefined;
}

function partsOf(code: string, path: Path, keys: string): Part[] {
  const node = path[path.length - 1];
  const inside = (child: AnyNode | null, key = ""): Part[] =>
    child ? partsOf(code, [...path, child], keys + key) : [];
  const wrapped = wrappedLiteral(node);
  if (wrapped) return inside(wrapped);
  const plain = node.type === "UnaryExpression" ? node.argument : node;
  if ((plain.type === "Literal" && !plain.regex) || isFunction(node)) return [];
  if (node.type === "ArrayExpression") return node.elements.flatMap((each) => inside(each));
  if (node.type === "ObjectExpression") return node.properties.flatMap((each) => inside(each));
  if (node.type === "SpreadElement") return inside(node.argument, "...");
  if (node.type !== "Property") return [{ ...spanOf(node), path: keys, setting: settingOf(path) }];
  return [
    ...inside(node.computed ? node.key : null, "[]"),
    ...inside(node.value, `.${code.slice(node.key.start, node.key.end)}`),
  ];
}

export function makesObject(node: AnyNode): boolean {
  return isContainer(node) || node.type === "NewExpression" || node.type === "CallExpression";
}

/** @param rows Each `TABLE[2]` of the program. A constant that is only that is another name for the place, not the row. */
export function outlineValue(code: string, node: AnyNode, rows: readonly Span[], isConstant: boolean): Value {
  const isObject = isContainer(node) || node.type === "NewExpression" || wrappedLiteral(node) !== undefined;
  return {
    ...spanOf(node),
    parts: isClass(node) ? [] : partsOf(code, [node], ""),
    rows: rows.filter((row) => contains(node, row) && !(isConstant && contains(row, node))),
    kind: isFunction(node) || isClass(node) ? "function" : isObject ? "object" : "other",
  };
}
