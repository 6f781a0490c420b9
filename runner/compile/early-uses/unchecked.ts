// This file needs no parser, so that the plain player can use it.
import type { Program } from "../../formats/cart/cart.ts";
import { isPackageFile } from "../../formats/cart/cart-paths.ts";

/** A word that is not plainly a property's name. */
const VARIABLE = /(?<![\w$]|[^.]\.)[\w$]+/g;

/**
 * Whether a pack's program is from before the checks, and may need some: it has lazy modules, or a file mentions a name
 * that a later file declares. This goes by the text, and a needless yes costs only a closer look.
 */
export function mayLackChecks({ code, map }: Program): boolean {
  if (map.includes('"x_checked":true')) return false;
  if (code.includes("= __esm")) return true;
  const mentioned = new Set<string>();
  for (const file of code.split(/^\/\/ cart:/m).slice(1)) {
    if (isPackageFile(file.slice(0, file.indexOf("\n")))) continue;
    for (const [, names] of file.matchAll(/^var ([^=;\n]+)/gm))
      if (names.match(VARIABLE)?.some((name) => mentioned.has(name))) return true;
    for (const [name] of file.matchAll(VARIABLE)) mentioned.add(name);
  }
  return false;
}
