// Gives Tiled's XML files the shape of its JSON ones, so that one reader serves both.

import { FileError } from "../../../base/errors.ts";
import { Fields, readJson } from "../../documents/fields.ts";
import { startOf } from "../../documents/start.ts";
import { childNamed, childrenNamed, decodeXml, parseXml, type XmlElement } from "../../documents/xml.ts";

type Values = Record<string, unknown>;

const LAYER_TYPES = new Map(
  Object.entries({ layer: "tilelayer", objectgroup: "objectgroup", imagelayer: "imagelayer", group: "group" }),
);
const CHUNKS_FOLLOW = /\s*<chunk/y;

function property(element: XmlElement): Values {
  const { attributes, text } = element;
  if (attributes.type === "class") return { ...attributes, members: properties(element) };
  if (attributes.type === "list") return { ...attributes, value: childrenNamed(element, "item").map(property) };
  return { value: text, ...attributes };
}

function properties(owner: XmlElement): Values[] {
  return childrenNamed(owner, "properties").flatMap((list) => childrenNamed(list, "property").map(property));
}

function common(element: XmlElement): Values {
  return { ...element.attributes, properties: properties(element) };
}

function image(owner: XmlElement): Values {
  const element = childNamed(owner, "image");
  if (!element) return {};
  const { source, trans, width } = element.attributes;
  return { image: source, transparentcolor: trans, imagewidth: width, imagedata: childNamed(element, "data")?.text };
}

function points(element: XmlElement): Values[] {
  const { points: list = "", ...place } = element.attributes;
  const pairs = String(list).match(/\S+/g) ?? [];
  return pairs.map((pair) => {
    const comma = pair.indexOf(",");
    return { ...place, x: pair.slice(0, Math.max(0, comma)), y: pair.slice(comma + 1) };
  });
}

function object(element: XmlElement): Values {
  const values = common(element);
  for (const child of element.children) {
    const { name } = child;
    if (name === "polygon" || name === "polyline") values[name] = points(child);
    else if (name === "text") values.text = { ...child.attributes, text: child.text };
    else if (name === "ellipse" || name === "point" || name === "capsule") values[name] = true;
  }
  return values;
}

function layerData(data: XmlElement | undefined): Values {
  if (!data) return {};
  const chunks = childrenNamed(data, "chunk").map((chunk) => ({ ...chunk.attributes, data: chunk.text }));
  return { encoding: "xml", ...data.attributes, ...(chunks.length > 0 ? { chunks } : { data: data.text }) };
}

function layer(element: XmlElement): Values {
  return {
    ...common(element),
    ...image(element),
    ...layerData(childNamed(element, "data")),
    type: LAYER_TYPES.get(element.name),
    objects: childrenNamed(element, "object").map(object),
    layers: layers(element),
  };
}

function layers(owner: XmlElement): Values[] {
  return owner.children.filter(({ name }) => LAYER_TYPES.has(name)).map(layer);
}

function tile(element: XmlElement): Values {
  const shapes = childNamed(element, "objectgroup");
  const animation = childrenNamed(childNamed(element, "animation"), "frame").map((frame) => frame.attributes);
  return { ...common(element), ...image(element), objectgroup: shapes && layer(shapes), animation };
}

function tileset(element: XmlElement): Values {
  return {
    ...common(element),
    ...image(element),
    tileoffset: childNamed(element, "tileoffset")?.attributes,
    grid: childNamed(element, "grid")?.attributes,
    tiles: childrenNamed(element, "tile").map(tile),
  };
}

function document(root: XmlElement, file: string): Values {
  if (root.name === "tileset") return { ...tileset(root), type: "tileset" };
  const tilesets = childrenNamed(root, "tileset").map(tileset);
  if (root.name === "map") return { ...common(root), type: "map", tilesets, layers: layers(root) };
  if (root.name !== "template") throw new FileError(file, "this XML is not a Tiled map, tileset or template");
  return { type: "template", tileset: tilesets[0], object: childrenNamed(root, "object").map(object)[0] };
}

/** A layer may be millions of <tile> elements, which `readBlocks` scans as text. */
function holdsCells({ name, attributes }: XmlElement, source: string, at: number): boolean {
  CHUNKS_FOLLOW.lastIndex = at;
  return name === "chunk" || (name === "data" && !attributes.encoding && !CHUNKS_FOLLOW.test(source));
}

/** Reads a JSON file, or one of Tiled's XML files. */
export function readDocument(bytes: Uint8Array, file: string): Fields {
  const first = startOf(bytes)[0];
  if (first === "<") return new Fields(document(parseXml(decodeXml(bytes, file), file, holdsCells), file), file);
  if (first === "{" || bytes.length === 0) return readJson(bytes, file);
  throw new FileError(file, "this is neither XML nor JSON, so it is not one of Tiled's or LDtk's files");
}
