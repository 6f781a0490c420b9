// Keeps maps and tilesets pointing at the same files when files move.

import { FileError } from "../../../runner/base/errors.ts";
import { type FileMap, findPath } from "../../../runner/base/paths.ts";
import { resolveLink } from "../../../runner/formats/documents/linked-files.ts";
import { isTiledMap, kindOf } from "../../project/file-kinds.ts";
import { layersIn } from "./document/map-document.ts";
import { linkTo } from "./edits/tilesets.ts";
import { type Part, textIn } from "./syntax/part.ts";
import { TiledFile } from "./syntax/tiled-file.ts";

/** Each part of a map or a tileset that may name a file, with the key of that name. */
function linksIn(root: Part): (readonly [Part, string])[] {
  const layers = layersIn(root).map(({ part }) => part);
  const tilesets = root.list("tilesets");
  const pictured = [root, ...tilesets].flatMap((tileset) => [tileset, ...tileset.list("tiles")]).concat(layers);
  const objects = layers.flatMap((layer) => layer.list("objects"));
  const properties = [...pictured, ...objects].flatMap((part) => part.list("properties"));
  const keyed = (parts: readonly Part[], key: string): (readonly [Part, string])[] => parts.map((part) => [part, key]);
  return [
    ...keyed(tilesets, "source"),
    ...keyed(pictured, "image"),
    ...keyed(objects, "template"),
    ...keyed(
      properties.filter((property) => property.get("type") === "file"),
      "value",
    ),
  ];
}

/** Undefined where a file cannot be read, or a link leads out of the cart. The map's own tab says so. */
function unlessFaulty<Result>(read: () => Result): Result | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof FileError) return undefined;
    throw error;
  }
}

/** The new bytes of the files that must change with these moves, by their new paths. `files` is from before. */
export function followMapLinks(files: FileMap, moves: ReadonlyMap<string, string>): Map<string, Uint8Array> {
  const edits = new Map<string, Uint8Array>();
  for (const [path, bytes] of files) {
    const isTiled = isTiledMap(path, bytes) || kindOf(path) === "tileset";
    const file = isTiled ? unlessFaulty(() => new TiledFile(path, bytes)) : undefined;
    const user = moves.get(path) ?? path;
    const changed = (file ? (unlessFaulty(() => linksIn(file.root)) ?? []) : []).filter(([part, key]) =>
      unlessFaulty(() => {
        const link = textIn(part, key);
        const stated = resolveLink(path, link);
        const target = moves.get(findPath(files, stated, () => {}) ?? stated) ?? stated;
        if (link === "" || unlessFaulty(() => resolveLink(user, link)) === target) return false;
        part.set(key, linkTo(user, target));
        return true;
      }),
    );
    if (file && changed.length > 0) edits.set(user, file.encode());
  }
  return edits;
}
