// All that we rely on in the shape of esbuild's output. test/unit/compile/esbuild-output.test.ts checks each fact
// against the pinned esbuild, so an upgrade that changes one fails there. Two facts need no code:
// - Top-level const, let, class and enum all become `var`, so reading one too early gives undefined, not an error.
// - No inner variable keeps the name of a top-level one, so such a name means the same wherever it stands.
import type { AnyNode, ClassExpression, Expression, Identifier, Literal, Pattern, Statement } from "acorn";
import { simple } from "acorn-walk";
import type { Span } from "./span.ts";
import { type SyntaxTree, textOf } from "./tree.ts";

/** Where a top-level variable gets its first value. */
export interface Initialiser extends Span {
  readonly target: Pattern;
  /** Nothing for `let x;`. */
  readonly value: Expression | undefined;
}

/** The code of a module that runs only when it is first imported. */
export interface LazyModule {
  /** The function that runs it. */
  readonly name: string;
  readonly isCommonJs: boolean;
  readonly body: readonly Statement[];
}

/** Gives the file that the code at an offset came from. esbuild starts each with a comment: `// cart:main.ts`. */
export function fileFinder({ code, comments }: SyntaxTree): (offset: number) => string {
  const marks = comments.filter(({ type, start }) => type === "Line" && (start === 0 || code[start - 1] === "\n"));
  return (offset) => marks.findLast(({ start }) => start < offset)?.value.replace(/^ [\w-]+:/, "") ?? "";
}

/** `var init_a = __esm({ "a.ts"() { ... } })`, for what `import()` or `require` reaches; or the same with __commonJS. */
export function lazyModuleOf(statement: AnyNode): LazyModule | undefined {
  if (statement.type !== "VariableDeclaration") return undefined;
  const [{ id, init }] = statement.declarations;
  if (id.type !== "Identifier" || init?.type !== "CallExpression" || init.callee.type !== "Identifier")
    return undefined;
  const helper = withoutClashNumber(init.callee.name);
  const [table] = init.arguments;
  if ((helper !== "__esm" && helper !== "__commonJS") || table?.type !== "ObjectExpression") return undefined;
  const [entry] = table.properties;
  if (entry?.type !== "Property" || entry.value.type !== "FunctionExpression") return undefined;
  return { name: id.name, isCommonJs: helper === "__commonJS", body: entry.value.body.body };
}

/** In a lazy ES module the `var`s stand outside the function, and the declarations inside it become assignments. */
export function initialisersIn(statement: AnyNode, isInLazyModule: boolean): Initialiser[] {
  if (statement.type === "VariableDeclaration")
    return statement.declarations.map(({ id, init, start, end }) => ({
      target: id,
      value: init ?? undefined,
      start,
      end,
    }));
  if (!isInLazyModule || statement.type !== "ExpressionStatement") return [];
  const { expression } = statement;
  const parts = expression.type === "SequenceExpression" ? expression.expressions : [expression];
  const found = parts.flatMap((each) =>
    each.type === "AssignmentExpression" && each.operator === "=" && each.left.type !== "MemberExpression"
      ? [{ target: each.left, value: each.right, start: each.start, end: each.end }]
      : [],
  );
  return found.length === parts.length ? found : [];
}

/** `init_a` for the statement `init_a();`, with or without `await`: how a module imports a lazy one. */
export function nameCalledBy(statement: AnyNode): string | undefined {
  if (statement.type !== "ExpressionStatement") return undefined;
  const { expression } = statement;
  const call = expression.type === "AwaitExpression" ? expression.argument : expression;
  return call.type === "CallExpression" && call.callee.type === "Identifier" ? call.callee.name : undefined;
}

/** `__export(a_exports, { x: () => x })` fills the object that stands for `import * as a`. */
export function namespaceFilledBy(statement: AnyNode): { name: string; getters: AnyNode } | undefined {
  if (statement.type !== "ExpressionStatement" || statement.expression.type !== "CallExpression") return undefined;
  const { callee, arguments: args } = statement.expression;
  const isHelper = callee.type === "Identifier" && withoutClashNumber(callee.name) === "__export";
  return isHelper && args.length === 2 && args[0].type === "Identifier"
    ? { name: args[0].name, getters: args[1] }
    : undefined;
}

/** The second top-level `ARGB` in a bundle is `ARGB2`. */
export function withoutClashNumber(name: string): string {
  return name.replace(/\d+$/, "");
}

/** Whether a top-level statement is the `var a, b;` of the lazy ES module that follows it, on the very next line. */
export function declaresForLazyModule(statement: AnyNode, next: AnyNode | undefined): boolean {
  const isBare = statement.type === "VariableDeclaration" && statement.declarations.every(({ init }) => !init);
  return isBare && next?.start === statement.end + 1 && lazyModuleOf(next)?.isCommonJs === false;
}

/** A top-level class that mentions itself becomes `var A = class _A {`, which changes its `name`. */
export function renamedClasses({ root }: SyntaxTree): { name: string; node: ClassExpression }[] {
  const initialisers = root.body.flatMap((statement) => {
    const lazy = lazyModuleOf(statement);
    return lazy?.body.flatMap((inner) => initialisersIn(inner, !lazy.isCommonJs)) ?? initialisersIn(statement, false);
  });
  return initialisers.flatMap(({ value }) =>
    value?.type === "ClassExpression" && value.id && /^_./.test(value.id.name)
      ? [{ name: value.id.name.slice(1), node: value }]
      : [],
  );
}

/** A use of an enum's member becomes its value, and then its name in a comment. `value` is code. */
export function inlinedEnumMembers(tree: SyntaxTree): { name: string; value: string; start: number }[] {
  const blocks = tree.comments.filter(({ type }) => type === "Block");
  const names = new Map(blocks.map(({ start, value }) => [start - 1, value.trim()]));
  const members = new Map<number, { name: string; value: string; start: number }>();
  const note = (node: Span): void => {
    const name = names.get(node.end);
    if (name !== undefined) members.set(node.end, { name, value: textOf(tree, node), start: node.start });
  };
  // A minus is visited after its number, and so takes its place.
  simple(tree.root, { Literal: note, UnaryExpression: (node) => node.operator === "-" && note(node) });
  return [...members.values()];
}

function nameIn(node: Identifier | Literal): string {
  return node.type === "Identifier" ? node.name : String(node.value);
}

/** A module that is left out of the bundle is still imported by statements at the top level, one for each file. */
export function namesImportedFrom({ root }: SyntaxTree, module: string): { name: string; start: number }[] {
  return root.body.flatMap((statement) =>
    statement.type === "ImportDeclaration" && statement.source.value === module
      ? statement.specifiers.flatMap((each) => {
          if (each.type === "ImportNamespaceSpecifier") return [];
          return { name: each.type === "ImportSpecifier" ? nameIn(each.imported) : "default", start: each.start };
        })
      : [],
  );
}

/** A bundle's exports are gathered in one list at its end. */
export function exportedNames({ root }: SyntaxTree): string[] {
  return root.body.flatMap((statement) =>
    statement.type === "ExportNamedDeclaration" ? statement.specifiers.map(({ exported }) => nameIn(exported)) : [],
  );
}
