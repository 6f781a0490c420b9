import type { ArgumentsOf } from "../../../../sdk/protocol/calls.ts";
import { SPRITE_FLIPX, SPRITE_FLIPY } from "../../../../sdk/protocol/constants.ts";
import type { CROWD_CALLS, TileArea } from "../../../../sdk/protocol/tables/crowd-calls.ts";
import { MisuseError } from "../../calls.ts";
import type { Painter } from "../drawing/painter.ts";
import type { DrawingParts } from "./crowd.ts";

type TileGrid = ArgumentsOf<typeof CROWD_CALLS.visibleTiles.parameters>;
type TileDraw = ArgumentsOf<(typeof CROWD_CALLS)["smTileMap.render"]["parameters"]>;

const NOTHING: TileArea = { column: 0, row: 0, columns: 0, rows: 0 };
/** In texels. It decides which of two equally near texels a pixel takes, and carts without cleanEdges keep that choice. */
const NEAREST_INSET = 1 / 64;

/** The first and the count of the columns, or rows, between the least and greatest distance from the map's edge. */
function rangeCovering(distances: readonly number[], tileSize: number, lines: number): [number, number] {
  const inTiles = distances.map((distance) => distance / tileSize);
  const first = Math.max(0, Math.floor(Math.min(...inTiles)));
  return [first, Math.min(lines, Math.ceil(Math.max(...inTiles))) - first];
}

/** The tiles that can fall on the target. In perspective, all of them. */
export function visibleTiles(painter: Painter, { x, y, width, height, ...all }: TileGrid): TileArea {
  const m = painter.matrix;
  if (!m) return NOTHING;
  if (m[3] !== 0 || m[7] !== 0 || m[8] !== 0 || m[9] !== 0 || m[11] !== 0) return { column: 0, row: 0, ...all };
  const determinant = m[0] * m[5] - m[1] * m[4];
  const corners = [-m[15], m[15]].flatMap((across) => [-m[15], m[15]].map((up) => [across - m[12], up - m[13]]));
  const xs = corners.map(([across, up]) => (across * m[5] - up * m[4]) / determinant - x);
  const ys = corners.map(([across, up]) => (up * m[0] - across * m[1]) / determinant - y);
  const [column, columns] = rangeCovering(xs, width, all.columns);
  const [row, rows] = rangeCovering(ys, height, all.rows);
  return columns > 0 && rows > 0 ? { column, row, columns, rows } : NOTHING;
}

export function drawTiles({ painter, textures }: DrawingParts, draw: TileDraw): void {
  const { x, y, z, width, height, columns, tileWidth, tileHeight, spacing, margin, color, blend } = draw;
  const sheet = textures.get(draw.texture);
  if (!painter.canDraw()) return;
  const { batcher } = painter;
  const [tiles, swapped] = [draw.tiles, draw.swapped].map(
    (bytes) => new Uint16Array(bytes.buffer, bytes.byteOffset, bytes.length >>> 1),
  );
  const fitting = (side: number, tile: number): number => Math.floor((side - 2 * margin + spacing) / (tile + spacing));
  const sheetColumns = fitting(sheet.width, tileWidth);
  const sheetTiles = sheetColumns * fitting(sheet.height, tileHeight);
  const inset = painter.state.nearest && !painter.cleanEdges ? NEAREST_INSET : 0;
  const halfU = (tileWidth / 2 - inset) / sheet.width;
  const halfV = (tileHeight / 2 - inset) / sheet.height;
  for (let index = 0; index < tiles.length; index++) {
    const tile = (tiles[index] & ~(SPRITE_FLIPX | SPRITE_FLIPY)) - 1;
    if (tile < 0) continue;
    const column = draw.column + (index % columns);
    const row = draw.row + Math.floor(index / columns);
    if (tile >= sheetTiles) {
      throw new MisuseError(`column ${column}, row ${row} has tile ${tile + 1}, but the sheet has only ${sheetTiles}`);
    }
    const u = (margin + (tile % sheetColumns) * (tileWidth + spacing) + tileWidth / 2) / sheet.width;
    const v = (margin + Math.floor(tile / sheetColumns) * (tileHeight + spacing) + tileHeight / 2) / sheet.height;
    const isSwapped = index < swapped.length && swapped[index] === tiles[index];
    const across = tiles[index] & (isSwapped ? SPRITE_FLIPY : SPRITE_FLIPX) ? -halfU : halfU;
    const down = tiles[index] & (isSwapped ? SPRITE_FLIPX : SPRITE_FLIPY) ? -halfV : halfV;
    // Swapping x and y trades the top right corner for the bottom left.
    const side = isSwapped ? -1 : 1;
    // Neighbours work out their shared edge by the same sum, so no seam opens between them.
    const left = x + column * width;
    const right = x + (column + 1) * width;
    const top = y + row * height;
    const bottom = y + (row + 1) * height;
    // With or without cleanEdges, a tile samples only its own texels.
    let at = batcher.reserve(4, sheet.source, blend, 4, "own");
    at = batcher.vertex(at, left, top, z, u - across, v - down, color);
    at = batcher.vertex(at, right, top, z, u + side * across, v - side * down, color);
    at = batcher.vertex(at, right, bottom, z, u + across, v + down, color);
    batcher.vertex(at, left, bottom, z, u - side * across, v + side * down, color);
  }
}
