// This file needs no parser, so that the plain player can use it.
import type { Program } from "../../formats/cart/cart.ts";
import { isPackageFile } from "../../formats/cart/cart-paths.ts";

const WORD = /[\w$]+/g;
const DECLARED = /^(?:var ([^=;]+)|(?:async )?function\*? ([\w$]+))/gm;
/** Text that plainly reads no other file's variable: strings, comments, and the names of properties, fields and methods. */
const NO_READ = new RegExp(
  [
    /"[^"$\n]{0,200}"|\/\* [\w$]+ \*\/|^ *(?:\/\*\*| \* ).*/,
    /(?<!\.)\.[\w$]+|(?<![\w$]|case )[\w$]+:/,
    /^ +(?:static |async |get |set )*[\w$]+(?=;| = |\([^()\n]*\) \{$)/,
  ]
    .map(({ source }) => source)
    .join("|"),
  "gm",
);

/**
 * Whether a pack's program is from before the checks, and may need some: it has lazy modules, or a file mentions a name
 * that a later file declares. This goes by the text, and a needless yes costs only a closer look.
 */
export function mayLackChecks({ code, map }: Program): boolean {
  if (map.includes('"x_checked":true')) return false;
  if (code.includes("= __esm")) return true;
  const mentioned = new Set<string>();
  for (const part of code.split(/^\/\/ cart:/m).slice(1)) {
    const pathEnd = part.indexOf("\n");
    if (isPackageFile(part.slice(0, pathEnd))) continue;
    const file = part.slice(pathEnd).replace(NO_READ, " ");
    for (const [, variables, functionName] of file.matchAll(DECLARED))
      if ((variables ?? functionName).match(WORD)?.some((name) => mentioned.has(name))) return true;
    for (const [name] of file.matchAll(WORD)) mentioned.add(name);
  }
  return false;
}
