// Small files of the kinds that level and sprite editors write.

import { deflateSync } from "node:zlib";
import { LinkedFiles } from "../../runner/formats/documents/linked-files.ts";
import { decodeImage } from "../../runner/formats/image/decode.ts";
import { encodePng } from "../../runner/formats/image/encode.ts";
import { filesOf } from "./machine.ts";

export function pngOf(width, height, colourAt) {
  const data = new Uint8Array(width * height * 4).fill(255);
  for (let at = 0; at < width * height; at++) data.set(colourAt(at % width, Math.floor(at / width)), at * 4);
  return encodePng({ width, height, data });
}

/** Four tiles of 4 x 4 in a row. A pixel tells its tile, from 1, and its place in that. */
export const texel = (tile, x, y) => [tile * 50, x * 60, y * 60];
export const TILES_PNG = pngOf(16, 4, (x, y) => texel((x >> 2) + 1, x & 3, y));

export const tilesetXml = (inside = "") =>
  `<tileset name="set" tilewidth="4" tileheight="4"><image source="tiles.png"/>${inside}</tileset>`;

export function tmxOf(layers, attributes = {}) {
  const all = { orientation: "orthogonal", width: 3, height: 2, tilewidth: 4, tileheight: 4, ...attributes };
  const listed = Object.entries(all).map(([key, value]) => `${key}="${value}"`);
  return `<?xml version="1.0" encoding="UTF-8"?>\n<map ${listed.join(" ")}>\n<tileset firstgid="1" source="set.tsx"/>\n${layers}\n</map>\n`;
}

export const csvLayer = (tiles, attributes = 'name="ground"') =>
  `<layer ${attributes}><data encoding="csv">${tiles}</data></layer>`;

export const TILED_FILES = { "tiles.png": TILES_PNG, "set.tsx": tilesetXml() };

/** A project whose level "A" has an entity, an int grid with a stack of auto-tiles, and a bare int grid. */
export function ldtkOf(level = {}) {
  const grid = { __cWid: 3, __cHei: 2, __gridSize: 4, layerDefUid: 1 };
  const field = (__identifier, __type, __value) => ({ __identifier, __type, __value });
  const hero = {
    ...{ __identifier: "Hero", iid: "h", px: [6, 8], __pivot: [0.5, 1], width: 4, height: 6, __tags: ["actor"] },
    __tile: { tilesetUid: 7, x: 4, y: 0, w: 4, h: 4 },
    fieldInstances: [
      field("tint", "Color", "#102030"),
      field("friends", "Array<EntityRef>", [{ entityIid: "f" }, null]),
      field("goal", "Point", { cx: 1, cy: 2 }),
    ],
  };
  const autoLayerTiles = [
    { px: [0, 0], src: [0, 0], f: 0 },
    { px: [0, 0], src: [4, 0], f: 1, a: 0.5 },
    { px: [4, 0], src: [8, 0], f: 2 },
  ];
  const layerInstances = [
    { ...grid, __identifier: "Things", __type: "Entities", __pxTotalOffsetX: 10, entityInstances: [hero] },
    {
      ...grid,
      __identifier: "Walls",
      __type: "IntGrid",
      __tilesetDefUid: 7,
      intGridCsv: [1, 1, 0, 0, 0, 0],
      autoLayerTiles,
    },
    { ...grid, __identifier: "Bare", __type: "IntGrid", intGridCsv: [0, 0, 0, 0, 0, 1] },
  ];
  const tileset = { uid: 7, identifier: "Set", relPath: "tiles.png", tileGridSize: 4, pxWid: 16, pxHei: 4 };
  return JSON.stringify(
    {
      defs: {
        layers: [{ uid: 1, intGridValues: [{ value: 1, identifier: "wall", color: "#00FF00" }] }],
        tilesets: [
          { ...tileset, enumTags: [{ enumValueId: "Solid", tileIds: [2] }], customData: [{ tileId: 2, data: "x" }] },
        ],
      },
      levels: [
        { identifier: "A", iid: "a", pxWid: 12, pxHei: 8, __bgColor: "#000080", layerInstances, ...level },
        { identifier: "B", iid: "b", pxWid: 4, pxHei: 4, worldX: 12, externalRelPath: "world/B.ldtkl" },
      ],
    },
    null,
    1,
  );
}

export function linkedFilesOf(sources, warnings = []) {
  const files = filesOf(sources);
  return new LinkedFiles({ find: (path) => files.get(path), decodeImage, warn: (text) => warnings.push(text) });
}

/** Little-endian fields: each is bytes, or a size and its values. */
export function fields(...parts) {
  const bytesOf = ([size, ...values]) =>
    values.flatMap((value) => Array.from({ length: size }, (_, at) => value >> (8 * at)));
  return Buffer.concat(parts.map((part) => (Array.isArray(part) ? Buffer.from(bytesOf(part)) : part)));
}

