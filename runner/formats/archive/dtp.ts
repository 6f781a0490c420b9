import { gzipSync } from "fflate";
import { joinBytes, totalLength, viewOf } from "../../base/bytes.ts";
import { crc32 } from "../../base/crc32.ts";
import { FileError } from "../../base/errors.ts";
import { LIMITS, MIB } from "../../base/limits.ts";
import { comparePaths, type FileMap, memberPath, normalisePackName, sortedFiles } from "../../base/paths.ts";
import { decodeStrictly, encodeText, hasSignature } from "../../base/text.ts";
import { gunzip, gunzipStart, isGzip } from "./inflate.ts";
import { isPackPicture, packInPicture } from "./pack-picture.ts";

const MAGIC = "DTP";
const HEADER_BYTES = 4;
const FIELD_BYTES = 12;
const MAX_PATH_BYTES = 255;
const SIZE_LIMIT = `the limit of ${LIMITS.packBytes / MIB} MiB`;

/** About what the host keeps for one file of a pack, besides its contents. */
export const ENTRY_BYTES = 512;

export interface PackEntry {
  readonly path: string;
  readonly size: number;
  readonly crc: number;
}

/** A .dtp or .anm whose table is sound. */
export interface Pack {
  readonly name: string;
  /** The memory that it holds: its size without gzip, and its table. */
  readonly byteLength: number;
  /** In byte order of their paths, which are normalised, and may lead out of a folder. */
  readonly entries: readonly PackEntry[];
  /** Checks the file's CRC. The result is a view into the pack: don't change it. */
  read(path: string): Uint8Array;
}

interface StoredFile {
  readonly crc: number;
  readonly bytes: Uint8Array;
}

/** Whether the bytes start as a pack does, with or without gzip, or are a picture that carries one. */
export function isPack(bytes: Uint8Array): boolean {
  if (isPackPicture(bytes)) return true;
  try {
    return hasSignature(isGzip(bytes) ? gunzipStart(bytes, "", MAGIC.length) : bytes, MAGIC);
  } catch (error) {
    if (error instanceof FileError) return false;
    throw error;
  }
}

function readTable(data: Uint8Array, name: string): Map<string, StoredFile> {
  const view = viewOf(data);
  const files = new Map<string, StoredFile>();
  const truncated = (): FileError => new FileError(name, "it is truncated: its table of files ends early");
  if (data.length < HEADER_BYTES) throw truncated();
  let at = HEADER_BYTES;
  for (let index = 0; index < data[MAGIC.length]; index++) {
    const fields = at + 1 + (data[at] ?? 0);
    if (fields + FIELD_BYTES > data.length) throw truncated();
    const stated = decodeStrictly(data.subarray(at + 1, fields));
    if (stated === undefined) throw new FileError(name, `the path of its file number ${index + 1} is not UTF-8`);
    const path = memberPath(stated, name, files, normalisePackName);
    const [size, offset, crc] = [0, 4, 8].map((field) => view.getUint32(fields + field));
    if (offset + size > data.length) {
      throw new FileError(name, `it is truncated or corrupt: ${path} ends at byte ${offset + size} of ${data.length}`);
    }
    files.set(path, { crc, bytes: new Uint8Array(data.buffer, data.byteOffset + offset, size) });
    at = fields + FIELD_BYTES;
  }
  // Files that overlap would let a small pack unpack to a large one.
  if (at + totalLength([...files.values()].map((file) => file.bytes)) > data.length) {
    throw new FileError(name, "it is corrupt: its files overlap");
  }
  return files;
}

const RECOMPRESSED = "Sites that recompress a cart's picture drop the cart, so get the original PNG";
const MISTAKEN_FOR_PACKS: readonly (readonly [start: string, cause: string, at?: number])[] = [
  ["PK", "it is a zip. Unzip it, or make a pack of it with smelt pack"],
  ["7z\xbc", "it is a 7-Zip archive. Unpack it, and open the folder"],
  ["Rar!", "it is a RAR archive. Unpack it, and open the folder"],
  ["\xfd7zXZ", "it is an XZ archive. Unpack it, and open the folder"],
  ["ustar", "it is a tar archive. Unpack it, and open the folder", 257],
  ["\x89PNG", `it is a picture with no cart in it. ${RECOMPRESSED}`],
  ["\xff\xd8\xff", `it is a JPEG. ${RECOMPRESSED}`],
  ["WEBP", `it is a WebP. ${RECOMPRESSED}`, 8],
  ["MThd", "it is a MIDI file, which smelt render, run and play take"],
  ["<", "it is a web page. An exported game opens in a browser"],
  ["{", "it is JSON. A cart is the whole folder that holds its cart.json"],
];

