// The plain data that a cart gets from a Tiled or LDtk map.

import type { SMTEX } from "./handles.ts";

/** In a map's tile, this bit mirrors it from left to right. The four flags are Tiled's own. */
export const TILE_FLIPX = 0x80000000;
/** In a map's tile, this bit mirrors it from top to bottom. */
export const TILE_FLIPY = 0x40000000;
/** In a map's tile, this bit swaps x and y, before any mirroring. On a hexagonal map it turns the tile by 60 degrees. */
export const TILE_FLIPDIAGONAL = 0x20000000;
/** On a hexagonal map, this bit turns a tile by 120 degrees. */
export const TILE_TURN120 = 0x10000000;
/** `tile & TILE_NUMBER` is a map's tile without its flags. */
export const TILE_NUMBER = 0x0fffffff;

/** A point of a map, in pixels. */
export interface smMapPoint {
  /** From the left. */
  readonly x: number;
  /** From the top. */
  readonly y: number;
}

/** A custom property's value. A colour is 0xAARRGGBB, a file is its path in the cart, and a reference is an `id`. */
export type smMapValue = string | number | boolean | null | readonly smMapValue[] | smMapProperties;

/** Tiled's custom properties or LDtk's fields, by name. */
export interface smMapProperties {
  /** The value of the property with that name. */
  readonly [name: string]: smMapValue;
}

/** A picture of a map. Draw it with `new smEntity2D(sprite.tex, sprite.rect)`. */
export interface smMapSprite {
  /** The texture, which belongs to the map. */
  readonly tex: SMTEX;
  /** The part of it to show. */
  readonly rect: { x: number; y: number; w: number; h: number };
}

/** An outline, in pixels. If `points` is empty, it is upright and `x`, `y`, `width` and `height` are its box. */
export interface smMapShape {
  /** What it is. A box or an ellipse that a flip or an isometric grid slants becomes a polygon. */
  readonly shape: "rectangle" | "ellipse" | "capsule" | "point" | "polygon" | "polyline";
  /** Its top left corner, or the place of a point, polygon or polyline. */
  readonly x: number;
  /** See `x`. */
  readonly y: number;
  /** 0 for a point, polygon or polyline. */
  readonly width: number;
  /** 0 for a point, polygon or polyline. */
  readonly height: number;
  /** Radians clockwise about `x`, `y`. */
  readonly rotation: number;
  /** The corners of a polygon, a polyline or a turned shape. They are final: do not add `x`, `y` or `rotation`. */
  readonly points: readonly smMapPoint[];
}

/** One of a tile's collision shapes. */
export interface smMapTileShape extends smMapShape {
  /** Its name, or "". */
  readonly name: string;
  /** Its class, or "". */
  readonly type: string;
  /** Its custom properties. */
  readonly properties: smMapProperties;
}

/** What a tileset says of one tile. */
export interface smMapTile {
  /** The tileset's name. */
  readonly tileset: string;
  /** Its number within the tileset, from 0, as the editor shows it. */
  readonly index: number;
  /** Its class, or "". */
  readonly type: string;
  /** Its custom properties. From LDtk, `true` for each of its enum tags, and its custom text as `data`. */
  readonly properties: smMapProperties;
  /** Its collision shapes, flipped as the tile is, and measured from the top left of its cell. */
  readonly shapes: readonly smMapTileShape[];
  /** Its picture, unflipped; null if the image is missing. */
  readonly sprite: smMapSprite | null;
  /** The frames of an animated tile. */
  readonly animation: readonly { readonly tile: number; readonly ms: number }[];
}

/** A Tiled object or an LDtk entity. Its coordinates are the map's pixels, with its layer's offset added. */
export interface smMapObjectData extends smMapShape {
  /** Tiled's number for it, or LDtk's IID. Properties that refer to it hold this. */
  readonly id: number | string;
  /** Its name, or "". An entity's is its identifier. */
  readonly name: string;
  /** Its class, or else its tile's. An entity's is its identifier. */
  readonly type: string;
  /** The point that the editor places: an entity's pivot, or the bottom left of most tile objects. */
  readonly anchor: smMapPoint;
  /** Its custom properties, on top of those of its template and its tile. */
  readonly properties: smMapProperties;
  /** An entity's tags. */
  readonly tags: readonly string[];
  /** A tile object's tile, with its flags; otherwise 0. */
  readonly tile: number;
  /** A tile object's collision shapes, where it stands. */
  readonly shapes: readonly smMapTileShape[];
  /** The picture of a tile object or an entity, if it has one. */
  readonly sprite: smMapSprite | null;
  /** A text object's text and style, which the map does not draw; otherwise null. */
  readonly text: smMapText | null;
}

