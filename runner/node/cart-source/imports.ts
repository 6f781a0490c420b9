import { FileError } from "../../base/errors.ts";
import { type FileMap, folderOf } from "../../base/paths.ts";
import { bundleCart } from "../../compile/bundle/compile.ts";
import { CompileError } from "../../compile/compile-error.ts";
import type { Cart } from "../../formats/cart/cart.ts";
import { isClutter, isPackageFile } from "../../formats/cart/cart-paths.ts";
import { scriptTexts } from "../../formats/cart/project-files.ts";
import { loadEsbuild } from "../esbuild.ts";
import type { Folder } from "./folder.ts";

// Text after a quote, and then what shows that more will be joined to it: a placeholder or a plus.
const STRING = /(?<=["'`])([^"'`\n$]{2,255})(?=(\$\{|["'`]\s*\+)|["'`])/g;
const LICENCE = /^(licen[cs]e|copying|notice)\b/i;
// pnpm keeps the dependencies of dependencies here, rather than at the top of node_modules.
const PNPM_STORE = "node_modules/.pnpm/";

/** A test for the paths that the scripts quote, whole or as the start of a longer text, and the folders on the way. */
export function mentionedPaths(files: FileMap): (path: string) => boolean {
  const mentions = scriptTexts(new Map([...files].filter(([path]) => !isPackageFile(path))))
    .flatMap((text) => [...text.matchAll(STRING)])
    .map(([, text, more]) => ({
      text: text.normalize("NFC").replace(/\\+/g, "/").replace(/^\.\//, "").toLowerCase(),
      isStart: more !== undefined,
    }));
  return (stated) => {
    const path = stated.toLowerCase();
    const isOnTheWay = (text: string): boolean => path.endsWith("/") && text.startsWith(path);
    return mentions.some(({ text, isStart }) => (isStart ? path.startsWith(text) : path === text) || isOnTheWay(text));
  };
}

/** The files of `folder` that the cart imports and does not hold yet, with the licences of their packages. */
export async function readImports(cart: Cart, folder: Folder): Promise<FileMap> {
  const found = new Map<string, Uint8Array>();
  let refusal: FileError | undefined;
  const placesOf = (path: string): string[] => (path.startsWith("node_modules/") ? [path, PNPM_STORE + path] : [path]);
  const readMore = (path: string): Uint8Array | undefined => {
    if (isClutter(path)) return undefined;
    try {
      const bytes = placesOf(path).reduce((known, place) => known ?? folder.read(place), found.get(path));
      if (bytes) found.set(path, bytes);
      return bytes;
    } catch (error) {
      if (error instanceof FileError) refusal ??= error;
      throw error;
    }
  };
  // Mistakes in the code are reported when the cart is compiled to run, and must not stop an editor from opening it.
  await bundleCart(await loadEsbuild(), cart, { readMore }).catch((error: unknown) => {
    if (!(error instanceof CompileError)) throw error;
  });
  if (refusal) throw refusal;
  const packages = [...found.keys()]
    .filter((path) => isPackageFile(path) && path.endsWith("/package.json"))
    .map(folderOf);
  for (const path of packages) {
    for (const name of placesOf(path).flatMap((place) => folder.list(place)))
      if (LICENCE.test(name)) readMore(path + name);
  }
  return found;
}
