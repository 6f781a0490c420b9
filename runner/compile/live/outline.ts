import type { AnyNode, ImportDeclaration, VariableDeclarator } from "acorn";
import { full } from "acorn-walk";
import type { Program } from "../../formats/cart/cart.ts";
import { isNamingBlock } from "../bundle/class-names.ts";
import { fileFinder, inlinedEnumMembers } from "../syntax/esbuild-output.ts";
import { analyseScopes, TOP_LEVEL, type Use } from "../syntax/scopes.ts";
import { type Span, textWithout } from "../syntax/span.ts";
import { parseModule } from "../syntax/tree.ts";
import { type Fields, findFields } from "./fields.ts";
import { type CartFunction, findFunctions, type TopClass, topClassOf } from "./functions.ts";
import { findLoops } from "./loops.ts";
import { isPure } from "./purity.ts";

/** A public method or accessor, which can be added, replaced or removed on a live class. */
export interface Method extends Span {
  readonly key: string;
  readonly kind: string;
  readonly isStatic: boolean;
  readonly function: CartFunction | undefined;
}

interface Named {
  readonly name: string;
  readonly file: string;
  /** Its value's code. */
  readonly value: Span;
  /** What must stay the same for it to count as unchanged, whatever happens to the functions in it. */
  readonly shape: string;
}

export type Declaration = Named &
  (
    | { readonly kind: "import" }
    | { readonly kind: "function"; readonly function: CartFunction | undefined }
    | { readonly kind: "class"; readonly class: TopClass; readonly methods: ReadonlyMap<string, Method> }
    | { readonly kind: "variable"; readonly isPure: boolean; readonly holdsState: boolean }
  );

/** What live editing knows of one version of a cart's compiled code. */
export interface Outline {
  readonly program: Program;
  readonly functions: readonly CartFunction[];
  readonly roots: readonly CartFunction[];
  readonly loops: readonly Span[];
  readonly uses: readonly Use[];
  /** Where `{ x }` stands for `{ x: x }`. */
  readonly shorthands: ReadonlySet<number>;
  /** In order. */
  readonly declarations: ReadonlyMap<string, Declaration>;
  readonly reassigned: ReadonlySet<string>;
  readonly fields: Fields;
  /** Those that the code uses, each with its value as code. */
  readonly enumMembers: readonly { readonly name: string; readonly value: string }[];
  /** The shape of each top-level statement that declares nothing that can be patched. */
  readonly statements: readonly string[];
  /** Where names are listed for export, which reads none of them. */
  readonly exportLists: readonly Span[];
}

const FIXED_GLOBALS: readonly string[] = ["Math", "Number", "Infinity", "NaN", "undefined"];

function spanOf({ start, end }: Span): Span {
  return { start, end };
}

class Outliner {
  readonly declarations = new Map<string, Declaration>();
  readonly statements: string[] = [];
  readonly exportLists: Span[] = [];

  constructor(
    private readonly code: string,
    private readonly roots: readonly CartFunction[],
    private readonly reassigned: ReadonlySet<string>,
    private readonly fileAt: (offset: number) => string,
  ) {}

  add(program: AnyNode, node: AnyNode): void {
    if (node.type === "ImportDeclaration") this.addImports(node);
    else if (node.type === "FunctionDeclaration" && node.id) this.addFunction(node.id.name, node);
    else if (node.type === "VariableDeclaration") {
      for (const declarator of node.declarations) this.addVariable([program, node, declarator], declarator);
    } else if (node.type === "ExportNamedDeclaration") this.exportLists.push(spanOf(node));
    else this.statements.push(this.shapeOf(node));
  }

  private shapeOf(span: Span): string {
    return textWithout(this.code, span, this.roots);
  }

  private functionAt({ start }: Span): CartFunction | undefined {
    return this.roots.find((root) => root.start === start);
  }

  private named(name: string, value: Span, shape: string): Named {
    return { name, file: this.fileAt(value.start), value: spanOf(value), shape };
  }

