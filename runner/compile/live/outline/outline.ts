import type { AnyNode, ExpressionStatement, ImportDeclaration, VariableDeclarator } from "acorn";
import type { FileMap } from "../../../base/paths.ts";
import type { Program } from "../../../formats/cart/cart.ts";
import { marksOf } from "../../debug/marks.ts";
import { fileFinder, inlinedEnumMembers, namespaceFilledBy } from "../../syntax/esbuild-output.ts";
import { inOrder, type Span } from "../../syntax/span.ts";
import { calledName, isFunction, parseModule, type SyntaxTree, textOf } from "../../syntax/tree.ts";
import { outlineClass, outlineLiterals } from "./classes.ts";
import { findFunctions } from "./functions.ts";
import { SourceNames } from "./source-names.ts";
import { Survey, spanOf } from "./survey.ts";
import { type Declaration, type Name, type Outline, type Statement, TOP_LEVEL } from "./types.ts";
import { outlineValue } from "./values.ts";
import { Variables } from "./variables.ts";

const SETTER =
  /^(set(?!Timeout|Interval)[A-Z]\w*|sm(UpdateFunc|FocFunc|UnFocFunc|QuitFunc|WinTitle|SetFPS|NoSuspend))$/;

function isInert(node: AnyNode): boolean {
  return node.type === "MemberExpression"
    ? isInert(node.object)
    : node.type === "Identifier" || node.type === "Literal";
}

/** Sorts the top level into declarations and statements. */
class TopLevel {
  readonly steps: (Declaration | Statement)[] = [];
  readonly declarations = new Map<string, Declaration>();
  readonly imports = new Map<string, Name>();
  readonly exports: { exported: string; name: string }[] = [];
  private place = { awaitsBefore: 0, statementEnd: 0 };

  constructor(
    private readonly tree: SyntaxTree,
    private readonly survey: Survey,
    private readonly reassigned: ReadonlySet<string>,
  ) {
    let awaitsBefore = 0;
    for (const node of tree.root.body) {
      this.place = { awaitsBefore, statementEnd: node.end };
      this.add(node);
      if (survey.awaiting.has(node)) awaitsBefore++;
    }
  }

  private add(node: AnyNode): void {
    if (node.type === "ImportDeclaration") this.addImports(node);
    else if (node.type === "ExportNamedDeclaration")
      for (const { local, exported } of node.specifiers)
        this.exports.push({
          name: textOf(this.tree, local),
          exported: exported.type === "Identifier" ? exported.name : String(exported.value),
        });
    else if (node.type === "FunctionDeclaration" && node.id)
      this.declare({ ...spanOf(node), ...this.place, awaitsBefore: 0, name: node.id.name, kind: "function" });
    else if (node.type === "VariableDeclaration")
      for (const declarator of node.declarations) this.addVariable(declarator);
    else if (node.type === "ExpressionStatement") this.addExpression(node);
    else if (node.type !== "EmptyStatement" && node.type !== "ExportAllDeclaration")
      this.addStatement(node, { head: node.type, effect: "lasting" });
  }

  private addImports({ specifiers, source }: ImportDeclaration): void {
    for (const each of specifiers) {
      const sourceName =
        each.type === "ImportSpecifier"
          ? textOf(this.tree, each.imported)
          : each.type === "ImportDefaultSpecifier"
            ? "default"
            : "*";
      this.imports.set(each.local.name, {
        name: each.local.name,
        sourceName,
        file: String(source.value),
        kind: "import",
        isReassigned: false,
      });
    }
  }

  private declare(declaration: Declaration): void {
    this.steps.push(declaration);
    this.declarations.set(declaration.name, declaration);
  }

  private addStatement(span: Span, rest: Pick<Statement, "head" | "effect" | "assigns" | "arguments">): void {
    this.steps.push({ ...spanOf(span), ...this.place, kind: "statement", ...rest });
  }

  private addVariable(declarator: VariableDeclarator): void {
    const { id, init } = declarator;
    const { code } = this.tree;
    if (id.type !== "Identifier" || this.declarations.has(id.name)) {
      if (init)
        this.addStatement(declarator, { head: spanOf(id), effect: id.type === "Identifier" ? "lasting" : "pattern" });
      return;
    }
    const common = { ...spanOf(init ?? { start: id.end, end: id.end }), ...this.place, name: id.name };
    const isConstant = !this.reassigned.has(id.name);
    if (init?.type === "ClassExpression")
      this.declare({ ...common, kind: "class", class: outlineClass(code, init, this.survey.rows) });
    else if (init && isFunction(init) && isConstant) this.declare({ ...common, kind: "function" });
    else
      this.declare({
        ...common,
        kind: "variable",
        value: init ? outlineValue(code, init, this.survey.rows, isConstant) : undefined,
      });
  }

