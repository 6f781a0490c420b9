import { ConsoleError } from "../../base/errors.ts";
import type { FileMap } from "../../base/paths.ts";
import { linesOf } from "../../compile/debug/sources.ts";
import { PrintPoint } from "../../console/debug/search/prints.ts";
import { isScript } from "../../formats/cart/cart-paths.ts";

/** A print that names no line of the cart, or whose expression is none. */
export class PrintError extends ConsoleError {
  constructor(spec: string, cause: string) {
    super(`${spec.slice(0, 200)}: ${cause}`);
  }
}

const LISTED_FILES = 8;

/** People name a file from the cart's folder, from where they stand, or by its own name alone. */
function findFile(spec: string, given: string, files: readonly string[]): string {
  const path = given
    .replaceAll("\\", "/")
    .replace(/^(\.\/)+/, "")
    .normalize("NFC");
  const within = files.filter((file) => `/${path}`.endsWith(`/${file}`)).sort((a, b) => b.length - a.length);
  const [found, ...others] = within.length > 0 ? within.slice(0, 1) : files.filter((file) => file.endsWith(`/${path}`));
  if (others.length > 0)
    throw new PrintError(spec, `${given} may be ${[found, ...others].slice(0, LISTED_FILES).join(" or ")}`);
  if (found) return found;
  const more = files.length > LISTED_FILES ? ` and ${files.length - LISTED_FILES} more` : "";
  throw new PrintError(
    spec,
    `the cart's code has no file ${given}. It has ${files.slice(0, LISTED_FILES).join(", ")}${more}`,
  );
}

/**
 * Reads "file.ts:line:expression".
 * @param compiled The files that the program came from. A pack may lack their text.
 */
export function parsePrint(spec: string, files: FileMap, compiled: readonly string[]): PrintPoint {
  const [, given, digits, expression] = /^(.+?):(\d+):(.*)$/s.exec(spec) ?? [];
  if (!given || expression.trim() === "") throw new PrintError(spec, "write it as file.ts:line:expression");
  const file = findFile(spec, given, [...new Set([...compiled, ...[...files.keys()].filter(isScript)])]);
  const [line, { length }] = [Number(digits), linesOf(files, file)];
  if (line < 1 || (length > 0 && line > length)) throw new PrintError(spec, `${file} has no line ${digits}`);
  try {
    return new PrintPoint({ file, line, expression });
  } catch (error) {
    throw error instanceof ConsoleError ? new PrintError(spec, error.message) : error;
  }
}
