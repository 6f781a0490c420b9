import type { AnyNode } from "acorn";
import { IMPORT_JSON, JSON_FIELD } from "../../../sdk/protocol/language.ts";
import { withoutClashNumber } from "../syntax/esbuild-output.ts";
import { isFunction } from "../syntax/tree.ts";

const JSON_HELPERS: readonly string[] = [IMPORT_JSON, JSON_FIELD];
const COLOUR_MACRO = /^(ARGB|RGBA|[GS]ET[ARGB])$/;

function isPureCallee(callee: AnyNode): boolean {
  if (callee.type === "Identifier")
    return JSON_HELPERS.includes(callee.name) || COLOUR_MACRO.test(withoutClashNumber(callee.name));
  if (callee.type !== "MemberExpression" || callee.object.type !== "Identifier") return false;
  return callee.object.name === "Math" && callee.property.type === "Identifier" && callee.property.name !== "random";
}

/** Whether an expression can be evaluated again, in the middle of a game, to the same value and with no side effect. */
export function isPure(root: AnyNode, isFixed: (name: string) => boolean): boolean {
  const all = (nodes: readonly (AnyNode | null)[]): boolean => nodes.every((node) => node !== null && check(node));

  function check(node: AnyNode): boolean {
    switch (node.type) {
      case "Literal":
        return node.regex === undefined;
      case "Identifier":
        return isFixed(node.name);
      case "TemplateLiteral":
        return all(node.expressions);
      case "UnaryExpression":
        return node.operator !== "delete" && check(node.argument);
      case "BinaryExpression":
      case "LogicalExpression":
        return all([node.left, node.right]);
      case "ConditionalExpression":
        return all([node.test, node.consequent, node.alternate]);
      case "MemberExpression":
        return check(node.object) && (!node.computed || check(node.property));
      case "CallExpression":
        return isPureCallee(node.callee) && all(node.arguments);
      case "ArrayExpression":
        return all(node.elements);
      case "ObjectExpression":
        return all(node.properties);
      // A function is known across edits by its key. In an array it has none, so that counts as impure.
      case "Property":
        return (
          node.kind === "init" && (!node.computed || check(node.key)) && (isFunction(node.value) || check(node.value))
        );
      default:
        return false;
    }
  }

  return check(root);
}
