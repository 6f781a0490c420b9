// Two changes to how vitest loads the console's source. Neither changes a result, and each saves minutes.
import { resolve } from "node:path";
import { fileURLToPath } from "node:url";

const fromHere = (path) => fileURLToPath(new URL(path, import.meta.url));
const [WASM_ESBUILD, NATIVE_ESBUILD] = ["../../runner/node/esbuild.ts", "native-esbuild.ts"].map(fromHere);
const RUNNER = fromHere("../../runner").replaceAll("\\", "/");

/** See native-esbuild.ts. */
export const nativeEsbuild = {
  name: "native-esbuild",
  enforce: "pre",
  resolveId(specifier, importer) {
    if (!importer || !specifier.endsWith("/esbuild.ts") || resolve(importer) === NATIVE_ESBUILD) return undefined;
    return resolve(importer, "..", specifier) === WASM_ESBUILD ? NATIVE_ESBUILD : undefined;
  },
};

/**
 * Vitest makes each use of an import call a getter, even in a loop over pixels. The runner has no circles of imports and
 * exports no variable that changes, so each can be read once.
 */
export const importsReadOnce = {
  name: "imports-read-once",
  enforce: "post",
  transform(code, path) {
    if (!path.startsWith(RUNNER)) return undefined;
    const read = (_, names, from, at) =>
      `import * as module${at} from ${from}; const {${names.replaceAll(" as ", ": ")}} = module${at};`;
    return { code: code.replace(/^import \{([^}]*)\} from ("\.[^"]*");/gm, read), map: null };
  },
};