/** The content of a text object. */
export interface smMapText {
  /** The words. */
  readonly text: string;
  /** The font's family. */
  readonly font: string;
  /** The font's size, in pixels. */
  readonly size: number;
  /** As 0xAARRGGBB. */
  readonly color: number;
  /** Whether it is bold. */
  readonly bold: boolean;
  /** Whether it is italic. */
  readonly italic: boolean;
  /** Whether it wraps at the object's width. */
  readonly wrap: boolean;
  /** "left", "center", "right" or "justify". */
  readonly align: string;
  /** "top", "center" or "bottom". */
  readonly verticalAlign: string;
}

/** A level of an LDtk project. */
export interface smMapLevel {
  /** Its identifier. */
  readonly name: string;
  /** Its IID. */
  readonly id: string;
  /** The identifier of its world, in a project that has several. */
  readonly world: string;
  /** Its place in the world, in pixels. */
  readonly x: number;
  /** See `x`. */
  readonly y: number;
  /** Its floor: greater is higher. */
  readonly depth: number;
  /** In pixels. */
  readonly width: number;
  /** In pixels. */
  readonly height: number;
  /** The levels that touch it. `side` is "n", "e", "s" or "w", two of those, "<" (below), ">" (above) or "o" (overlapping). */
  readonly neighbours: readonly { readonly id: string; readonly side: string }[];
}

/** What does not change of a map. */
export interface smMapData {
  /** The shape of the grid. */
  readonly orientation: "orthogonal" | "isometric" | "staggered" | "hexagonal";
  /** The width in cells. */
  readonly columns: number;
  /** The height in cells. */
  readonly rows: number;
  /** A cell's width in pixels. */
  readonly tileWidth: number;
  /** A cell's height in pixels. */
  readonly tileHeight: number;
  /** In pixels. */
  readonly width: number;
  /** In pixels. */
  readonly height: number;
  /** How far an infinite map was moved, in pixels, to bring its top left to (0,0). */
  readonly origin: smMapPoint;
  /** As 0xAARRGGBB, or 0 for none. Pass it to `smClrscr`. */
  readonly backgroundColor: number;
  /** Its class, or "". */
  readonly type: string;
  /** Its custom properties, or its level's fields. */
  readonly properties: smMapProperties;
  /** The LDtk level that this is; null for Tiled. */
  readonly level: smMapLevel | null;
  /** All the levels of the LDtk project. */
  readonly levels: readonly smMapLevel[];
}

/** What does not change of a layer. */
export interface smMapLayerData {
  /** Its name. */
  readonly name: string;
  /** What it holds. An LDtk auto-layer is "tiles", and an int grid may have tiles too. */
  readonly kind: "tiles" | "intGrid" | "objects" | "image" | "group";
  /** Its class, or "". */
  readonly type: string;
  /** Its custom properties. */
  readonly properties: smMapProperties;
  /** The width in cells. */
  readonly columns: number;
  /** The height in cells. */
  readonly rows: number;
  /** A cell's width in pixels. LDtk's layers can differ. */
  readonly tileWidth: number;
  /** A cell's height in pixels. */
  readonly tileHeight: number;
  /** An int grid's values that have names, by name. */
  readonly valueNames: Readonly<Record<string, number>>;
}

/** How a layer is drawn. A cart may change these at any time, and a group's apply to all that is in it. */
export interface smMapLayerLook {
  /** Whether `map.render` draws it. */
  visible: boolean;
  /** From 0 to 1. */
  opacity: number;
  /** The tint, as 0xAARRGGBB. */
  color: number;
  /** `BLEND_*` flags. */
  blend: number;
  /** How far it is moved to the right, in pixels. */
  offsetX: number;
  /** How far it is moved down, in pixels. */
  offsetY: number;
  /** How fast it scrolls across: 1 with the map, and 0 not at all. */
  parallaxX: number;
  /** How fast it scrolls down. */
  parallaxY: number;
}