  private addExpression(node: ExpressionStatement): void {
    const { expression } = node;
    if (expression.type === "AssignmentExpression" && expression.operator === "=" && isInert(expression.left)) {
      const assigns = outlineValue(this.tree.code, expression.right, this.survey.rows, false);
      this.addStatement(node, { head: spanOf(expression.left), effect: "lasting", assigns });
    } else if (expression.type !== "CallExpression")
      this.addStatement(node, { head: expression.type, effect: isInert(expression) ? "harmless" : "lasting" });
    else if (namespaceFilledBy(node)) {
      const [target, getters] = expression.arguments;
      this.addStatement(node, {
        head: spanOf(target),
        effect: "namespace",
        arguments: { start: target.start, end: getters.end },
      });
    } else {
      const { callee } = expression;
      const name = calledName(callee) ?? "";
      const isOwn =
        callee.type === "Identifier" ||
        new RegExp(`^\\s*(static )?${name.replaceAll("$", "\\$")}(\\(.*\\) \\{|: )`, "m").test(this.tree.code);
      const isLog = /^console\.|\bsmLog$/.test(textOf(this.tree, callee));
      const head = callee.type === "Identifier" || callee.type === "MemberExpression" ? spanOf(callee) : callee.type;
      this.addStatement(node, {
        head,
        effect: isLog ? "harmless" : SETTER.test(name) && !isOwn ? "setter" : "lasting",
      });
    }
  }
}

function topClassesOf({ root }: SyntaxTree): Map<number, string> {
  const declarators = root.body.flatMap((each) => (each.type === "VariableDeclaration" ? each.declarations : []));
  return new Map(
    declarators.flatMap(({ id, init }) =>
      id.type === "Identifier" && init?.type === "ClassExpression" ? [[init.start, id.name]] : [],
    ),
  );
}

/** `files` are those that the program was compiled from. */
export function outlineProgram(program: Program, files: FileMap): Outline {
  const tree = parseModule(program.code);
  const variables = new Variables(tree, new SourceNames(program, files), topClassesOf(tree));
  const survey = new Survey(tree, (offset) => variables.mentions.get(offset)?.scopeStart === TOP_LEVEL);
  const mentions = [...variables.mentions.values(), ...survey.privateMentions]
    .map((each) => (survey.paths.has(each.start) ? { ...each, path: survey.paths.get(each.start) ?? [] } : each))
    .sort(inOrder);
  const reassigned = new Set(variables.topLevel.flatMap(({ name, isReassigned }) => (isReassigned ? name : [])));
  const { steps, declarations, imports, exports } = new TopLevel(tree, survey, reassigned);
  const fileAt = fileFinder(tree);
  const names = new Map<string, Name>();
  for (const { name, sourceName, at, isReassigned } of variables.topLevel)
    names.set(
      name,
      imports.get(name) ?? {
        name,
        sourceName,
        file: fileAt(at),
        kind: declarations.get(name)?.kind ?? "other",
        isReassigned,
      },
    );
  for (const { name, sourceName } of survey.privateMentions)
    names.set(name, { name, sourceName, file: "", kind: "private", isReassigned: false });
  const { all, roots } = findFunctions(program.code, survey, variables, mentions);
  return {
    program,
    files,
    mentions,
    functions: all,
    roots,
    steps,
    literals: outlineLiterals(program.code, survey),
    marks: marksOf(tree).sort(inOrder),
    loops: survey.loops.sort(inOrder),
    comments: tree.comments.map(spanOf),
    texts: survey.texts.sort(inOrder),
    shorthands: survey.shorthands.sort(inOrder),
    effects: survey.effects.sort(inOrder),
    receivers: survey.receivers.sort(inOrder),
    awaits: [...survey.awaiting].map(spanOf),
    names,
    declarations,
    freeNames: new Map([...variables.free].filter(([name]) => !survey.probed.has(name))),
    assignments: survey.assignments,
    exports,
    enumMembers: inlinedEnumMembers(tree),
  };
}
