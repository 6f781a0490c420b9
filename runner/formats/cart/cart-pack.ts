import { EARLY_USE, IMPORT_JSON } from "../../../sdk/protocol/language.ts";
import { FileError } from "../../base/errors.ts";
import { hashFiles, hashTexts } from "../../base/hash.ts";
import { LIMITS } from "../../base/limits.ts";
import { type FileMap, memberPath, sortedFiles } from "../../base/paths.ts";
import { decodeStrictly, encodeText } from "../../base/text.ts";
import { packFiles, readPack, writePack } from "../archive/dtp.ts";
import { isGzip } from "../archive/inflate.ts";
import { isPackageFile, isScript, isSource } from "./cart-paths.ts";

/** One version of the code that a packed cart holds besides its author's files. */
interface CodeFormat {
  /** A release ignores a folder that it does not know, and compiles the sources. */
  readonly folder: string;
  /** The files that the code goes stale with. */
  isSource(path: string): boolean;
}

const VERSION_1: CodeFormat = { folder: ".smelt/v1/", isSource: (path) => isScript(path) || /\.json$/i.test(path) };
/** For code that calls the globals of sdk/protocol/language.ts, which the first release lacks. */
const VERSION_2: CodeFormat = { folder: ".smelt/v2/", isSource };
const [CODE, MAP, STAMP] = ["program.js", "program.map", "sources.sha256"];
const PACKAGES = ".smelt/v1/packages-";

/** A cart's modules as one ES module, with its source map. */
export interface Program {
  readonly code: string;
  readonly map: string;
}

function stampOf(format: CodeFormat, files: FileMap, entry: string, { code, map }: Program): string {
  return hashTexts([entry, hashFiles(files, format.isSource), code, map]);
}

export function programFiles(files: FileMap, entry: string, program: Program): FileMap {
  const format = [IMPORT_JSON, EARLY_USE].some((name) => program.code.includes(name)) ? VERSION_2 : VERSION_1;
  const texts = [
    [CODE, program.code],
    [MAP, program.map],
    [STAMP, stampOf(format, files, entry, program)],
  ];
  return new Map(texts.map(([path, text]) => [format.folder + path, encodeText(text)]));
}

/** The program in `stored`, unless it or the sources have changed since it was packed. */
export function freshProgram(stored: FileMap, files: FileMap, entry: string): Program | undefined {
  const format = stored.has(VERSION_2.folder + CODE) ? VERSION_2 : VERSION_1;
  const [code, map, stamp] = [CODE, MAP, STAMP].map((path) => {
    const bytes = stored.get(format.folder + path);
    return bytes && decodeStrictly(bytes);
  });
  if (code === undefined || map === undefined) return undefined;
  return stamp === stampOf(format, files, entry, { code, map }) ? { code, map } : undefined;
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
