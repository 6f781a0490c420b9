import type { FileMap } from "../../../runner/base/paths.ts";
import { packFiles, readPack, writePack } from "../../../runner/formats/archive/dtp.ts";
import { isGzip } from "../../../runner/formats/archive/inflate.ts";
import { countOf } from "../../ui/format.ts";
import { notify } from "../../ui/notices.ts";
import type { ProjectAccess } from "../asset-view.ts";

/** A pack with some files added or replaced. The others keep their bytes, and the pack its compression. */
export function withMembers(pack: Uint8Array, name: string, members: FileMap): Uint8Array {
  return writePack(new Map([...packFiles(readPack(pack, name)), ...members]), { gzip: isGzip(pack), name });
}

/** Copies files out of a pack into the project, replacing none. */
export function extract(project: ProjectAccess, files: FileMap): void {
  // A name with a leading dot would be left out of the cart, and of a folder on disk. None may lead out of it.
  const visible = (path: string): string => path.replace(/^([a-z]:)?(\/|(\.\.\/)+)/i, "").replace(/(^|\/)\./g, "$1_");
  const paths = [...files].map(([path, bytes]) => project.create(visible(path), bytes.slice()));
  const what = paths.length === 1 ? paths[0] : countOf(paths.length, "file");
  notify("info", `Extracted ${what} into the project.`, { label: "Open", run: () => project.open(paths[0]) });
}
