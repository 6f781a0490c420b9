import type { OnLoadResult, OnResolveArgs, OnResolveResult, Plugin } from "esbuild-wasm";
import { FileError, messageOf } from "../../base/errors.ts";
import { LIMITS, MIB } from "../../base/limits.ts";
import { decodeText } from "../../base/text.ts";
import { isJson, isPackageFile, isSource } from "../../formats/cart/cart-paths.ts";
import { isFeatureModule } from "../../formats/cart/feature-table.ts";
import type { Sources } from "../early-uses/checks.ts";
import {
  importsOnlyDefault,
  JSON_VALUE,
  jsonFieldsModule,
  jsonValueModule,
  parseJson,
  REQUIRED_JSON,
} from "./json-modules.ts";
import type { Resolver } from "./resolver.ts";

/** The namespace of a cart's files, which esbuild puts before their paths. */
export const CART = "cart";
export const COMPUTED_IMPORT = "An import's path cannot be computed. Write it out whole, or load data with readFile";
const TOO_MUCH_CODE = `A cart may import ${LIMITS.sourceBytes / MIB} MiB of code and JSON. Load large data with readFile`;
const STAND_IN = "stand-in";
/** A JSON file as a module with an export for each field, and as what `require` gives. */
const [JSON_FIELDS, JSON_REQUIRED] = ["cart-fields", "cart-required"];
const OUR_NAMESPACE = /(?<=^|")cart(-fields|-required)?:/g;

// esbuild expands import("./" + name) against the disk without asking plugins. It has none in a browser, and
// runner/node/esbuild.ts takes Node's away; with a folder to start from, it reports that nothing matched.
const NOWHERE = "/nowhere";

/** Messages and source maps name each of a cart's files by its path alone. */
export function withoutNamespaces(text: string): string {
  return text.replace(OUR_NAMESPACE, "");
}

function resolve(resolver: Resolver, { path: specifier, importer, kind }: OnResolveArgs): OnResolveResult {
  if (kind === "entry-point") return { path: specifier.slice(CART.length + 1), namespace: CART };
  if (specifier === "smelt" || isFeatureModule(specifier)) return { path: specifier, external: true };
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

/** Gives esbuild the cart's files, and keeps it from any others. One serves one build, and remembers what that read. */
export class CartFiles implements Sources {
  readonly imports = new Map<string, Set<string>>();
  private readonly texts = new Map<string, string>();
  private room: number = LIMITS.sourceBytes;

  readonly plugin: Plugin = {
    name: CART,
    setup: (build): void => {
      build.onResolve({ filter: /.*/ }, (request) => this.resolve(request));
      build.onLoad({ filter: /.*/ }, ({ namespace, path, pluginData }) => {
        if ([CART, JSON_FIELDS, JSON_REQUIRED].includes(namespace)) return this.load(path, namespace);
        return namespace === STAND_IN ? { contents: pluginData } : { errors: [{ text: COMPUTED_IMPORT }] };
      });
    },
  };

  constructor(
    private readonly resolver: Resolver,
    private readonly inlinesJson = false,
  ) {}

  textOf(path: string): string {
    return this.texts.get(path) ?? "";
  }

  private resolve(request: OnResolveArgs): OnResolveResult {
    const { path: specifier, importer, kind } = request;
    if (specifier === JSON_VALUE && isJson(importer)) return { path: importer, namespace: CART, sideEffects: false };
    const result = resolve(this.resolver, request);
    const { path } = result;
    if (result.namespace !== CART || path === undefined || kind === "entry-point") return result;
    if (kind !== "dynamic-import")
      this.imports.set(importer, (this.imports.get(importer) ?? new Set<string>()).add(path));
    if (!isJson(path) || this.inlinesJson) return result;
    if (kind === "require-call") return { path, namespace: JSON_REQUIRED };
    const namespace = importsOnlyDefault(this.textOf(importer), specifier) ? CART : JSON_FIELDS;
    return { path, namespace, sideEffects: false };
  }

  private load(path: string, namespace: string): OnLoadResult {
    try {
      return { ...this.moduleOf(path, namespace), resolveDir: NOWHERE };
    } catch (error) {
      if (!(error instanceof FileError)) throw error;
      const line = Number(/^line (\d+)/.exec(error.reason)?.[1] ?? 1);
      return { errors: [{ text: error.reason, location: { file: path, line } }] };
    }
  }

  private moduleOf(path: string, namespace: string): OnLoadResult {
    if (namespace === JSON_REQUIRED) return { contents: REQUIRED_JSON };
    const bytes = this.resolver.read(path) ?? new Uint8Array();
    if (!this.texts.has(path)) {
      this.room -= bytes.length;
      if (this.room < 0) throw new FileError(path, TOO_MUCH_CODE);
      this.texts.set(path, decodeText(bytes, path));
    }
    const contents = this.textOf(path);
    if (!isJson(path)) return { contents, loader: /ts$/i.test(path) ? "ts" : "js" };
    const json = !this.inlinesJson && parseJson(contents);
    // esbuild says where the mistake is, in the same words on every host.
    if (!json) return { contents, loader: "json" };
    return { contents: namespace === CART ? jsonValueModule(path, bytes) : jsonFieldsModule(json.value) };
  }
}
