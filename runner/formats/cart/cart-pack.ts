import { FileError } from "../../base/errors.ts";
import { hashFiles, hashTexts } from "../../base/hash.ts";
import { LIMITS } from "../../base/limits.ts";
import { type FileMap, memberPath, sortedFiles } from "../../base/paths.ts";
import { decodeStrictly, encodeText } from "../../base/text.ts";
import { packFiles, readPack, writePack } from "../archive/dtp.ts";
import { isGzip } from "../archive/inflate.ts";
import { isPackageFile, isSource } from "./cart-paths.ts";

// What a packed cart holds besides its author's files. Another release's program has another folder, and is ignored.
const CODE = ".smelt/v1/program.js";
const MAP = ".smelt/v1/program.map";
const STAMP = ".smelt/v1/sources.sha256";
const PACKAGES = ".smelt/v1/packages-";

/** A cart's modules as one ES module, with its source map. */
export interface Program {
  readonly code: string;
  readonly map: string;
}

function stampOf(files: FileMap, entry: string, { code, map }: Program): string {
  return hashTexts([entry, hashFiles(files, isSource), code, map]);
}

export function programFiles(files: FileMap, entry: string, program: Program): FileMap {
  const texts = [
    [CODE, program.code],
    [MAP, program.map],
    [STAMP, stampOf(files, entry, program)],
  ];
  return new Map(texts.map(([path, text]) => [path, encodeText(text)]));
}

/** The program in `stored`, unless it or the sources have changed since it was packed. */
export function freshProgram(stored: FileMap, files: FileMap, entry: string): Program | undefined {
  const [code, map, stamp] = [CODE, MAP, STAMP].map((path) => {
    const bytes = stored.get(path);
    return bytes && decodeStrictly(bytes);
  });
  if (code === undefined || map === undefined) return undefined;
  return stamp === stampOf(files, entry, { code, map }) ? { code, map } : undefined;
}

/** If there are too many files for one pack, moves those of npm packages into inner packs. */
export function foldPackages(files: FileMap): FileMap {
  if (files.size <= LIMITS.packFiles) return files;
  const all = [...sortedFiles(files)];
  const folded = new Map(all.filter(([path]) => !isPackageFile(path)));
  const packages = all.filter(([path]) => isPackageFile(path));
  for (let number = 1; packages.length > 0; number++) {
    folded.set(`${PACKAGES}${number}`, writePack(new Map(packages.splice(0, LIMITS.packFiles)), { gzip: false }));
  }
  return folded;
}

export function unfoldPackages(stored: FileMap, name: string): FileMap {
  const files = new Map([...stored].filter(([path]) => !path.startsWith(PACKAGES)));
  for (const [path, bytes] of stored) {
    if (!path.startsWith(PACKAGES)) continue;
    // Compressed inner packs would multiply the size limit.
    if (isGzip(bytes)) throw new FileError(name, `it is corrupt: ${path} is compressed`);
    for (const [inner, data] of packFiles(readPack(bytes, `${name}/${path}`)))
      files.set(memberPath(inner, name, files), data);
  }
  return files;
}
