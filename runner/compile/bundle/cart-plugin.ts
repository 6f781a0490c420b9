import type { Loader, OnLoadResult, OnResolveArgs, OnResolveResult, Plugin } from "esbuild-wasm";
import { FileError, messageOf } from "../../base/errors.ts";
import { LIMITS, MIB } from "../../base/limits.ts";
import { decodeText } from "../../base/text.ts";
import { isPackageFile, isSource } from "../../formats/cart/cart-paths.ts";
import type { Resolver } from "./resolver.ts";

/** The namespace of a cart's files, which esbuild puts before their paths. */
export const CART = "cart";
export const COMPUTED_IMPORT = "An import's path cannot be computed. Write it out whole, or load data with readFile";
const TOO_MUCH_CODE = `A cart may import ${LIMITS.sourceBytes / MIB} MiB of code and JSON. Load large data with readFile`;
const STAND_IN = "stand-in";

// esbuild expands import("./" + name) against the disk without asking plugins. It has none in a browser, and
// runner/node/esbuild.ts takes Node's away; with a folder to start from, it reports that nothing matched.
const NOWHERE = "/nowhere";

function loaderOf(path: string): Loader {
  if (/\.json$/i.test(path)) return "json";
  return /ts$/i.test(path) ? "ts" : "js";
}

function resolve(resolver: Resolver, { path: specifier, importer, kind }: OnResolveArgs): OnResolveResult {
  if (kind === "entry-point") return { path: specifier.slice(CART.length + 1), namespace: CART };
  if (specifier === "smelt") return { path: specifier, external: true };
  const byRequire = kind === "require-call";
  try {
    const path = resolver.resolve({ specifier, importer, byRequire });
    if (path === false) return { path: "empty", namespace: STAND_IN, pluginData: "" };
    if (isSource(path)) return { path, namespace: CART, sideEffects: !resolver.isPure(path) };
    return { errors: [{ text: `${path} is not TypeScript, JavaScript or JSON. Load it with readFile("${path}")` }] };
  } catch (error) {
    if (!byRequire || !isPackageFile(importer)) return { errors: [{ text: messageOf(error) }] };
    // Packages require optional modules behind a test or in a try block, so this fails only if it runs.
    const pluginData = `module.exports = {}; throw new Error(${JSON.stringify(messageOf(error))});`;
    return { path: JSON.stringify([importer, specifier]), namespace: STAND_IN, pluginData };
  }
}

function load(resolver: Resolver, path: string, room: { bytes: number }): OnLoadResult {
  try {
    const bytes = resolver.read(path) ?? new Uint8Array();
    room.bytes -= bytes.length;
    if (room.bytes < 0) throw new FileError(path, TOO_MUCH_CODE);
    return { contents: decodeText(bytes, path), loader: loaderOf(path), resolveDir: NOWHERE };
  } catch (error) {
    if (!(error instanceof FileError)) throw error;
    const line = Number(/^line (\d+)/.exec(error.reason)?.[1] ?? 1);
    return { errors: [{ text: error.reason, location: { file: path, line } }] };
  }
}

/** Gives esbuild the cart's files, and keeps it from any others. */
export function cartPlugin(resolver: Resolver): Plugin {
  return {
    name: CART,
    setup(build): void {
      const room = { bytes: LIMITS.sourceBytes };
      build.onResolve({ filter: /.*/ }, (request) => resolve(resolver, request));
      build.onLoad({ filter: /.*/ }, ({ namespace, path, pluginData }) => {
        if (namespace === CART) return load(resolver, path, room);
        return namespace === STAND_IN ? { contents: pluginData } : { errors: [{ text: COMPUTED_IMPORT }] };
      });
    },
  };
}
