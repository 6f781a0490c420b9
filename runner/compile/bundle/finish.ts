// What is done to esbuild's output before it runs. All of it shares one parse.
import { messageOf } from "../../base/errors.ts";
import type { Program } from "../../formats/cart/cart.ts";
import { FEATURE_MODULES } from "../../formats/cart/feature-table.ts";
import type { CompileHint } from "../compile-error.ts";
import { earlyUseChecks, type Sources } from "../early-uses/checks.ts";
import { findSuspects, type Suspect } from "../early-uses/suspects.ts";
import { findFastCode, type Hint } from "../fast/directive.ts";
import { type MapFields, ProgramMap, type SdkImport } from "../source-map.ts";
import { namesImportedFrom } from "../syntax/esbuild-output.ts";
import { Lines, withInsertions } from "../syntax/insertions.ts";
import { parseModule, type SyntaxTree } from "../syntax/tree.ts";
import { classNamingBlocks } from "./class-names.ts";

const MAX_HINTS = 20;
/** A host sees from the code alone which features a program needs. */
const NEEDS_FAST = '/* "use fast" */\n';

/** esbuild's output. */
export interface Bundle {
  readonly code: string;
  readonly map: MapFields;
  readonly sources: Sources;
}

/** Nothing for code that acorn cannot read, or that is nested too deeply. QuickJS will most likely refuse it too. */
function analyse(code: string): { tree: SyntaxTree; suspects: Suspect[] } | undefined {
  try {
    const tree = parseModule(code);
    return { tree, suspects: findSuspects(tree) };
  } catch (error) {
    if (error instanceof SyntaxError || /call stack|too much recursion/i.test(messageOf(error))) return undefined;
    throw error;
  }
}

function sdkImportsOf(tree: SyntaxTree): MapFields["x_sdk_imports"] {
  const lines = new Lines(tree.code);
  return ["smelt", ...FEATURE_MODULES].flatMap((module) => {
    const firsts = new Map<string, SdkImport>();
    const from = module === "smelt" ? {} : { module };
    for (const { name, start } of namesImportedFrom(tree, module))
      if (!firsts.has(name)) firsts.set(name, { name, ...from, ...lines.positionOf(start) });
    return [...firsts.values()];
  });
}

function placeHints(hints: readonly Hint[], program: Program): CompileHint[] {
  const map = new ProgramMap(program);
  return hints.slice(0, MAX_HINTS).flatMap(({ file, line, column, message }) => {
    const place = file === undefined ? map.locate(line, column) : { file, line, column };
    return place ? { ...place, message } : [];
  });
}

export function finishBundle({ code, map, sources }: Bundle, onHint?: (hint: CompileHint) => void): Program {
  const found = analyse(code);
  const fast = found && findFastCode(found.tree, map.sources, (file) => sources.textOf(file));
  const x_fast_lines = fast?.lines.length ? fast.lines : undefined;
  const x_fast_files = fast?.files.length ? fast.files : undefined;
  const fields: MapFields = {
    ...map,
    x_checked: true,
    x_sdk_imports: found && sdkImportsOf(found.tree),
    x_fast_lines,
    x_fast_files,
  };
  const program = { code: x_fast_files ? code + NEEDS_FAST : code, map: JSON.stringify(fields) };
  if (!found) return program;
  for (const hint of placeHints(fast?.hints ?? [], program)) onHint?.(hint);
  return withInsertions(program, [
    ...classNamingBlocks(found.tree),
    ...earlyUseChecks(program, found.suspects, sources),
  ]);
}

/** Adds the checks for early uses to a program that was packed without them. Its sources are read only if it needs any. */
export async function withChecks(program: Program, readSources: () => Promise<Sources>): Promise<Program> {
  const suspects = analyse(program.code)?.suspects ?? [];
  if (suspects.length === 0) return program;
  const fields: MapFields = { ...JSON.parse(program.map), x_checked: true };
  const checks = earlyUseChecks(program, suspects, await readSources());
  return withInsertions({ ...program, map: JSON.stringify(fields) }, checks);
}
