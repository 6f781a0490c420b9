import { writeCells } from "../document/cell-text.ts";
import { type EditedLayer, layersIn, type MapDocument } from "../document/map-document.ts";
import { numberIn, type Part, textIn, type Values } from "../syntax/part.ts";

export type LayerType = "tilelayer" | "objectgroup" | "imagelayer" | "group";

const NAMES = { tilelayer: "tiles", objectgroup: "objects", imagelayer: "image", group: "group" };

/** Hands out IDs that none of `parts` has, and keeps the map's count of them. */
export function idSource(root: Part, key: "nextlayerid" | "nextobjectid", parts: readonly Part[]): () => number {
  let next = parts.reduce((most, part) => Math.max(most, numberIn(part, "id") + 1), numberIn(root, key, 1) || 1);
  return () => {
    root.set(key, next + 1);
    return next++;
  };
}

export function objectIds({ root, layers }: MapDocument): () => number {
  return idSource(
    root,
    "nextobjectid",
    layers.flatMap(({ part }) => part.list("objects")),
  );
}

function layerIds({ root, layers }: MapDocument): () => number {
  return idSource(
    root,
    "nextlayerid",
    layers.map(({ part }) => part),
  );
}

function freeName({ layers }: MapDocument, wanted: string): string {
  let name = wanted;
  for (let number = 2; layers.some(({ model }) => model.data.name === name); number++) name = `${wanted} ${number}`;
  return name;
}

function indexIn({ part, owner }: Pick<EditedLayer, "part" | "owner">): number {
  return owner.list("layers").indexOf(part);
}

/** Adds a layer in front of another, or inside it if that is a group. Its cells are encoded as the map's others are. */
export function addLayer(document: MapDocument, type: LayerType, near?: EditedLayer, more: Values = {}): Part {
  const { root, frame, layers } = document;
  const isInside = near?.model.data.kind === "group";
  const owner = isInside ? near.part : (near?.owner ?? root);
  const { w, h } = frame.statedSize;
  const size = type === "tilelayer" ? { width: w, height: h } : {};
  const values = { type, id: layerIds(document)(), name: freeName(document, NAMES[type]), ...size, ...more };
  const layer = owner.add("layers", values, near && !isInside ? indexIn(near) + 1 : undefined);
  if (type !== "tilelayer") return layer;
  const like = layers.find(({ cells }) => cells)?.part;
  const [encoding, compression] = like ? [textIn(like, "encoding"), textIn(like, "compression")] : ["csv", ""];
  layer.set("encoding", encoding);
  if (compression) layer.set("compression", compression);
  const text = frame.isInfinite ? undefined : writeCells(new Uint32Array(w * h), w, { encoding, compression });
  layer.writeCells(text, encoding);
  return layer;
}

export function duplicateLayer(document: MapDocument, layer: EditedLayer): Part {
  const copy = layer.part.copy();
  const [layerId, objectId] = [layerIds(document), objectIds(document)];
  copy.set("name", freeName(document, layer.model.data.name));
  for (const part of [copy, ...layersIn(copy).map((inner) => inner.part)]) {
    part.set("id", layerId());
    for (const object of part.list("objects")) object.set("id", objectId());
  }
  layer.owner.insert("layers", copy, indexIn(layer) + 1);
  return copy;
}

/** One step to the front (1) or to the back (-1), which leads into a group that is next, or out of its own at the end. */
export function moveLayer({ layers }: MapDocument, layer: EditedLayer, step: 1 | -1): void {
  const { part, owner, model } = layer;
  const index = indexIn(layer);
  const next: Part | undefined = owner.list("layers")[index + step];
  const group: EditedLayer | undefined = layers[model.parent];
  if (!next && !group) return;
  owner.remove("layers", part);
  if (next?.get("type") === "group") next.insert("layers", part, step > 0 ? 0 : undefined);
  else if (next) owner.insert("layers", part, index + step);
  else group?.owner.insert("layers", part, indexIn(group) + (step > 0 ? 1 : 0));
}
