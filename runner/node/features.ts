import { readFile } from "node:fs/promises";
import type { Features } from "../base/features.ts";
import { FeatureLoader, type FeatureSource } from "../console/features/feature-loader.ts";
import type { Feature } from "../formats/cart/feature-table.ts";
import { asFileError } from "./disk/file-errors.ts";
import { packagePath } from "./installation.ts";

/** Gets features from a folder that the build has written them to. */
export function folderSource(folder: string): FeatureSource {
  const read = (path: string): Promise<Uint8Array<ArrayBuffer>> =>
    readFile(`${folder}/${path}`).then(
      (bytes) => new Uint8Array(bytes),
      (error: unknown) => Promise.reject(asFileError(error, `${folder}/${path}`)),
    );
  // A function belongs to the realm that makes it, which under some test runners is not Node's main one.
  return { read, run: async (path) => new Function(new TextDecoder().decode(await read(path)))() };
}

const installed = folderSource(packagePath("dist/site/firmware"));
const loader = new FeatureLoader(installed);

/** One of the files of dist/site/firmware. */
export const readFirmware = installed.read;

export function loadFeatures(features: readonly Feature[]): Promise<Features> {
  return loader.load(features);
}
