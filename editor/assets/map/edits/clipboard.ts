// What was last copied, in any map. Tiles get the numbers that the map which they are pasted into has for them.

import { ConsoleError } from "../../../../runner/base/errors.ts";
import { quoted } from "../../../../runner/base/text.ts";
import { resolveLink } from "../../../../runner/formats/documents/linked-files.ts";
import { TILE_NUMBER } from "../../../../sdk/protocol/map-types.ts";
import type { Point } from "../../geometry.ts";
import type { EditedLayer, EditedTileset, MapDocument } from "../document/map-document.ts";
import { numberIn, type Part, textIn } from "../syntax/part.ts";
import { objectIds } from "./layers.ts";
import { moveObject, positionOf } from "./objects.ts";
import type { Stamp } from "./stamp.ts";
import { linkTo } from "./tilesets.ts";

export interface Clipping {
  readonly path: string;
  /** From the last to the first. */
  readonly tilesets: readonly { readonly identity: string; readonly name: string; readonly first: number }[];
  readonly stamp?: Stamp;
  readonly objects?: readonly Part[];
}

function identityOf(document: MapDocument, { path, model }: EditedTileset): string {
  return path === document.path ? `${model.name} ${model.columns}` : path;
}

export function clippingOf(document: MapDocument, content: Pick<Clipping, "stamp" | "objects">): Clipping {
  const tilesets = document.tilesets.map((tileset) => {
    const { name, first } = tileset.model;
    return { identity: identityOf(document, tileset), name, first };
  });
  const objects = content.objects?.map((part) => part.copy());
  return { path: document.path, tilesets: tilesets.sort((a, b) => b.first - a.first), ...content, objects };
}

function translator(document: MapDocument, { tilesets }: Clipping): (tile: number) => number {
  const firsts = tilesets.map(({ identity, first }) => {
    const alike = document.tilesets.filter((tileset) => identityOf(document, tileset) === identity);
    return (alike.find(({ model }) => model.first === first) ?? alike.at(0))?.model.first;
  });
  return (tile) => {
    const index = tilesets.findIndex(({ first }) => first <= (tile & TILE_NUMBER));
    if (index < 0) return 0;
    const first = firsts[index];
    if (first !== undefined) return tile - tilesets[index].first + first;
    throw new ConsoleError(`This map lacks the tileset ${quoted(tilesets[index].name)}. Add it, and paste again`);
  };
}

export function stampFrom(document: MapDocument, clipping: Clipping): Stamp | undefined {
  const { stamp } = clipping;
  return stamp && { ...stamp, cells: stamp.cells.map(translator(document, clipping)) };
}

/** Adds copies of the objects at the end of a layer. */
export function pasteObjects(document: MapDocument, layer: EditedLayer, clipping: Clipping, by: Point): void {
  const [translate, nextId] = [translator(document, clipping), objectIds(document)];
  for (const original of clipping.objects ?? []) {
    const part = original.copy();
    const [tile, template] = [numberIn(part, "gid"), textIn(part, "template")];
    layer.part.insert("objects", part);
    part.set("id", nextId());
    if (tile) part.set("gid", translate(tile));
    if (template) part.set("template", linkTo(document.path, resolveLink(clipping.path, template)));
    moveObject(part, positionOf(part), by);
  }
}
