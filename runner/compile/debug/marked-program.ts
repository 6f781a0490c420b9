import type { Scope } from "eslint-scope";
import type { Program } from "../../formats/cart/cart.ts";
import { withoutClashNumber } from "../syntax/esbuild-output.ts";
import { type Insertion, withInsertions } from "../syntax/insertions.ts";
import { marksOf } from "./marks.ts";
import { ScriptOutline } from "./script-outline.ts";

/** All that is added stands between two of these. */
const FENCE = "/*~mark~*/";

/** A function's text as it was before `withMarks`. */
export function withoutMarks(text: string): string {
  return text
    .split(FENCE)
    .filter((_, index) => index % 2 === 0)
    .join("");
}

function functionScopesIn(scope: Scope): Scope[] {
  return [...scope.childScopes.flatMap(functionScopesIn), ...(scope.type === "function" ? [scope] : [])];
}

/** A function keeps only those variables of the functions around it that it mentions, so these mention the wanted ones. */
function mentions(outline: ScriptOutline, wanted: ReadonlySet<string>): Insertion[] {
  // Inner functions come first, so that one which ends with another closes its bracket last.
  return functionScopesIn(outline.topScope).flatMap((scope) => {
    const found = outline.functionStartingAt(scope.block.range?.[0] ?? -1);
    const names = wanted.has("this") && found?.isArrow ? ["this"] : [];
    for (let outer = scope.upper; outer && outer.type !== "module"; outer = outer.upper)
      for (const { name, defs } of outer.variables)
        if (defs.length > 0 && (wanted.has(name) || wanted.has(withoutClashNumber(name)))) names.push(name);
    if (!found || names.length === 0) return [];
    // The list is never made.
    if (found.codeStart !== undefined) return { at: found.codeStart, text: `0&&[${names}];` };
    return [
      { at: found.body.start, text: "1?(" },
      { at: found.body.end, text: `):[${names}]` },
    ];
  });
}

/** The program with a mark where a statement needs one, for expressions that use the `wanted` names. It runs as before. */
export function withMarks(program: Program, wanted: ReadonlySet<string>): Program {
  const outline = new ScriptOutline(program.code);
  const marks = marksOf(outline.tree);
  const insertions = [
    ...marks.flatMap(({ end, needsBraces }) => (needsBraces ? { at: end, text: "}" } : [])),
    ...mentions(outline, wanted),
  ].map(({ at, text }) => ({ at, text: FENCE + text + FENCE }));
  const openings = marks.map(({ start, text, needsBraces }) => ({
    at: start,
    text: `${FENCE}${needsBraces ? "{" : ""}${text}${FENCE}`,
  }));
  return withInsertions(program, [...insertions, ...openings]);
}