/** The size of the record with which a zip ends, if it has no comment. */
const ZIP_END_BYTES = 22;

function whatElse(data: Uint8Array): string {
  const cause = MISTAKEN_FOR_PACKS.find(([start, , at]) => hasSignature(data, start, at))?.[1];
  if (cause) return cause;
  return hasSignature(data, "PK\x05\x06", data.length - ZIP_END_BYTES)
    ? "it is the end of a split zip, or a zip that unpacks itself. Unzip it, and open the folder"
    : `it does not start with "${MAGIC}"`;
}

export function readPack(file: Uint8Array, name: string): Pack {
  if (file.length === 0) throw new FileError(name, "the file is empty");
  const bytes = packInPicture(file, name) ?? file;
  const data = isGzip(bytes) ? gunzip(bytes, name, LIMITS.packBytes) : bytes;
  if (!hasSignature(data, MAGIC)) throw new FileError(name, `this is not a pack: ${whatElse(data)}`);
  if (data.length > LIMITS.packBytes) throw new FileError(name, `it is larger than ${SIZE_LIMIT}`);
  const files = readTable(data, name);
  const entries = [...files].map(([path, file]) => ({ path, size: file.bytes.length, crc: file.crc }));
  return {
    name,
    // Without gzip, the files are views that keep the whole picture alive.
    byteLength: (data === bytes ? file : data).length + entries.length * ENTRY_BYTES,
    entries: entries.sort((a, b) => comparePaths(a.path, b.path)),
    read(path: string): Uint8Array {
      const file = files.get(normalisePackName(path));
      if (!file) throw new FileError(name, `it has no file ${path}`);
      if (crc32(file.bytes) !== file.crc) throw new FileError(name, `it is corrupt: the CRC of ${path} does not match`);
      return file.bytes;
    },
  };
}

export function packFiles(pack: Pack): FileMap {
  return new Map(pack.entries.map(({ path }) => [path, pack.read(path)]));
}

function tableRow(path: Uint8Array, bytes: Uint8Array, offset: number): Uint8Array {
  const row = joinBytes([Uint8Array.of(path.length), path, new Uint8Array(FIELD_BYTES)]);
  const fields = viewOf(row.subarray(-FIELD_BYTES));
  fields.setUint32(0, bytes.length);
  fields.setUint32(4, offset);
  fields.setUint32(8, crc32(bytes));
  return row;
}

function encodePath(path: string): Uint8Array {
  const bytes = encodeText(path);
  if (bytes.length > MAX_PATH_BYTES) throw new FileError(path, `a path in a pack has ${MAX_PATH_BYTES} bytes at most`);
  return bytes;
}

/** The same files give the same bytes, whatever their order. `name` is for messages. */
export function writePack(
  files: FileMap,
  { gzip, name = "the pack" }: { gzip: boolean; name?: string },
): Uint8Array<ArrayBuffer> {
  if (files.size > LIMITS.packFiles) {
    throw new FileError(
      name,
      `a pack holds ${LIMITS.packFiles} files at most, and this needs ${files.size}. Put some into a pack of their own, such as an .anm`,
    );
  }
  const clean = new Map<string, Uint8Array>();
  for (const [path, bytes] of files) clean.set(memberPath(path, name, clean, normalisePackName), bytes);
  const sorted = sortedFiles(clean);
  const paths = [...sorted.keys()].map(encodePath);
  const contents = [...sorted.values()];
  let offset = HEADER_BYTES + totalLength(paths) + paths.length * (1 + FIELD_BYTES);
  const table = contents.map((bytes, index) => {
    offset += bytes.length;
    return tableRow(paths[index], bytes, offset - bytes.length);
  });
  if (offset > LIMITS.packBytes) throw new FileError(name, `its files are larger than ${SIZE_LIMIT}`);
  const data = joinBytes([encodeText(MAGIC), Uint8Array.of(paths.length), ...table, ...contents]);
  return gzip ? gzipSync(data, { level: 9, mtime: 0 }) : data;
}
