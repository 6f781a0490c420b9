import { parse } from "@babel/parser";
import type { Comment, Identifier, Node, Statement, StringLiteral } from "@babel/types";
import { type Declarations, resolveDeclaration } from "../build/types.ts";

/** One statement or member of a declaration file. Overloads are one each. */
export interface Declared {
  readonly path: string;
  readonly node: Node;
  /** The TSDoc, without its comment marks. */
  readonly comment: string;
}

function nameOf(node: Identifier | StringLiteral): string {
  return node.type === "Identifier" ? node.name : node.value;
}

export function commentOf({ leadingComments }: { leadingComments?: Comment[] | null }): string {
  const comment = leadingComments?.findLast(({ value }) => value.startsWith("*"));
  return comment?.value.replace(/^[ \t]*\* ?/gm, "").trim() ?? "";
}

/** The names that a statement declares. */
function declarationsIn(path: string, statement: Statement): [string, Declared][] {
  const declaration = statement.type === "ExportNamedDeclaration" ? statement.declaration : statement;
  const nodes = declaration?.type === "VariableDeclaration" ? declaration.declarations : [declaration];
  return nodes.flatMap((node): [string, Declared][] =>
    node && "id" in node && node.id?.type === "Identifier"
      ? [[node.id.name, { path, node, comment: commentOf(statement) }]]
      : [],
  );
}

export function groupByName(pairs: readonly [string, Declared][]): Map<string, Declared[]> {
  const groups = new Map<string, Declared[]>();
  for (const [name, declared] of pairs) groups.set(name, [...(groups.get(name) ?? []), declared]);
  return groups;
}

/** Follows imports and exports through a set of declaration files. */
export class Modules {
  private readonly statements = new Map<string, Statement[]>();

  constructor(private readonly files: Declarations) {
    for (const [path, text] of Object.entries(files)) {
      const { program } = parse(text, { sourceType: "module", plugins: [["typescript", { dts: true }]] });
      this.statements.set(path, program.body);
    }
  }

  textOf(path: string, start?: number | null, end?: number | null): string {
    return this.files[path].slice(start ?? 0, end ?? 0);
  }

  exportsOf(path: string): Map<string, Declared[]> {
    return groupByName(this.bodyOf(path).flatMap((statement) => this.exportedBy(path, statement)));
  }

  /** What the file adds with `declare global`. */
  globalsOf(path: string): Map<string, Declared[]> {
    const inner = this.bodyOf(path).flatMap((statement) =>
      statement.type === "TSModuleDeclaration" && statement.body?.type === "TSModuleBlock" ? statement.body.body : [],
    );
    return groupByName(inner.flatMap((statement) => declarationsIn(path, statement)));
  }

  /** What a name means in a file, whether it is declared there or imported. */
  lookUp(path: string, name: string): Declared[] {
    return this.bodyOf(path).flatMap((statement) => {
      if (statement.type !== "ImportDeclaration") {
        return declarationsIn(path, statement).flatMap(([declaredName, found]) => (declaredName === name ? found : []));
      }
      const specifier = statement.specifiers.find(({ local }) => local.name === name);
      if (specifier?.type !== "ImportSpecifier") return [];
      return this.exportsOf(resolveDeclaration(path, statement.source.value)).get(nameOf(specifier.imported)) ?? [];
    });
  }

  private bodyOf(path: string): Statement[] {
    return this.statements.get(path) ?? [];
  }

  private exportedBy(path: string, statement: Statement): [string, Declared][] {
    const named = (name: string, all: Declared[] = []): [string, Declared][] => all.map((declared) => [name, declared]);
    if (statement.type === "ExportAllDeclaration") {
      const exported = this.exportsOf(resolveDeclaration(path, statement.source.value));
      return [...exported].flatMap(([name, all]) => named(name, all));
    }
    if (statement.type !== "ExportNamedDeclaration") return [];
    if (statement.declaration) return declarationsIn(path, statement);
    const source = statement.source && this.exportsOf(resolveDeclaration(path, statement.source.value));
    return statement.specifiers.flatMap((specifier) => {
      if (specifier.type !== "ExportSpecifier") return [];
      const { name } = specifier.local;
      return named(nameOf(specifier.exported), source ? source.get(name) : this.lookUp(path, name));
    });
  }
}
