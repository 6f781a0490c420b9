import { existsSync, realpathSync, statSync } from "node:fs";
import { extname, resolve } from "node:path";
import { UsageError } from "./terminal.ts";

/** A file that a command is asked to write, and the extensions that such a file has; any, if absent. */
export interface Output {
  readonly flag: string;
  readonly path: string | undefined;
  readonly extensions?: readonly string[];
}

/** The kinds of file that carts and their projects hold. */
const PROJECT_FILE =
  /\.([cm]?[jt]s|json|t[ms]?[xj]|ldtkl?|ase(prite)?|fnt|meta|md|txt|dtp|anm|zip|midi?|smreplay|png|jpe?g|gif|bmp|webp|wav|ogg|[ot]tf|ttc|woff)$/i;

/** Nothing is lost by writing to a device such as /dev/null, and a folder is refused later. */
function isNoFile(path: string): boolean {
  return existsSync(path) && !statSync(path).isFile();
}

function placeOf(path: string): string {
  return existsSync(path) && !isNoFile(path) ? realpathSync(path) : resolve(path);
}

/** Refuses, before any work, a mistake that would destroy an input, another output, or a file of another kind. */
export function checkOutputs(outputs: readonly Output[], inputs: readonly (string | undefined)[]): void {
  const taken = new Set(inputs.flatMap((path) => (path === undefined ? [] : [placeOf(path)])));
  for (const { flag, path, extensions } of outputs) {
    if (path === undefined || isNoFile(path)) continue;
    const isOtherKind = extensions && !extensions.includes(extname(path).toLowerCase()) && PROJECT_FILE.test(path);
    if (taken.has(placeOf(path)))
      throw new UsageError(`${flag} ${path}: this command already uses that file. Choose another name.`);
    if (isOtherKind && existsSync(path)) {
      throw new UsageError(
        `${flag} ${path}: this would replace a file of another kind. Use a name that ends in ${extensions[0]}.`,
      );
    }
    taken.add(placeOf(path));
  }
}
