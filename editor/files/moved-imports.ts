// Keeps imports, a test's URLs and the entry in cart.json pointing at the same files when files move.
import { FileError } from "../../runner/base/errors.ts";
import { type FileMap, folderOf } from "../../runner/base/paths.ts";
import { decodeText, encodeText } from "../../runner/base/text.ts";
import { isPackageFile, isScript } from "../../runner/formats/cart/cart-paths.ts";
import { amendManifest, DEFAULT_ENTRY, MANIFEST_PATH, readStatedManifest } from "../../runner/formats/cart/manifest.ts";
import { candidatesFor } from "../../runner/formats/cart/module-paths.ts";

type Moves = ReadonlyMap<string, string>;
type Find = (path: string) => string | undefined;

const COMMENT = String.raw`//.*|/\*[^]*?(?:\*/|$)`;
const QUOTED = /"[^"\\\n]*(?:\\.[^"\\\n]*)*"?|'[^'\\\n]*(?:\\.[^'\\\n]*)*'?|`[^`\\]*(?:\\.?[^`\\]*)*`?/.source;
const REGEXP = String.raw`/(?<=(?:[(,=:[!&|?;]|=>|\breturn) ?/)(?:\\.|\[(?:\\.|[^\]\\\n])*\]?|[^/\\[\n])*/?`;
/** Not a parser, as code that is half typed must follow too. It tells strings from what only looks like them. */
const TOKENS = new RegExp(`(${COMMENT})|(${QUOTED})|${REGEXP}`, "g");
const BEFORE_IMPORT = /(?<![\w$]|[^.]\.)(?:from|import|(?:import|require) ?\() ?$/;
const [BEFORE_URL, AFTER_URL] = [/\bnew URL ?\( ?$/, /^\s*,\s*import\.meta\.url\b/];
const RELATIVE = /^\.\.?(\/|$)/;
const CONTEXT_LENGTH = 40;

/** A path from the root. Unlike a cart's own, a test's may lead out of the folder, and then starts with `..`. */
function joined(folder: string, relative: string): string {
  const steps: string[] = [];
  for (const step of (folder + relative).normalize().split("/")) {
    if (step === ".." && steps.length > 0 && steps.at(-1) !== "..") steps.pop();
    else if (step !== "" && step !== ".") steps.push(step);
  }
  return steps.join("/");
}

function relativeTo(folder: string, path: string): string {
  const [from, to] = [folder, path].map((each) => each.split("/").filter(Boolean));
  let shared = 0;
  while (shared < from.length && from[shared] === to[shared]) shared++;
  return [...(shared === from.length ? ["."] : from.slice(shared).map(() => "..")), ...to.slice(shared)].join("/");
}

/** Finds modules as the compiler does, and declarations as TypeScript does. */
function finderOf(paths: readonly string[]): Find {
  const [exact, loose] = [new Set(paths), new Map(paths.map((path) => [path.toLowerCase(), path]))];
  return (path) => {
    const candidates = [...candidatesFor(path), `${path}.d.ts`];
    return (
      candidates.find((each) => exact.has(each)) ??
      candidates.map((each) => loose.get(each.toLowerCase())).find(Boolean)
    );
  };
}

/** Ways to write an import of `target` in the manner that `stated` meant `found`, the closest first. */
function spellings(stated: string, found: string, target: string): string[] {
  const [bare, lowerCase] = [target.replace(/(\.d)?\.[^./]+$/, ""), stated.toLowerCase()];
  if (lowerCase === found.toLowerCase()) return [];
  if (/\.[cm]?js$/.test(stated)) return [target.replace(/\.([cm]?)ts$/, ".$1js")];
  return found.toLowerCase().startsWith(`${lowerCase}.`) ? [bare] : [bare.replace(/(^|\/)index$/, ""), bare];
}

/** Calls `change` for the text of each relative import and URL, and puts in what it returns. */
function withPaths(code: string, change: (path: string, isUrl: boolean) => string): string {
  let [before, end] = ["", 0];
  return code.replace(TOKENS, (token: string, comment: string | undefined, literal: string | undefined, at: number) => {
    before = (before + code.slice(end, at)).replace(/\s+/g, " ").slice(-CONTEXT_LENGTH);
    end = at + token.length;
    if (comment !== undefined) return token;
    const isUrl = BEFORE_URL.test(before) && AFTER_URL.test(code.slice(end, end + 200));
    const isImport = BEFORE_IMPORT.test(before);
    before = '""';
    const [quote, text] = [token[0], token.slice(1, -1).replaceAll(`\\${token[0]}`, token[0])];
    const isPlain = literal !== undefined && token.endsWith(quote) && !/\\|\$\{/.test(text);
    if (!isPlain || !(isUrl ? /^[^/:?#][^:?#]*$/.test(text) : isImport && RELATIVE.test(text))) return token;
    const changed = change(text, isUrl);
    return changed === text ? token : quote + changed.replaceAll(quote, `\\${quote}`) + quote;
  });
}

function decoded(url: string): string {
  try {
    return decodeURIComponent(url);
  } catch {
    return url;
  }
}

function followedManifest(files: FileMap, moves: Moves): Uint8Array | undefined {
  const bytes = files.get(MANIFEST_PATH);
  const stated = readStatedManifest(bytes).entry ?? (files.has(DEFAULT_ENTRY) ? DEFAULT_ENTRY : "main.js");
  const entry = [...moves].find(([from]) => from.toLowerCase() === stated.toLowerCase())?.[1];
  const isImplied = entry === DEFAULT_ENTRY && readStatedManifest(bytes).entry === undefined;
  return entry && !isImplied ? amendManifest(bytes, { entry }) : undefined;
}

/** The new bytes of the files that must change with these moves, by their new paths. `files` is from before. */
export function followImports(files: FileMap, moves: Moves): Map<string, Uint8Array> {
  const moved = (path: string): string => moves.get(path) ?? path;
  const [findBefore, findAfter] = [finderOf([...files.keys()]), finderOf([...files.keys()].map(moved))];

  function followImport(importer: string, specifier: string): string {
    const folder = folderOf(moved(importer));
    const [stated, now] = [joined(folderOf(importer), specifier), joined(folder, specifier)];
    const found = findBefore(stated);
    // One that finds nothing keeps its aim, unless this is the move that mends it.
    if (!found) return stated === now || findAfter(now) ? specifier : relativeTo(folder, stated);
    const target = moved(found);
    if (findAfter(now) === target) return specifier;
    return relativeTo(folder, spellings(stated, found, target).find((each) => findAfter(each) === target) ?? target);
  }

  function followUrl(importer: string, url: string): string {
    const [folder, target] = [folderOf(moved(importer)), moved(joined(folderOf(importer), decoded(url)))];
    if (joined(folder, decoded(url)) === target) return url;
    const relative = relativeTo(folder, target).replace(/[%#?\s]/g, encodeURIComponent);
    return (RELATIVE.test(url) ? relative : relative.replace(/^\.\//, "")) + (url.endsWith("/") ? "/" : "");
  }

  const edits = new Map<string, Uint8Array>();
  function note(path: string, make: () => Uint8Array | undefined): void {
    try {
      const bytes = make();
      if (bytes) edits.set(path, bytes);
    } catch (error) {
      // A file that cannot be read stops the cart already, and Problems says why.
      if (!(error instanceof FileError)) throw error;
    }
  }
  for (const [path, bytes] of files) {
    if (!isScript(path) || isPackageFile(path)) continue;
    note(moved(path), () => {
      const code = decodeText(bytes, path);
      const followed = withPaths(code, (text, isUrl) => (isUrl ? followUrl : followImport)(path, text));
      return followed === code ? undefined : encodeText(followed);
    });
  }
  if (!moves.has(MANIFEST_PATH)) note(MANIFEST_PATH, () => followedManifest(files, moves));
  return edits;
}
