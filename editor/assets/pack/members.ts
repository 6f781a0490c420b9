import type { FileMap } from "../../../runner/base/paths.ts";
import { packFiles, readPack, writePack } from "../../../runner/formats/archive/dtp.ts";
import { isGzip } from "../../../runner/formats/archive/inflate.ts";

/** A pack with some files added or replaced. The others keep their bytes, and the pack its compression. */
export function withMembers(pack: Uint8Array, name: string, members: FileMap): Uint8Array {
  return writePack(new Map([...packFiles(readPack(pack, name)), ...members]), { gzip: isGzip(pack), name });
}
