import type { smMapPoint, smMapShape, smMapText } from "../../../../sdk/protocol/map-types.ts";
import { FileError } from "../../../base/errors.ts";
import type { Fields } from "../../documents/fields.ts";
import { type Affine, apply, chain, moving, turning } from "../affine.ts";
import type { Layout } from "../layouts.ts";
import type { MapLoad, MapObject, Piece } from "../model.ts";
import { transformShape } from "../shapes.ts";
import { placeInBox } from "../tilesets.ts";
import { colourOf } from "../values.ts";
import { readOutline, SHAPE_KEYS, turnAndMove } from "./outline.ts";
import { classOf, readProperties } from "./properties.ts";
import { type Sources, type Template, tileOf } from "./sources.ts";

export interface ObjectSetting {
  readonly load: MapLoad;
  readonly sources: Sources;
  readonly layout: Layout;
  /** From the file's coordinates to the layer's. */
  readonly projection: Affine;
}

interface Placed {
  readonly object: MapObject;
  readonly piece?: Piece;
  /** What a top-down layer sorts by. */
  readonly depth: number;
}

function readText(text: Fields): smMapText {
  return {
    text: text.text("text", ""),
    font: text.text("fontfamily", "sans-serif"),
    size: text.number("pixelsize", 16),
    color: colourOf(text, "color", 0xff000000),
    bold: text.flag("bold", false),
    italic: text.flag("italic", false),
    wrap: text.flag("wrap", false),
    align: text.text("halign", "left"),
    verticalAlign: text.text("valign", "top"),
  };
}

function withTemplate(instance: Fields, template: Template | undefined): Fields {
  if (!template) return instance;
  if (!SHAPE_KEYS.some((key) => instance.has(key))) return instance.over(template.object);
  const noShape = instance.inner(Object.fromEntries(SHAPE_KEYS.map((key) => [key, null])), "");
  return instance.over(noShape.over(template.object));
}

function readObject(setting: ObjectSetting, instance: Fields, owner: number, offset: smMapPoint): Placed {
  const { sources, layout, projection } = setting;
  const template = sources.templateOf(instance);
  const fields = withTemplate(instance, template);
  const tile = tileOf(instance) || (template?.tile ?? 0);
  const toMap = moving(offset.x, offset.y);
  const position = apply(projection, fields.number("x", 0), fields.number("y", 0));
  const text = fields.optionalChild("text");
  const common = {
    id: fields.whole("id", 0, 0, 2 ** 31),
    name: fields.name("name", ""),
    type: classOf(instance) || (template ? classOf(template.object) : ""),
    anchor: apply(toMap, position.x, position.y),
    properties: { ...template?.properties, ...readProperties(instance) },
    tags: [],
    tile,
    text: text ? readText(text) : null,
    visible: fields.flag("visible", true),
  };
  const depth = position.y;
  if (tile === 0) {
    const outline = transformShape(readOutline(fields, projection), toMap);
    return { object: { ...common, ...outline, shapes: [], picture: undefined }, depth };
  }

  const found = sources.tilesets.find(tile);
  if (!found) throw fields.error(`in an object, ${sources.tilesets.faultOf(tile) ?? "the tile is only flags"}`);
  const { picture, tileset } = found;
  if (picture instanceof FileError) throw picture;
  const [width, height] = [fields.number("width", 0) || picture.w, fields.number("height", 0) || picture.h];
  const { orientation } = layout.shape;
  const [anchorX, anchorY] = tileset.anchor ?? [orientation === "isometric" ? 0.5 : 0, 1];
  const [x, y] = [-anchorX * width, -anchorY * height];
  const degrees = fields.number("rotation", 0);
  const place = chain(moving(x, y), turning(degrees), moving(position.x, position.y));
  const fromPicture = chain(
    placeInBox(tile, tileset, picture, [width, height], orientation === "hexagonal"),
    place,
    toMap,
  );
  const box: smMapShape = { shape: "rectangle", x, y, width, height, rotation: 0, points: [] };
  const object: MapObject = {
    ...common,
    ...turnAndMove(box, degrees, common.anchor.x, common.anchor.y),
    type: common.type || found.type,
    properties: { ...found.properties, ...common.properties },
    shapes: found.shapes.map((shape) => transformShape(shape, fromPicture)),
    picture,
  };
  return { object, depth, piece: { tile, width, height, place, opacity: fields.number("opacity", 1), owner } };
}

/** `offset` is that of the layer and its groups. */
export function readObjects(
  setting: ObjectSetting,
  layer: Fields,
  offset: smMapPoint,
): { objects: MapObject[]; pieces: Piece[] } {
  const placed = layer.children("objects").map((instance, index) => {
    const read = readObject(setting, instance, index, offset);
    setting.load.data.weigh(read.object);
    return read;
  });
  const isTopDown = layer.choice("draworder", ["topdown", "index"], "topdown") === "topdown";
  const drawn = isTopDown ? placed.toSorted((a, b) => a.depth - b.depth) : placed;
  return { objects: placed.map(({ object }) => object), pieces: drawn.flatMap(({ piece }) => piece ?? []) };
}
