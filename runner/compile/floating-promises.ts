import { type AnyNode, type Expression, type Program, parse, type Super } from "acorn";
import { simple } from "acorn-walk";

// `then` is optional because calls are recognised by name, and two functions may share one.
const REPORT = "?.then?.(void 0, globalThis.reportError)";
const CHAINING = ["then", "catch", "finally"];

function nameOf(node: AnyNode | null | undefined): string | undefined {
  if (node?.type === "Identifier") return node.name;
  if (node?.type === "PrivateIdentifier") return `#${node.name}`;
  return node?.type === "MemberExpression" && !node.computed ? nameOf(node.property) : undefined;
}

function isAsyncFunction(node: AnyNode | null | undefined): boolean {
  return !!node && "async" in node && node.async && !node.generator;
}

function* returnedBy(node: AnyNode | null | undefined): Generator<Expression> {
  if (!node || !("params" in node)) return;
  if (node.body.type !== "BlockStatement") yield node.body;
  else for (const line of node.body.body) if (line.type === "ReturnStatement" && line.argument) yield line.argument;
}

/** The names of async functions, and of those that return the call of one. */
function asyncNames(tree: Program): Set<string | undefined> {
  const named: { name?: string; value?: AnyNode | null }[] = [];
  const note = (name: AnyNode | null | undefined, value: AnyNode | null | undefined): void => {
    if (nameOf(name)) named.push({ name: nameOf(name), value });
  };
  simple(tree, {
    FunctionDeclaration: (node) => note(node.id, node),
    VariableDeclarator: (node) => note(node.id, node.init),
    AssignmentExpression: (node) => note(node.left, node.right),
    Property: (node) => note(node.key, node.value),
    MethodDefinition: (node) => note(node.key, node.value),
    PropertyDefinition: (node) => note(node.key, node.value),
  });
  const names = new Set([...CHAINING, ...named.filter(({ value }) => isAsyncFunction(value)).map(({ name }) => name)]);
  const wrappers = named.filter(({ value }) =>
    [...returnedBy(value)].some((result) => promiseCalls(result, names).length > 0),
  );
  return new Set([...names, ...wrappers.map(({ name }) => name)]);
}

function isPromiseMaker(callee: Expression | Super): boolean {
  if (callee.type === "MemberExpression") return nameOf(callee.object) === "Promise";
  return nameOf(callee) === "Promise";
}

/** The calls that give a new promise as the expression's value, or as a value that it drops. */
function promiseCalls(node: Expression, names: ReadonlySet<string | undefined>): Expression[] {
  const within = (...parts: Expression[]): Expression[] => parts.flatMap((part) => promiseCalls(part, names));
  switch (node.type) {
    case "CallExpression":
    case "NewExpression":
      return isAsyncFunction(node.callee) || isPromiseMaker(node.callee) || names.has(nameOf(node.callee))
        ? [node]
        : [];
    case "ChainExpression":
      return within(node.expression);
    case "UnaryExpression":
      return node.operator === "void" ? within(node.argument) : [];
    case "LogicalExpression":
      return within(node.right);
    case "ConditionalExpression":
      return within(node.consequent, node.alternate);
    case "SequenceExpression":
      return within(...node.expressions);
    default:
      return [];
  }
}

/**
 * QuickJS drops a rejection that nobody handles, so `main();` would hide every error of an async `main`. This sends
 * them to `reportError`. Text is added only after such calls, which end their lines, so the source map stays true.
 */
export function reportFloatingPromises(code: string): string {
  if (!/\b(async|then|Promise)\b/.test(code)) return code;
  const ends: number[] = [];
  try {
    const tree = parse(code, { ecmaVersion: "latest", sourceType: "module" });
    const names = asyncNames(tree);
    simple(tree, {
      ExpressionStatement: ({ expression }) => void ends.push(...promiseCalls(expression, names).map(({ end }) => end)),
    });
  } catch (error) {
    // A bad regular expression, or nesting beyond the host's stack: the sandbox reports these at the author's line.
    if (error instanceof SyntaxError || error instanceof RangeError) return code;
    throw error;
  }
  const cuts = [0, ...ends.sort((a, b) => a - b)];
  return cuts.map((start, index) => code.slice(start, cuts[index + 1])).join(REPORT);
}