const gap = (length) => Buffer.alloc(length);
const text = (words) => fields([2, Buffer.byteLength(words)], Buffer.from(words));
const sized = (body) => fields([4, body.length + 4], body);
const chunk = (type, ...parts) => sized(fields([2, type], ...parts));
const celStart = (layer, type, { x = 0, y = 0, opacity = 255, z = 0 }) =>
  fields([2, layer, x, y], [1, opacity], [2, type, z], gap(5));

/** The chunks of an Aseprite file, and `file`, which takes a list of them for each frame. */
export const ase = {
  layer: (name, { flags = 1, type = 0, depth = 0, blend = 0, opacity = 255 } = {}) =>
    chunk(0x2004, [2, flags, type, depth, 0, 0, blend], [1, opacity], gap(3), text(name), gap(4)),
  cel: (layer, width, height, pixels, place = {}) =>
    chunk(0x2005, celStart(layer, 2, place), [2, width, height], deflateSync(Buffer.from(pixels.flat()))),
  link: (layer, frame) => chunk(0x2005, celStart(layer, 1, {}), [2, frame]),
  tiles: (layer, width, height, tiles) =>
    chunk(
      0x2005,
      celStart(layer, 3, {}),
      [2, width, height, 32],
      [4, 0x1fffffff, 1 << 31, 1 << 30, 1 << 29],
      gap(10),
      deflateSync(fields([4, ...tiles])),
    ),
  tileset(side, count, pixels) {
    const data = deflateSync(Buffer.from(pixels.flat()));
    return chunk(0x2023, [4, 0, 6, count], [2, side, side], gap(16), text(""), [4, data.length], data);
  },
  tags: (...tags) =>
    chunk(
      0x2018,
      [2, tags.length],
      gap(8),
      ...tags.map(([name, from, to, direction, repeats]) =>
        fields([2, from, to], [1, direction], [2, repeats], gap(10), text(name)),
      ),
    ),
  slice: (name, ...keys) => chunk(0x2022, [4, keys.length, 2, 0], text(name), [4, ...keys.flat()]),
  file(width, height, frames, { flags = 1, ms = 100 } = {}) {
    const header = fields([2, 0xa5e0, frames.length, width, height, 32], [4, flags], gap(110));
    return sized(
      fields(
        header,
        ...frames.map((chunks, at) => sized(fields([2, 0xf1fa, chunks.length, ms * (at + 1), 0], gap(4), ...chunks))),
      ),
    );
  },
};

const CHARS = [
  { id: 65, x: 0, y: 0, width: 4, height: 4, xoffset: 1, yoffset: 2, xadvance: 6, page: 0, chnl: 15 },
  { id: 233, x: 4, y: 0, width: 4, height: 4, xoffset: 0, yoffset: 0, xadvance: 5, page: 0, chnl: 15 },
];
const RECORDS = [
  ["info", { face: "A b", unicode: 1 }],
  ["common", { lineHeight: 9 }],
  ["page", { id: 0, file: "tiles.png" }],
  ["chars", { count: 2 }],
  ...CHARS.map((char) => ["char", char]),
  ["kerning", { first: 65, second: 233, amount: -1 }],
];
const pairs = (values, write) =>
  Object.entries(values)
    .map(([key, value]) => `${key}=${write(value)}`)
    .join(" ");
const block = (type, body) => fields([1, type], [4, body.length], body);
const charBytes = (char, values = Object.values(char)) => fields([4, char.id], [2, ...values.slice(1, 8)], [1, 0, 15]);

/** One font of "A" and "é", on `TILES_PNG`, in each form. */
export const BM_FONTS = {
  text: RECORDS.map(([tag, values]) => `${tag} ${pairs(values, JSON.stringify)}\n`).join(""),
  xml: `<font>\n${RECORDS.map(([tag, values]) => `<${tag} ${pairs(values, (value) => `"${value}"`)} letter="""/>\n`).join("")}</font>`,
  binary: fields(
    Buffer.from("BMF\x03"),
    block(1, fields([2, 8], [1, 0x40], gap(12))),
    block(2, fields([2, 9], gap(13))),
    block(3, Buffer.from("tiles.png\0")),
    block(4, fields(...CHARS.map((char) => charBytes(char)))),
    block(5, fields([4, 65, 233], [2, -1])),
  ),
};

/** Frames of `TILES_PNG`: a plain one, and one that was trimmed to 2 x 3 and turned. */
export const SHEET = {
  frames: {
    "run_2.png": { frame: { x: 0, y: 0, w: 4, h: 4 }, pivot: { x: 0.5, y: 1 } },
    "run_1.png": {
      frame: { x: 4, y: 0, w: 2, h: 3 },
      rotated: true,
      spriteSourceSize: { x: 1, y: 2, w: 2, h: 3 },
      sourceSize: { w: 4, h: 6 },
    },
  },
  meta: { image: "tiles.png" },
};
