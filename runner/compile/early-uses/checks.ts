// A variable that is used before its declaration has run is undefined in a bundle, where JavaScript would throw. Released
// carts may have got away with that, so it stays undefined, and a check warns. Only accesses that may be early get one.
import { EARLY_USE } from "../../../sdk/protocol/language.ts";
import type { Program } from "../../formats/cart/cart.ts";
import { ProgramMap } from "../source-map.ts";
import { type Insertion, Lines } from "../syntax/insertions.ts";
import { cycleBetween, type ImportGraph } from "./import-graph.ts";
import type { EarlyAccess, Suspect } from "./suspects.ts";

/** What a bundle was made from. */
export interface Sources {
  readonly imports: ImportGraph;
  textOf(path: string): string;
}

/** How far back in its line a variable's `const`, `let` or `class` is looked for. */
const KEYWORD_REACH = 200;

function quoted(text: string): string {
  return JSON.stringify(text).replace(/[^ -~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

/** It holds no line number, or the code would change with every edit above. */
function warningFor(
  name: string,
  { file, initialiser }: Suspect,
  { loading, onlySets }: EarlyAccess,
  imports: ImportGraph,
): string {
  const [verb, result] = onlySets
    ? ["set", initialiser.value ? ", so that value is lost" : ""]
    : ["read", ", so it is undefined"];
  if (loading === file) return `${name} is ${verb} before its declaration has run${result}. Move the declaration up`;
  const cycle = cycleBetween(imports, file, loading);
  const cause = cycle ? `, because of the import cycle ${cycle.join(" -> ")}` : "";
  const advice = "Break the cycle, or use it only once the files have loaded";
  return `${name} is ${verb} before its declaration in ${file} has run${result}. ${loading} runs first${cause}. ${advice}`;
}

/** What goes before and after an access. A plain read gets the form that costs the interpreter least. */
function checkAround(code: string, { name, isShorthand }: EarlyAccess, flag: string, warn: string): [string, string] {
  const key = isShorthand ? `${code}: ` : "";
  if (!isShorthand && code !== name) return [`((${flag} || ${warn}) && (`, "))"];
  return [`${key}(${flag} ? `, ` : ${warn} && ${code})`];
}

/** A flag for each suspect, which its declaration sets, and a test of the flag before each access. */
export function earlyUseChecks(program: Program, suspects: readonly Suspect[], sources: Sources): Insertion[] {
  if (suspects.length === 0) return [];
  const [map, lines] = [new ProgramMap(program), new Lines(program.code)];
  const sourceLines = new Map<string, string[]>();
  const sourceAt = (offset: number): { text: string; at: number } => {
    const { line, column } = lines.positionOf(offset);
    const place = map.locate(line, column);
    if (!place) return { text: "", at: 0 };
    if (!sourceLines.has(place.file)) sourceLines.set(place.file, sources.textOf(place.file).split(/\r\n?|\n/));
    return { text: sourceLines.get(place.file)?.[place.line - 1] ?? "", at: place.column - 1 };
  };
  const [openings, closings, flags]: Insertion[][] = [[], [], []];
  for (const suspect of suspects) {
    const { text, at } = sourceAt(suspect.start);
    const before = text.slice(Math.max(0, at - KEYWORD_REACH), at);
    // A `var` may be used early on purpose: in its own file, or if its declaration sets nothing. An enum reads itself.
    const isLexical = /\b(const|let|class)\s+([^;]*[,:{[]\s*)?$/.test(before);
    const accesses = [...suspect.accesses.values()].filter(
      ({ loading }) => isLexical || (suspect.initialiser.value && loading !== suspect.file),
    );
    if (accesses.length === 0) continue;
    const written = /^[\p{ID_Continue}$]+/u.exec(text.slice(at))?.[0] ?? suspect.name;
    const name = /^(export|default)$/.test(written) ? "The default export" : written;
    const flag = `__isSet_${suspect.name.replace(/\W/g, (unit) => `$${unit.charCodeAt(0)}`)}`;
    flags.push({ at: suspect.initialiser.end, text: `, ${flag} = true` });
    if (suspect.step.isInLazyModule) flags.push({ at: suspect.step.statement.start, text: `var ${flag}; ` });
    for (const access of accesses) {
      const warn = `${EARLY_USE}(${quoted(warningFor(name, suspect, access, sources.imports))})`;
      const [opening, closing] = checkAround(program.code.slice(access.start, access.end), access, flag, warn);
      openings.push({ at: access.start, text: opening });
      closings.push({ at: access.end, text: closing });
    }
  }
  // At one offset, insertions keep this order.
  return [...closings, ...flags, ...openings];
}
