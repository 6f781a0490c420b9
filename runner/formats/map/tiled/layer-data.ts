import { decodeBase64 } from "../../../base/base64.ts";
import { FileError } from "../../../base/errors.ts";
import { encodeText, quoted } from "../../../base/text.ts";
import { gunzip } from "../../archive/inflate.ts";
import { unzlib } from "../../archive/zlib.ts";
import { unzstd } from "../../archive/zstd.ts";
import type { Allowance } from "../../documents/allowance.ts";
import { type Fields, MAX_MEASURE } from "../../documents/fields.ts";
import { MAP_LIMITS } from "../model.ts";
import type { Block } from "../tile-grid.ts";

const MAX_TILE = 0xffffffff;
const [SPACE, COMMA, ZERO] = [0x20, 0x2c, 0x30];
const TILE_ELEMENT = /\s*(?:<tile(?:\s+gid\s*=\s*["'](\d{1,10})["'])?\s*(?:\/>|>\s*<\/tile>)|(<!--[^>]*>))/y;

/** These fill `cells` as far as it goes, and give the number of tiles that there were. */
type CellReader = (source: Fields, cells: Uint32Array) => number;

function notATile(source: Fields, index: number, found: string): FileError {
  return source.error(`tile ${index + 1} of the layer is not a tile's number: ${quoted(found)}`);
}

const readList: CellReader = (source, cells) => {
  const list = source.list("data");
  for (let at = 0; at < list.length; at++) {
    const tile = list[at];
    if (typeof tile !== "number" || tile >>> 0 !== tile) {
      throw notATile(source, at, typeof tile === "object" ? "..." : String(tile));
    }
    cells[at] = tile;
  }
  return list.length;
};

const readCsv: CellReader = (source, cells) => {
  // Bytes are far quicker to go through than text. The last is a space, which ends any number.
  const text = encodeText(`${source.text("data")} `);
  let count = 0;
  let awaitsComma = false;
  for (let at = 0; at < text.length; ) {
    const code = text[at];
    if (code <= SPACE) at++;
    else if (code === COMMA && awaitsComma) {
      awaitsComma = false;
      at++;
    } else {
      const start = at;
      let tile = 0;
      for (let digit = code - ZERO; digit >= 0 && digit <= 9; digit = text[++at] - ZERO) {
        tile = tile * 10 + digit;
      }
      if (at === start || awaitsComma || tile > MAX_TILE)
        throw notATile(source, count, new TextDecoder().decode(text.subarray(start, start + 12)));
      cells[count++] = tile;
      awaitsComma = true;
    }
  }
  return count;
};

const readElements: CellReader = (source, cells) => {
  const text = source.text("data").trimEnd();
  let count = 0;
  for (let at = 0; at < text.length; at = TILE_ELEMENT.lastIndex) {
    TILE_ELEMENT.lastIndex = at;
    const found = TILE_ELEMENT.exec(text);
    const tile = Number(found?.[1] ?? 0);
    if (!found || tile > MAX_TILE) throw notATile(source, count, text.slice(at, at + 40).trim());
    if (!found[2]) cells[count++] = tile;
  }
  return count;
};

const UNPACKERS = { "": (bytes: Uint8Array) => bytes, zlib: unzlib, gzip: gunzipLayer, zstd: unzstd };

function gunzipLayer(bytes: Uint8Array, name: string, size: number): Uint8Array {
  // The limit's message is in whole MiB.
  return gunzip(bytes, name, Math.ceil((size + 1) / 2 ** 20) * 2 ** 20);
}

function base64Reader(layer: Fields): CellReader {
  const unpack = UNPACKERS[layer.choice("compression", ["", "zlib", "gzip", "zstd"], "")];
  return (source, cells) => {
    const packed = decodeBase64(source.text("data"));
    if (!packed) throw source.error("the layer's data is not base64");
    try {
      const bytes = unpack(packed, source.file, cells.byteLength);
      new Uint8Array(cells.buffer).set(bytes.subarray(0, cells.byteLength));
      return bytes.length / 4;
    } catch (error) {
      throw error instanceof FileError ? source.error(`the layer cannot be read: ${error.reason}`) : error;
    }
  };
}

function readerOf(layer: Fields, source: Fields): CellReader {
  if (typeof source.get("data") !== "string") return readList;
  const encoding = layer.choice("encoding", ["csv", "base64", "xml"]);
  return encoding === "base64" ? base64Reader(layer) : encoding === "csv" ? readCsv : readElements;
}

/** A tile layer's cells, in any encoding: one block, or one for each chunk of an infinite map. */
export function readBlocks(layer: Fields, map: Fields, allowance: Allowance): Block[] {
  const data = layer.get("data");
  const isBlank = data === undefined || (typeof data === "string" && data.trim() === "");
  if (isBlank && !layer.has("chunks") && map.flag("infinite", false)) return [];
  return (layer.has("chunks") ? layer.children("chunks") : [layer]).map((source) => {
    const [width, height] = ["width", "height"].map((key) => source.whole(key, map.whole(key, 0), 0, MAP_LIMITS.side));
    const [x, y] = ["x", "y"].map((key) => source.whole(key, 0, -MAX_MEASURE));
    allowance.spend(width * height);
    const cells = new Uint32Array(width * height);
    const count = readerOf(layer, source)(source, cells);
    if (count !== cells.length) {
      const found = count > cells.length ? "more" : `only ${Math.floor(count)}`;
      throw source.error(
        `the layer ${quoted(layer.name("name", ""))} needs ${width} x ${height} tiles, and has ${found}`,
      );
    }
    return { x, y, width, cells };
  });
}