  private addImports({ specifiers }: ImportDeclaration): void {
    for (const specifier of specifiers) {
      const { name } = specifier.local;
      const member = specifier.type === "ImportSpecifier" ? this.shapeOf(specifier.imported) : "";
      this.declarations.set(name, { ...this.named(name, specifier, member), file: "", kind: "import" });
    }
  }

  private addFunction(name: string, node: Span): void {
    this.declarations.set(name, { ...this.named(name, node, ""), kind: "function", function: this.functionAt(node) });
  }

  /** A table may name a function that is declared below it. */
  private isHoisted(name: string, program: AnyNode): boolean {
    return (
      program.type === "Program" &&
      program.body.some((node) => node.type === "FunctionDeclaration" && node.id.name === name)
    );
  }

  private addVariable(path: readonly AnyNode[], declarator: VariableDeclarator): void {
    const { id, init } = declarator;
    if (id.type !== "Identifier" || this.declarations.has(id.name)) this.statements.push(this.shapeOf(declarator));
    else if (init?.type === "ArrowFunctionExpression" || init?.type === "FunctionExpression")
      this.addFunction(id.name, init);
    else if (init?.type === "ClassExpression") this.addClass([...path, init]);
    else {
      const isFixed = (name: string): boolean =>
        this.declarations.has(name) || this.isHoisted(name, path[0])
          ? !this.reassigned.has(name)
          : FIXED_GLOBALS.includes(name);
      const value = init ?? { start: id.end, end: id.end };
      this.declarations.set(id.name, {
        ...this.named(id.name, value, this.shapeOf(value)),
        kind: "variable",
        isPure: !init || isPure(init, isFixed),
        holdsState: this.reassigned.has(id.name) || /^(Object|Array|New|Call)Expression$/.test(init?.type ?? ""),
      });
    }
  }

  private addClass(path: readonly AnyNode[]): void {
    const [topClass, node] = [topClassOf(path), path[3]];
    if (!topClass || node.type !== "ClassExpression") return;
    const methods = new Map<string, Method>();
    const fixedParts = [node.superClass ? this.shapeOf(node.superClass) : ""];
    for (const member of node.body.body) {
      if (isNamingBlock(this.code, member)) continue;
      if (
        member.type !== "MethodDefinition" ||
        member.kind === "constructor" ||
        member.computed ||
        member.key.type !== "Identifier"
      ) {
        fixedParts.push(this.shapeOf(member));
        continue;
      }
      const { kind, static: isStatic, key, value } = member;
      const start = isStatic ? member.start + "static".length : member.start;
      methods.set(`${isStatic} ${kind} ${key.name}`, {
        start,
        end: member.end,
        key: key.name,
        kind,
        isStatic,
        function: this.functionAt(value),
      });
    }
    this.declarations.set(topClass.name, {
      ...this.named(topClass.name, node, fixedParts.join("\n")),
      kind: "class",
      class: topClass,
      methods,
    });
  }
}

export function outlineProgram(program: Program): Outline {
  const { code } = program;
  const syntax = parseModule(code);
  const tree = syntax.root;
  const scopes = analyseScopes(tree);
  const { all, roots } = findFunctions(code, tree, scopes);
  const reassigned = new Set(
    scopes.uses.filter((use) => use.reassigns && use.scopeStart === TOP_LEVEL).map((use) => use.name),
  );
  const shorthands = new Set<number>();
  full(tree, (node) => {
    if (node.type !== "ObjectExpression" && node.type !== "ObjectPattern") return;
    for (const property of node.properties)
      if (property.type === "Property" && property.shorthand) shorthands.add(property.start);
  });
  const outliner = new Outliner(code, roots, reassigned, fileFinder(syntax));
  for (const node of tree.body) outliner.add(tree, node);
  const { declarations, statements, exportLists } = outliner;
  return {
    program,
    functions: all,
    roots,
    loops: findLoops(tree),
    uses: scopes.uses,
    shorthands,
    declarations,
    reassigned,
    fields: findFields(tree),
    enumMembers: inlinedEnumMembers(syntax),
    statements,
    exportLists,
  };
}

/** The innermost function around an offset. */
export function functionAround(outline: Outline, offset: number): CartFunction | undefined {
  return outline.functions.findLast(({ start, end }) => start <= offset && offset < end);
}
