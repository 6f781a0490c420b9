import { totalLength } from "../../base/bytes.ts";
import { crc32 } from "../../base/crc32.ts";
import { FileError } from "../../base/errors.ts";
import { hashFiles, hashTexts } from "../../base/hash.ts";
import { LIMITS, MIB } from "../../base/limits.ts";
import { type FileMap, findPath, memberPath, sortedFiles, type Warn } from "../../base/paths.ts";
import { quoted } from "../../base/text.ts";
import { type PackEntry, packFiles, readPack, writePack } from "../archive/dtp.ts";
import { isZip } from "../archive/zip.ts";
import { isExportedApp } from "../export/app.ts";
import { foldPackages, freshProgram, type Program, programFiles, unfoldPackages } from "./cart-pack.ts";
import { isClutter, isPackageFile, isScript, isTestFile } from "./cart-paths.ts";
import { readZippedProject } from "./cart-zip.ts";
import { FEATURES } from "./feature-table.ts";
import {
  DEFAULT_ENTRY,
  MANIFEST_PATH,
  type Manifest,
  readManifest,
  readStatedManifest,
  writeManifest,
} from "./manifest.ts";

export type { Program };

export interface Cart {
  /** The file or folder that it came from, for messages. */
  readonly name: string;
  /** The author's files, never the compiled ones. */
  readonly files: FileMap;
  /** Its `entry` is a path in `files`. */
  readonly manifest: Manifest;
  /** SHA-256 of the entry's path and all files but tests. */
  readonly hash: string;
  /** Present when the cart was packed with it and the sources have not changed since. */
  readonly program?: Program;
  /** What was forgiven on opening it. */
  readonly warnings?: readonly string[];
}

/** A sound pack or folder that holds no code. */
export class NotACartError extends FileError {
  override name = "NotACartError";

  constructor(
    file: string,
    readonly entries: readonly PackEntry[],
  ) {
    const paths = entries.slice(0, 12).map(({ path }) => path);
    const more = entries.length > paths.length ? ` and ${entries.length - paths.length} more` : "";
    super(
      file,
      `this is not a cart: it has no ${DEFAULT_ENTRY} or other code. It holds ${paths.join(", ") || "no files"}${more}`,
    );
  }
}

/** The author's files under clean paths, out of the one folder that a zip or a drop may wrap them in. */
function tidy(files: FileMap, name: string, entry: string | undefined): FileMap {
  const kept = new Map<string, Uint8Array>();
  for (const [stated, bytes] of files) {
    const path = memberPath(stated, name, kept);
    if (!isClutter(path)) kept.set(path, bytes);
  }
  if (kept.size > LIMITS.cartFiles) throw new FileError(name, `a cart has ${LIMITS.cartFiles} files at most`);
  if (totalLength(kept.values()) > LIMITS.packBytes) {
    throw new FileError(name, `its files are larger than the limit of ${LIMITS.packBytes / MIB} MiB`);
  }
  const paths = [...kept.keys()];
  const folder = paths[0]?.slice(0, paths[0].indexOf("/") + 1) ?? "";
  const wrapped = paths.every((path) => path.startsWith(folder)) && paths.some(isScript) && !(entry && kept.has(entry));
  return sortedFiles([...kept].map(([path, bytes]) => [wrapped ? path.slice(folder.length) : path, bytes]));
}

function findEntry(files: FileMap, name: string, stated: string | undefined, warn: Warn): string {
  const entry = stated
    ? findPath(files, stated, warn)
    : (findPath(files, DEFAULT_ENTRY, warn) ?? findPath(files, "main.js", warn));
  if (entry) return entry;
  if (stated) throw new FileError(name, `its entry, ${stated}, is missing`);
  const script = [...files.keys()].find((path) => isScript(path) && !isPackageFile(path) && !isTestFile(path));
  if (script) {
    throw new FileError(
      name,
      `it has no ${DEFAULT_ENTRY}. Add one, or name the entry in ${MANIFEST_PATH}: { "entry": "${script}" }`,
    );
  }
  throw new NotACartError(
    name,
    [...files].map(([path, bytes]) => ({ path, size: bytes.length, crc: crc32(bytes) })),
  );
}

function manifestBytes(files: FileMap, warn: Warn = () => {}): Uint8Array | undefined {
  return files.get(findPath(files, MANIFEST_PATH, warn) ?? MANIFEST_PATH);
}

