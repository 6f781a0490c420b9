// The compiler numbers names that clash, puts imports' own names in place of their aliases, and inlines enums and
// namespaces. The names that the author wrote are found again by looking where each use came from.
import type { Scope } from "eslint-scope";
import { inlinedEnumMembers } from "../syntax/esbuild-output.ts";
import type { ScriptOutline, Unit } from "./script-outline.ts";
import { linesOf, type Spot, writtenAt } from "./sources.ts";

export type Locate = (offset: number) => Spot | undefined;

/** A variable of a function or a block. */
export interface Local {
  readonly written: string;
  /** What the engine calls it. */
  readonly name: string;
  /** How many functions out it is declared. */
  readonly distance: number;
  readonly isParameter: boolean;
  /** How many earlier variables of its function have the same name. */
  readonly nth: number;
  readonly isDeclaredLater: boolean;
}

/** What a name at the top level of a file stands for: a variable, or an enum or a namespace that was inlined. */
export type TopName = string | Map<string, { readonly variable: string } | { readonly code: string }>;

/** In lines. */
const ENUM_REACH = 3;

/** Whether the name in the engine is the written one with a number or a mark after it. */
function isRenaming(name: string, written: string): boolean {
  const bare = name.startsWith(written) ? name : name.replace(/^_/, "");
  return bare.startsWith(written) && /^[\d$]*$/.test(bare.slice(written.length));
}

/** The name as the author wrote it, or undefined for one that is not the author's. */
export function writtenName(name: string, offset: number, locate: Locate): string | undefined {
  const spot = locate(offset);
  const written = spot && writtenAt(spot)?.name;
  if (written && isRenaming(name, written)) return written;
  return spot && !name.startsWith("__") ? name : undefined;
}

function ownScopesOf(scope: Scope): Scope[] {
  return [scope, ...scope.childScopes.filter((inner) => inner.variableScope !== inner).flatMap(ownScopesOf)];
}

/** The locals that a unit can name, innermost first. The live editor's `__outer` is among them, as it holds others. */
export function localsAt(outline: ScriptOutline, unit: Unit, locate: Locate): Local[] {
  const locals = new Map<string, Local>();
  let distance = 0;
  for (let scope: Scope | null = outline.scopeOf(unit); scope && scope !== outline.topScope; scope = scope.upper) {
    const others = ownScopesOf(scope.variableScope).filter((each) => each !== outline.topScope);
    for (const { name, defs } of scope.variables) {
      const [definition] = defs;
      if (!definition || scope.type === "class") continue;
      const [start] = definition.name.range ?? [0];
      const written =
        name === "__outer"
          ? name
          : (writtenName(name, start, locate) ??
            (definition.type === "Parameter" && !name.startsWith("__") ? name.replace(/\$$/, "") : undefined));
      if (!written || locals.has(written)) continue;
      const nth = others.filter((each) => (each.set.get(name)?.defs[0]?.name.range?.[0] ?? start) < start).length;
      const isDeclaredLater = distance === 0 && definition.type === "Variable" && start >= unit.start;
      // A function expression's own name lives just outside it, but is one of its variables.
      const own = scope.type === "function-expression-name" ? distance - 1 : distance;
      locals.set(written, {
        written,
        name,
        distance: own,
        isParameter: definition.type === "Parameter",
        nth,
        isDeclaredLater,
      });
    }
    if (scope.variableScope === scope) distance++;
  }
  return [...locals.values()];
}

/** Code that the compiler has made up is mapped to whatever stands nearby, which is no alias. */
function isImportedAs({ files, file }: Spot, name: string): boolean {
  const pattern = new RegExp(`\\b(import|as)\\s+${name.replaceAll("$", "\\$")}(?![\\w$])`);
  return linesOf(files, file).some((line) => line.includes(name) && pattern.test(line));
}

/** By file, and then by the name as it is written there. */
export function topNamesOf(outline: ScriptOutline, locate: Locate): Map<string, Map<string, TopName>> {
  const files = new Map<string, Map<string, TopName>>();
  const namesIn = ({ file }: Spot): Map<string, TopName> =>
    files.get(file) ?? files.set(file, new Map()).get(file) ?? new Map();
  const membersOf = (spot: Spot, owner: string): Exclude<TopName, string> => {
    const known = namesIn(spot).get(owner) ?? new Map();
    namesIn(spot).set(owner, known);
    return typeof known === "string" ? new Map() : known;
  };
  const { topScope } = outline;
  const uses = [
    ...topScope.variables.flatMap(({ identifiers, references }) => [
      ...identifiers,
      ...references.map(({ identifier }) => identifier),
    ]),
    // A live edit's new variables are globals, with a number after a dollar sign.
    ...topScope.through.map(({ identifier }) => identifier).filter(({ name }) => /\$\d+$/.test(name)),
  ];
  for (const { name, range } of uses) {
    const spot = name.startsWith("__") ? undefined : locate(range?.[0] ?? 0);
    const found = spot && writtenAt(spot);
    if (!found) continue;
    if (isRenaming(name, found.name) && found.owner) membersOf(spot, found.owner).set(found.name, { variable: name });
    else if (isRenaming(name, found.name)) namesIn(spot).set(found.name, name);
    else if (found.member && isRenaming(name, found.member))
      membersOf(spot, found.name).set(found.member, { variable: name });
    else if (isImportedAs(spot, found.name) && !namesIn(spot).has(found.name)) namesIn(spot).set(found.name, name);
  }
  for (const { name, value, start } of inlinedEnumMembers(outline.tree)) {
    const spot = locate(start);
    // The value has no place of its own in the map, only that of the code before it.
    const near =
      spot &&
      linesOf(spot.files, spot.file)
        .slice(spot.line - 1, spot.line + ENUM_REACH)
        .join("\n");
    const owner =
      /^[\w$]+$/.test(name) &&
      new RegExp(`([\\w$]+)\\.${name.replaceAll("$", "\\$")}(?![\\w$])`).exec(
        near?.slice((spot?.column ?? 1) - 1) ?? "",
      )?.[1];
    if (spot && owner) membersOf(spot, owner).set(name, { code: value });
  }
  return files;
}
