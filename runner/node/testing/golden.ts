import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { decodeImage } from "../../formats/image/decode.ts";
import { encodePng } from "../../formats/image/encode.ts";
import type { RgbaImage } from "../../formats/image/rgba-image.ts";
import { compareImages } from "./image-difference.ts";

export interface GoldenOptions {
  /** How far a channel may be off, from 0 (the default) to 255. */
  readonly tolerance?: number;
  /** How many pixels may be off by more than that; none by default. */
  readonly maxDifferentPixels?: number;
}

/** Which golden images may be written: all that differ, only missing ones, or none. */
export type UpdateMode = "all" | "new" | "none";

function writeImage(path: string, image: RgbaImage): void {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, encodePng(image));
}

/** Returns what is wrong, if `actual` is not like the PNG file at `path` and `mode` does not allow writing that. */
export function checkGolden(
  actual: RgbaImage,
  path: string,
  mode: UpdateMode,
  options: GoldenOptions,
): string | undefined {
  const [actualPath, diffPath] = ["actual", "diff"].map((kind) => path.replace(/\.png$/i, `.${kind}.png`));
  for (const stale of [actualPath, diffPath]) rmSync(stale, { force: true });
  if (!existsSync(path)) {
    writeImage(mode === "none" ? actualPath : path, actual);
    return mode === "none"
      ? `${path} does not exist. Run vitest with -u to write it.\nActual: ${actualPath}`
      : undefined;
  }
  const expected = decodeImage(readFileSync(path), path);
  const { pixels, image } = compareImages(actual, expected, options.tolerance ?? 0);
  const isSameSize = actual.width === expected.width && actual.height === expected.height;
  if (isSameSize && pixels <= (options.maxDifferentPixels ?? 0)) return undefined;
  if (mode === "all") {
    writeImage(path, actual);
    return undefined;
  }
  writeImage(actualPath, actual);
  writeImage(diffPath, image);
  const problem = isSameSize
    ? `${pixels} of ${actual.width * actual.height} pixels differ from ${path}`
    : `The screen is ${actual.width} x ${actual.height}, but ${path} is ${expected.width} x ${expected.height}`;
  return `${problem}. If that is intended, run vitest with -u.\nActual: ${actualPath}\nDiff:   ${diffPath}`;
}
