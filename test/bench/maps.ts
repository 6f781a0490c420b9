// A map of 1000 x 1000 cells and four full layers, against one with ten times the cells.

import { deflateSync } from "node:zlib";
import { MIB } from "../../runner/base/limits.ts";
import { encodeText } from "../../runner/base/text.ts";
import { cartFromFiles } from "../../runner/formats/cart/cart.ts";
import { encodePng } from "../../runner/formats/image/encode.ts";
import { blankImage } from "../../runner/formats/image/rgba-image.ts";
import { createHeadlessMachine } from "../../runner/node/headless.ts";
import { settledMemory } from "./memory.ts";
import { cpuMsOf, type Figures, interleave, ratioOf, requireDrawn, spreadOf } from "./sampling.ts";

const [SIDE, LARGE_SIDE, LAYERS, FRAMES] = [1000, 3162, 4, 10];
const SEEN = 40 * 30 * LAYERS;

const MAIN = `import { loadMap, smGetInterface } from "smelt";
const sm = smGetInterface(3);
sm.smVidMode(640, 480, true);
sm.smInit();
let map;
export function load(path) { map = loadMap(path); }
export function free() { map.free(); }
sm.smUpdateFunc(() => { sm.smRenderBegin2D(); sm.smClrscr(0); map.render(-8000, -8000); sm.smRenderEnd(); });
await sm.smMainLoop();`;

/** Any of 256 tiles, in runs of about four. */
function layerOf(side: number): Uint32Array {
  let [state, tile] = [1, 1];
  return new Uint32Array(side * side).map(() => {
    state = (Math.imul(state, 1_664_525) + 1_013_904_223) | 0;
    if (state >>> 30 === 0) tile = 1 + ((state >>> 16) & 255);
    return tile;
  });
}

export function mapOf(side: number, encoding: "csv" | "zlib" | "json", count = LAYERS): Uint8Array {
  const tiles = layerOf(side);
  if (encoding === "json") {
    const layers = new Array(count).fill(`{ "type": "tilelayer", "data": [${tiles.join(", ")}] }`);
    return encodeText(`{ "orientation": "orthogonal", "width": ${side}, "height": ${side}, "tilewidth": 16, "tileheight": 16,
      "tilesets": [{ "firstgid": 1, "source": "set.tsx" }], "layers": [${layers}] }`);
  }
  const data =
    encoding === "csv"
      ? `<data encoding="csv">${tiles}</data>`
      : `<data encoding="base64" compression="zlib">${deflateSync(tiles, { level: 1 }).toString("base64")}</data>`;
  return encodeText(`<map orientation="orthogonal" width="${side}" height="${side}" tilewidth="16" tileheight="16">
    <tileset firstgid="1" source="set.tsx"/>${`<layer>${data}</layer>`.repeat(count)}</map>`);
}

export function tilesetFiles(): [string, Uint8Array][] {
  const image = blankImage(256, 256);
  for (let at = 0; at < image.data.length; at++) image.data[at] = at % 4 === 3 ? 255 : (at >> 6) * (3 + (at % 4));
  return [
    ["tiles.png", encodePng(image)],
    ["set.tsx", encodeText('<tileset tilewidth="16" tileheight="16"><image source="tiles.png"/></tileset>')],
  ];
}

export async function benchMaps(): Promise<Figures> {
  const files = new Map([
    ["main.ts", encodeText(MAIN)],
    ...tilesetFiles(),
    ["csv.tmx", mapOf(SIDE, "csv")],
    ["json.tmj", mapOf(SIDE, "json")],
    ["zlib.tmx", mapOf(SIDE, "zlib")],
    ["large.tmx", mapOf(LARGE_SIDE, "zlib")],
  ]);
  const machine = await createHeadlessMachine(cartFromFiles(files, "maps"), { timeLimits: { frameMs: 600_000 } });
  machine.start();

  async function measure(path: string): Promise<{ loadMs: number; mib: number; frameMs: number }> {
    const before = (await settledMemory()).arrayBuffers;
    const loadMs = cpuMsOf(() => machine.callExport(["load"], [path]));
    const mib = ((await settledMemory()).arrayBuffers - before) / MIB;
    const framesMs = cpuMsOf(() => {
      for (let frame = 0; frame < FRAMES; frame++) machine.step();
    });
    requireDrawn(path, machine.drawStats.quads, SEEN);
    machine.callExport(["free"], []);
    return { loadMs, mib, frameMs: framesMs / FRAMES };
  }

  const sides = ["csv.tmx", "json.tmj", "zlib.tmx", "large.tmx"].map((path) => () => measure(path));
  const [csv, json, zlib, large] = await interleave(sides, { warmUp: 0, rounds: 3 });
  machine.dispose();
  const each = (samples: typeof csv, key: keyof (typeof csv)[number]): number[] => samples.map((sample) => sample[key]);
  return {
    mapCsvLoadMs: spreadOf(each(csv, "loadMs")),
    mapJsonLoadMs: spreadOf(each(json, "loadMs")),
    mapZlibLoadMs: spreadOf(each(zlib, "loadMs")),
    mapMib: spreadOf(each(zlib, "mib")),
    mapFrameMs: spreadOf(each(zlib, "frameMs")),
    mapTimeGrowth: ratioOf(each(large, "loadMs"), each(zlib, "loadMs")),
    mapMemoryGrowth: ratioOf(each(large, "mib"), each(zlib, "mib")),
    mapFrameGrowth: ratioOf(each(large, "frameMs"), each(zlib, "frameMs")),
  };
}
