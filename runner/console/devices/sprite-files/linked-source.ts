import { FileError } from "../../../base/errors.ts";
import type { FileMap } from "../../../base/paths.ts";
import type { LinkedFiles } from "../../../formats/documents/linked-files.ts";
import { fingerprint } from "../../resources.ts";

/** Where a sheet or a font came from, so that its images can be found beside it and a live edit can read it again. */
export interface LinkedSource {
  readonly name: string;
  /** Only if they are not those of a file. */
  readonly bytes?: Uint8Array;
}

/** Bytes that a cart has copied have lost their name, and are then known by their content. */
export function sourceOf(bytes: Uint8Array, name: string, files: LinkedFiles, cartFiles: FileMap): LinkedSource {
  const wanted = fingerprint(bytes);
  const isSame = (other?: Uint8Array): boolean => other?.length === bytes.length && fingerprint(other) === wanted;
  try {
    if (isSame(files.find(name))) return { name };
  } catch (error) {
    if (!(error instanceof FileError)) throw error;
  }
  const twin = [...cartFiles].find(([, other]) => isSame(other));
  return twin ? { name: twin[0] } : { name, bytes };
}

export function bytesOfSource({ name, bytes }: LinkedSource, files: LinkedFiles): Uint8Array {
  return bytes ?? files.read(name);
}
