import { FileError } from "../base/errors.ts";
import { LIMITS, MIB } from "../base/limits.ts";
import type { FileMap } from "../base/paths.ts";
import { isClutter, isScript } from "../formats/cart/cart-paths.ts";
import type { OptionSettings } from "../formats/replay/replay-input.ts";

/** What the user dropped or chose: one file's bytes, or a folder's files. */
export interface Picked {
  readonly name: string;
  readonly source: Uint8Array | FileMap;
  /** The address that it was fetched from, if any. */
  readonly home?: string;
  /** For the cart's options. */
  readonly settings?: OptionSettings;
}

type Listing = [path: string, file: File][];

/** Far more than a cart can hold: a wrong folder must not be read to its end. */
const MAX_FILES = 5000;

/** A project folder's tools and history are no part of its cart. */
function isSkipped(name: string): boolean {
  return isClutter(name) || name === "node_modules";
}

async function listEntry(entry: FileSystemEntry, listing: Listing): Promise<void> {
  if (listing.length > MAX_FILES) return;
  if (isFile(entry)) listing.push([entry.fullPath.slice(1), await new Promise<File>(entry.file.bind(entry))]);
  if (!isFolder(entry)) return;
  const reader = entry.createReader();
  const nextBatch = (): Promise<FileSystemEntry[]> => new Promise(reader.readEntries.bind(reader));
  for (let batch = await nextBatch(); batch.length > 0; batch = await nextBatch()) {
    for (const child of batch) if (!isSkipped(child.name)) await listEntry(child, listing);
  }
}

// Chromium has no classes of these names to test with.
function isFile(entry: FileSystemEntry): entry is FileSystemFileEntry {
  return entry.isFile;
}

function isFolder(entry: FileSystemEntry): entry is FileSystemDirectoryEntry {
  return entry.isDirectory;
}

async function readListing(listing: Listing): Promise<FileMap> {
  const [name] = listing[0]?.[0].split("/") ?? [];
  if (listing.length > MAX_FILES) throw new FileError(name, `it has over ${MAX_FILES} files`);
  if (listing.reduce((sum, [, file]) => sum + file.size, 0) > LIMITS.packBytes) {
    throw new FileError(name, `it is larger than ${LIMITS.packBytes / MIB} MiB`);
  }
  const files = new Map<string, Uint8Array>();
  for (const [path, file] of listing) files.set(path, new Uint8Array(await file.arrayBuffer()));
  return files;
}

/** The files of a file input, by their paths from what was chosen. */
export function readChosenFiles(files: Iterable<File>): Promise<FileMap> {
  const listing: Listing = [...files].map((file) => [file.webkitRelativePath || file.name, file]);
  return readListing(listing.filter(([path]) => !path.split("/").slice(1).some(isSkipped)));
}

/** The files of a drop, folders included, by their paths from what was dropped. Call it during the event. */
export async function readDroppedFiles({ items, files }: DataTransfer): Promise<FileMap> {
  const entries = [...items].flatMap((item) => item.webkitGetAsEntry() ?? []);
  if (!entries.some(isFolder)) return readChosenFiles(files);
  const listing: Listing = [];
  for (const entry of entries) await listEntry(entry, listing);
  return readListing(listing);
}

/** Takes one file as a pack, a lone source file as main.ts, and a lone folder as the cart's root. */
export function pickCart(files: FileMap): Picked {
  const [first = ["cart", new Uint8Array()]] = files;
  const [name] = first[0].split("/");
  if (files.size === 1 && name === first[0]) {
    return { name, source: isScript(name) ? new Map([["main.ts", first[1]]]) : first[1] };
  }
  if (files.size === 0 || ![...files.keys()].every((path) => path.startsWith(`${name}/`))) {
    return { name: "cart", source: files };
  }
  return { name, source: new Map([...files].map(([path, bytes]) => [path.slice(name.length + 1), bytes])) };
}
