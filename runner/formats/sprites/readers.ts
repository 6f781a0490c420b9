import { FileError } from "../../base/errors.ts";
import { JsonError } from "../documents/fields.ts";
import type { LinkedFiles } from "../documents/linked-files.ts";
import { startOf } from "../documents/start.ts";
import { asepriteImage, asepriteReel } from "./aseprite/reel.ts";
import { isBmFont, readBmFont } from "./bm-font.ts";
import { readJsonSheet } from "./json-sheet.ts";
import { isAseprite, type Sheet, type SpriteReaders } from "./kinds.ts";
import { sheetOf } from "./reel.ts";

export function readSheet(bytes: Uint8Array, name: string, files: LinkedFiles, layers?: readonly string[]): Sheet {
  if (isAseprite(bytes)) return sheetOf(asepriteReel(bytes, name, layers), name, files.warn);
  if (isBmFont(bytes)) throw new FileError(name, "this is a font. Load it with smBMFont");
  if (startOf(bytes)[0] === "<") {
    throw new FileError(name, 'XML and plist sheets are not supported. Export it as "JSON (Hash)" or "JSON (Array)"');
  }
  if (layers) throw new FileError(name, "only an .aseprite file has layers to choose from");
  try {
    return sheetOf(readJsonSheet(bytes, name, files), name, files.warn);
  } catch (error) {
    if (error instanceof JsonError) files.warn(`${error.file}: ${error.detail}`);
    throw error;
  }
}

/** The entry of the feature "sprites". */
export default function start(): SpriteReaders {
  return { asepriteImage, sheet: readSheet, font: readBmFont };
}
