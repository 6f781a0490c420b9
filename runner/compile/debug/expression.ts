import type { AnyNode, Program } from "acorn";
import { parse } from "acorn";
import { full } from "acorn-walk";
import { ConsoleError, messageOf } from "../../base/errors.ts";
import { scopeTreeOf } from "../syntax/scopes.ts";

/** Something that the user asks the value of. */
export interface Expression {
  readonly text: string;
  /** The same, with `__private0` and so on for its private names. */
  readonly code: string;
  /** The variables that it takes from outside, and "this" if it uses that. */
  readonly names: readonly string[];
  /** Such as "#hp". */
  readonly privateNames: readonly string[];
  /** For a name and a chain of fields or indices: that name, and then the keys of the members. */
  readonly path: readonly string[] | undefined;
}

const MAX_LENGTH = 10_000;

function pathOf(node: AnyNode): string[] | undefined {
  if (node.type === "Identifier") return [node.name];
  if (node.type === "ThisExpression") return ["this"];
  const start = node.type === "MemberExpression" && pathOf(node.object);
  if (!start) return undefined;
  const { property, computed } = node;
  if (property.type === "PrivateIdentifier") return [...start, `#${property.name}`];
  if (property.type === "Identifier" && !computed) return [...start, `.${property.name}`];
  return property.type === "Literal" ? [...start, `.${property.value}`] : undefined;
}

function parseWhole(text: string): { root: Program; node: AnyNode } {
  try {
    if (text.length > MAX_LENGTH) throw new Error(`it is over ${MAX_LENGTH} characters long`);
    const root = parse(`(${text}\n)`, {
      ecmaVersion: "latest",
      sourceType: "module",
      ranges: true,
      checkPrivateFields: false,
      preserveParens: true,
    });
    const [statement] = root.body;
    // Otherwise the text has closed our bracket.
    if (
      root.body.length !== 1 ||
      statement.type !== "ExpressionStatement" ||
      statement.expression.type !== "ParenthesizedExpression"
    )
      throw new Error("Unexpected token");
    return { root, node: statement.expression.expression };
  } catch (error) {
    throw new ConsoleError(
      `"${text.slice(0, 200)}" is not a JavaScript expression: ${messageOf(error).replace(/ \(\d+:\d+\)$/, "")}`,
    );
  }
}

/** Throws a ConsoleError if the text is no expression. */
export function parseExpression(given: string): Expression {
  const text = given.trim().replace(/;$/, "");
  const { root, node } = parseWhole(text);
  const names = new Set(scopeTreeOf(root).globalScope?.through.map(({ identifier }) => identifier.name));
  const privates: { name: string; dot: number; end: number; isOptional: boolean }[] = [];
  full(root, (each) => {
    if (each.type === "ThisExpression") names.add("this");
    if (each.type === "MemberExpression" && each.property.type === "PrivateIdentifier")
      privates.push({ name: `#${each.property.name}`, dot: each.object.end, end: each.end, isOptional: each.optional });
  });
  const privateNames = [...new Set(privates.map(({ name }) => name))];
  let code = `(${text}\n)`;
  for (const { name, dot, end, isOptional } of privates.sort((a, b) => b.dot - a.dot))
    code = `${code.slice(0, dot)}${isOptional ? "?." : ""}[__private${privateNames.indexOf(name)}]${code.slice(end)}`;
  return { text, code, names: [...names], privateNames, path: pathOf(node) };
}
