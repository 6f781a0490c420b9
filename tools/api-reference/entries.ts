import type { Node } from "@babel/types";
import type { Declarations } from "../build/types.ts";
import { commentOf, type Declared, groupByName, Modules } from "./modules.ts";
import { rankOfTopic, topicOf } from "./topics.ts";

export type ApiKind = "class" | "interface" | "type" | "function" | "constant" | "constructor" | "method" | "property";

/** One public name, or one member of it. Members follow their owner. */
export interface ApiEntry {
  readonly name: string;
  /** The class, interface or object that has this member; null at the top level. */
  readonly owner: string | null;
  readonly kind: ApiKind;
  /** A line for each overload. */
  readonly signature: string;
  /** Markdown; empty if there is no TSDoc. */
  readonly doc: string;
  readonly topic: string;
  /** What a cart imports it from. Globals count as "smelt". */
  readonly module: string;
  readonly deprecated: boolean;
}

/** Carts call the functions of the interfaces that this extends on one object, so they are listed as its own. */
const CORE = "SMELT";
const KIT = "sdk/kit/";

const KINDS: Partial<Record<Node["type"], ApiKind>> = {
  ClassDeclaration: "class",
  TSInterfaceDeclaration: "interface",
  TSTypeAliasDeclaration: "type",
  TSDeclareFunction: "function",
  VariableDeclarator: "constant",
  TSEnumDeclaration: "constant",
};

function kindOf(node: Node): ApiKind {
  if (node.type !== "TSDeclareMethod" && node.type !== "TSMethodSignature") return KINDS[node.type] ?? "property";
  return node.kind === "get" || node.kind === "set" ? "property" : (node.kind ?? "method");
}

function toMarkdown(comment: string): string {
  return comment
    .replace(/\s*@param (\S+) /g, "\n- `$1`: ")
    .replace(/\s*@returns /g, "\n- Returns ")
    .replace(/\s*@example\s*([^@]*)/g, (_, code: string) =>
      code.startsWith("```") ? `\n\n${code}` : `\n\n\`\`\`ts\n${code.trim()}\n\`\`\`\n`,
    )
    .replace(/\n- /, "\n\n- ")
    .replace("@deprecated", "**Deprecated.**")
    .replace(/\{@link ([^}]+)\}/g, "`$1`")
    .trim();
}

/** The type that a constant is declared with. */
function annotationOf(node: Node): Node | undefined {
  if (node.type !== "VariableDeclarator" || node.id.type !== "Identifier") return undefined;
  return node.id.typeAnnotation?.type === "TSTypeAnnotation" ? node.id.typeAnnotation.typeAnnotation : undefined;
}

/** The node that holds a declaration's members, if it has any of its own. */
function bodyOf(node: Node): Node | undefined {
  if (node.type === "ClassDeclaration" || node.type === "TSInterfaceDeclaration") return node.body;
  const type = node.type === "TSTypeAliasDeclaration" ? node.typeAnnotation : annotationOf(node);
  return type?.type === "TSTypeLiteral" ? type : undefined;
}

function ownMembersOf(node: Node): Node[] {
  const body = bodyOf(node);
  if (body?.type === "TSTypeLiteral") return body.members;
  return body?.type === "ClassBody" || body?.type === "TSInterfaceBody" ? body.body : [];
}

/** The names of the types from which a declaration gets further members. */
function basesOf(node: Node): string[] {
  const type = annotationOf(node);
  const bases = [
    ...(node.type === "TSInterfaceDeclaration" ? (node.extends ?? []).map((base) => base.expression) : []),
    node.type === "ClassDeclaration" ? node.superClass : null,
    type?.type === "TSTypeReference" ? type.typeName : null,
    type?.type === "TSTypeQuery" ? type.exprName : null,
  ];
  return bases.flatMap((base) => (base?.type === "Identifier" ? base.name : []));
}

function isPublic(member: Node): boolean {
  return member.type !== "ClassPrivateProperty" && !("accessibility" in member && member.accessibility === "private");
}

class EntryReader {
  private readonly names: Map<string, Declared[]>;
  private readonly coreParts: ReadonlySet<string>;

  constructor(private readonly modules: Modules) {
    this.names = new Map([
      ...modules.exportsOf("sdk/index.d.ts"),
      ...modules.exportsOf(`${KIT}index.d.ts`),
      ...modules.globalsOf("sdk/cart-globals.d.ts"),
    ]);
    this.coreParts = new Set(this.names.get(CORE)?.flatMap(({ node }) => basesOf(node)));
  }

  read(): ApiEntry[] {
    return [...this.names].flatMap(([name, overloads]) => {
      const owner = this.coreParts.has(name) ? CORE : name;
      const members = groupByName(overloads.flatMap((declared) => this.membersOf(declared)));
      const entry = this.entryOf(name, null, overloads);
      return [entry, ...[...members].map(([member, all]) => this.entryOf(member, owner, all, entry.topic))];
    });
  }

  /** A base that is public has entries of its own; the members of any other are listed here. */
  private membersOf({ path, node }: Declared): [string, Declared][] {
    const own = ownMembersOf(node)
      .filter(isPublic)
      .map((member): [string, Declared] => [
        "key" in member ? this.modules.textOf(path, member.key.start, member.key.end) : "[index]",
        { path, node: member, comment: commentOf(member) },
      ]);
    const inherited = basesOf(node)
      .filter((base) => !this.names.has(base))
      .flatMap((base) => this.modules.lookUp(path, base))
      .flatMap((base) => this.membersOf(base));
    return [...own, ...inherited.filter(([name]) => !own.some(([ownName]) => ownName === name))];
  }

  private signatureOf({ path, node }: Declared): string {
    const text = this.modules
      .textOf(path, node.start, bodyOf(node)?.start ?? node.end)
      .replace(/\/\*\*[\s\S]*?\*\/|import\("[^"]*"\)\.|^declare /g, "")
      .replace(/\s+/g, " ")
      .replace(/[ ;:=]+$/, "");
    return node.type === "VariableDeclarator" ? `const ${text}` : text;
  }

  private entryOf(name: string, owner: string | null, all: Declared[], topic = topicOf(all[0].path)): ApiEntry {
    const comments = [...new Set(all.map(({ comment }) => comment))].filter(Boolean);
    return {
      name,
      owner,
      kind: kindOf(all[0].node),
      signature: all.map((declared) => this.signatureOf(declared)).join("\n"),
      doc: comments.map(toMarkdown).join("\n\n"),
      topic,
      module: all[0].path.startsWith(KIT) ? "smelt/kit" : "smelt",
      deprecated: all.every(({ comment }) => comment.includes("@deprecated")),
    };
  }
}

/** Everything that a cart can import from "smelt" or "smelt/kit", or use as a global, topic by topic. */
export function readEntries(files: Declarations): ApiEntry[] {
  return new EntryReader(new Modules(files)).read().sort((a, b) => rankOfTopic(a.topic) - rankOfTopic(b.topic));
}
