import { exports as exportedPaths, imports as importedPaths } from "resolve.exports";
import { ConsoleError, FileError, messageOf } from "../../base/errors.ts";
import { type FileMap, findPath, folderOf, normalisePath, type Warn } from "../../base/paths.ts";
import { isPackageFile } from "../../formats/cart/cart-paths.ts";
import { type JsonObject, readJsonObject } from "../../formats/cart/manifest.ts";
import { candidatesFor } from "../../formats/cart/module-paths.ts";
import { isRecord } from "../../formats/replay/replay-input.ts";

const PLAIN_PATTERN = /^[\w#@./-]*\*[\w@./-]*$/;
const PACKAGE_NAME = /^(@[^/]+\/)?[^/]+/;

/** Gives a file that is not among the cart's files yet, if it should be. */
export type ReadMore = (path: string) => Uint8Array | undefined;

export interface Import {
  readonly specifier: string;
  /** The path of the importing file. */
  readonly importer: string;
  readonly byRequire: boolean;
}

/** The folder of a file and those above it, up to the root, each with its closing slash. */
function foldersAbove(path: string): string[] {
  const folder = folderOf(path);
  return folder === "" ? [""] : [folder, ...foldersAbove(folder.slice(0, -1))];
}

/** resolve.exports makes a regular expression of each key with a star, unescaped, and one of those can run for ever. */
function withPlainPatterns(table: unknown): unknown {
  if (!isRecord(table)) return table;
  return Object.fromEntries(Object.entries(table).filter(([key]) => !key.includes("*") || PLAIN_PATTERN.test(key)));
}

/** Finds modules as bundlers do, among a cart's files and nowhere else. */
export class Resolver {
  private readonly packages = new Map<string, JsonObject | undefined>();

  constructor(
    private readonly files: FileMap,
    private readonly warn: Warn,
    private readonly readMore?: ReadMore,
  ) {}

  read(path: string): Uint8Array | undefined {
    return this.files.get(path) ?? this.readMore?.(path);
  }

  /** The path of the module, or false for one that its package does without in browsers. */
  resolve(request: Import): string | false {
    const { specifier, importer } = request;
    const swapped = this.browserSwap(importer, (key) => key === specifier && !key.startsWith("."));
    if (swapped !== undefined) return swapped;
    const path = this.locate(request);
    return this.browserSwap(path, (key, folder) => candidatesFor(normalisePath(folder + key)).includes(path)) ?? path;
  }

  /** Whether the file's package allows it to be dropped when nothing uses its exports. */
  isPure(path: string): boolean {
    return isPackageFile(path) && this.ownerOf(path)?.fields.sideEffects === false;
  }

  private locate(request: Import): string {
    const { specifier, importer } = request;
    if (/^\.\.?([\\/]|$)/.test(specifier)) return this.fileAt(folderOf(importer) + specifier, specifier);
    if (specifier.startsWith("#")) return this.privateImport(request);
    if (specifier.startsWith("node:"))
      throw new ConsoleError(`"${specifier}" is part of Node.js, which a cart cannot use`);
    if (/^([\\/]|[a-z][a-z\d+.-]*:|$)/i.test(specifier)) {
      throw new ConsoleError(
        `"${specifier}" is outside the cart. Import the cart's own files, by paths that start with ./`,
      );
    }
    return this.packageImport(request);
  }

  private findFile(path: string): string | undefined {
    const candidates = candidatesFor(path);
    const exact = candidates.find((candidate) => this.read(candidate));
    if (exact !== undefined) return exact;
    for (const candidate of candidates) {
      const found = findPath(this.files, candidate, this.warn);
      if (found) return found;
    }
    return undefined;
  }

  /** The module at a path, which may lack its suffix or be a folder. */
  private fileAt(stated: string, specifier: string): string {
    let path: string;
    try {
      path = normalisePath(stated);
    } catch (error) {
      throw error instanceof FileError ? new ConsoleError(`"${specifier}" is outside the cart's folder`) : error;
    }
    const found = (isPackageFile(path) ? this.mainOf(path) : undefined) ?? this.findFile(path);
    if (found) return found;
    throw new ConsoleError(`Cannot import "${specifier}": the cart has no file ${path}`);
  }

  private mainOf(folder: string): string | undefined {
    const { browser, module, main } = this.packageIn(`${folder}/`) ?? {};
    for (const field of [browser, module, main]) {
      const found = typeof field === "string" && this.findFile(normalisePath(`${folder}/${field}`));
      if (found) return found;
    }
    return undefined;
  }

  private packageIn(folder: string): JsonObject | undefined {
    if (!this.packages.has(folder)) {
      const path = `${folder}package.json`;
      const bytes = this.read(path);
      this.packages.set(folder, bytes && readJsonObject(bytes, path));
    }
    return this.packages.get(folder);
  }

  private ownerOf(path: string): { folder: string; fields: JsonObject } | undefined {
    for (const folder of foldersAbove(path)) {
      const fields = this.packageIn(folder);
      if (fields && (fields.name !== undefined || folder === "")) return { folder, fields };
    }
    return undefined;
  }

  /** What the "browser" table of the package that holds `path` gives for the first key that `matches`. */
  private browserSwap(path: string, matches: (key: string, folder: string) => boolean): string | false | undefined {
    const owner = isPackageFile(path) ? this.ownerOf(path) : undefined;
    if (!owner || typeof owner.fields.browser !== "object") return undefined;
    const [, swap] = Object.entries(owner.fields.browser ?? {}).find(([key]) => matches(key, owner.folder)) ?? [];
    if (typeof swap !== "string") return swap === false ? false : undefined;
    const own = this.findFile(normalisePath(owner.folder + swap));
    return own ?? this.locate({ specifier: swap, importer: path, byRequire: false });
  }

  private mapped(
    lookUp: typeof exportedPaths | typeof importedPaths,
    fields: JsonObject,
    key: string,
    request: Import,
  ): string | undefined {
    try {
      const options = { browser: true, require: request.byRequire };
      const tables: JsonObject = {
        exports: withPlainPatterns(fields.exports),
        imports: withPlainPatterns(fields.imports),
      };
      return lookUp({ ...tables, name: String(fields.name) }, key, options)?.[0];
    } catch (error) {
      throw new ConsoleError(`Cannot import "${request.specifier}": ${messageOf(error)}`);
    }
  }

  private privateImport(request: Import): string {
    const owner = this.ownerOf(request.importer);
    const target = owner && this.mapped(importedPaths, owner.fields, request.specifier, request);
    if (!target || target.startsWith("#"))
      throw new ConsoleError(`No package.json lists "${request.specifier}" in its "imports"`);
    return this.locate({ ...request, specifier: target, importer: `${owner.folder}package.json` });
  }

  private packageImport(request: Import): string {
    const { specifier, importer } = request;
    const [name] = PACKAGE_NAME.exec(specifier) ?? [specifier];
    const subpath = `.${specifier.slice(name.length)}`;
    for (const above of foldersAbove(importer)) {
      const folder = `${normalisePath(`${above}node_modules/${name}`)}/`;
      const fields = this.packageIn(folder);
      if (!fields && !this.read(`${folder}index.js`)) continue;
      const exported = fields && this.mapped(exportedPaths, fields, subpath, request);
      return this.fileAt(folder + (exported ?? subpath), specifier);
    }
    if (this.findFile(normalisePath(folderOf(importer) + specifier))) {
      throw new ConsoleError(`"${specifier}" names a package. For the cart's own file, write "./${specifier}"`);
    }
    throw new ConsoleError(
      `Cannot import "${specifier}": the cart's node_modules has no package ${name}. If it is a pure JavaScript package, run "npm install ${name}" in the cart's folder. Node.js's own modules are not available`,
    );
  }
}
