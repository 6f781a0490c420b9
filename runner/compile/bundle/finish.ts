// What is done to esbuild's output before it runs. All of it shares one parse.
import type { Program } from "../../formats/cart/cart.ts";
import type { MapFields } from "../source-map.ts";
import { namesImportedFrom } from "../syntax/esbuild-output.ts";
import { Lines, withInsertions } from "../syntax/insertions.ts";
import { parseModule, type SyntaxTree } from "../syntax/tree.ts";
import { classNamingBlocks } from "./class-names.ts";

/** Nothing for code that acorn cannot read. QuickJS will most likely refuse it too, and can name the line. */
function tryToParse(code: string): SyntaxTree | undefined {
  try {
    return parseModule(code);
  } catch (error) {
    if (error instanceof SyntaxError || error instanceof RangeError) return undefined;
    throw error;
  }
}

function sdkImportsOf(tree: SyntaxTree): MapFields["x_sdk_imports"] {
  const lines = new Lines(tree.code);
  const firsts = new Map<string, { name: string; line: number; column: number }>();
  for (const { name, start } of namesImportedFrom(tree, "smelt"))
    if (!firsts.has(name)) firsts.set(name, { name, ...lines.positionOf(start) });
  return [...firsts.values()];
}

export function finishBundle(code: string, map: MapFields): Program {
  const tree = tryToParse(code);
  if (!tree) return { code, map: JSON.stringify(map) };
  const program = { code, map: JSON.stringify({ ...map, x_sdk_imports: sdkImportsOf(tree) }) };
  return withInsertions(program, classNamingBlocks(tree));
}