function warnOfUnknownFeatures(listed: readonly string[], warn: Warn): void {
  const known = FEATURES.map(({ name }) => name);
  const unknown = listed.find((name) => !known.includes(name));
  if (unknown === undefined) return;
  warn(`${MANIFEST_PATH}: this console has no feature ${quoted(unknown)}. It has ${known.join(", ")}`);
}

/**
 * A cart with no id keeps its saves under its title and author. With no title either, a folder goes by its name, which
 * outlasts edits, and a pack by its contents, as two strangers may both call theirs game.dtp.
 */
function assemble(given: FileMap, name: string, knownBy: "name" | "contents", chosenEntry?: string): Cart {
  const warnings: string[] = [];
  const warn: Warn = (message) => void warnings.push(message);
  const files = tidy(given, name, chosenEntry);
  const json = manifestBytes(files, warn);
  const stated = readStatedManifest(json, warn);
  warnOfUnknownFeatures(stated.features ?? [], warn);
  const entry = findEntry(files, name, chosenEntry ?? stated.entry, warn);
  const hash = hashTexts([entry, hashFiles(files, (path) => !isTestFile(path))]);
  const identity = stated.title ? [stated.title, stated.author ?? ""] : [knownBy === "name" ? name : hash];
  const id = stated.id ?? `auto-${hashTexts(identity).slice(0, 24)}`;
  const title = name.replace(/^.*[\\/]|\.(dtp|zip|gz|ts|png)$/gi, "");
  return { name, files, hash, warnings, manifest: { ...readManifest(json, title), id, entry } };
}

/** A cart from loose files. `entry` overrides that of cart.json. */
export function cartFromFiles(files: FileMap, name: string, entry?: string): Cart {
  return assemble(files, name, "name", entry);
}

/** A file that cannot be unpacked does not stop the cart, unless it is its manifest or its entry. */
function openZip(bytes: Uint8Array, name: string): Cart {
  if (isExportedApp(bytes)) throw new FileError(name, "this is an exported game. Unzip it, and open its index.html");
  const { files, leftOut, warnings } = readZippedProject(bytes, name);
  const entry = readStatedManifest(manifestBytes(files)).entry ?? (files.has("main.js") ? "" : DEFAULT_ENTRY);
  const vital = [MANIFEST_PATH, entry.toLowerCase()];
  for (const [path, error] of leftOut) if (vital.includes(path.toLowerCase())) throw error;
  if (leftOut.size > 0 && ![...files.keys()].some(isScript)) throw [...leftOut.values()][0];
  const cart = assemble(files, name, "contents");
  return { ...cart, warnings: [...warnings, ...(cart.warnings ?? [])] };
}

/** Opens a .dtp, with or without gzip, a picture that carries one, or a .zip. The bytes say which, not the name. */
export function openCart(bytes: Uint8Array, name: string): Cart {
  if (isZip(bytes)) return openZip(bytes, name);
  const stored = unfoldPackages(packFiles(readPack(bytes, name)), name);
  const cart = assemble(stored, name, "contents");
  const program = freshProgram(stored, cart.files, cart.manifest.entry);
  return program ? { ...cart, program } : cart;
}

/** The cart less its tests: the same game with the same hash, smaller to ship. */
export function withoutTests(cart: Cart): Cart {
  const { files, manifest } = cart;
  return { ...cart, files: new Map([...files].filter(([path]) => !isTestFile(path) || path === manifest.entry)) };
}

/** An entry that was chosen from outside must be written down, or the pack would start elsewhere. */
function filesNamingEntry({ files, manifest: { entry } }: Cart): FileMap {
  const stated = readStatedManifest(manifestBytes(files));
  if ((stated.entry ?? DEFAULT_ENTRY).toLowerCase() === entry.toLowerCase()) return files;
  if (!stated.entry && entry === "main.js" && !files.has(DEFAULT_ENTRY)) return files;
  return new Map(files).set(MANIFEST_PATH, writeManifest({ ...stated, entry }));
}

/** A .dtp of the cart. Without a program it holds sources only, and the player compiles them. */
export function packCart(cart: Cart, program?: Program): Uint8Array<ArrayBuffer> {
  const files = filesNamingEntry(cart);
  const compiled = program ? programFiles(files, cart.manifest.entry, program) : [];
  return writePack(foldPackages(new Map([...files, ...compiled])), { gzip: true, name: cart.name });
}
