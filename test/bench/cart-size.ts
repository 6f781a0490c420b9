// A cart of a usual size against one ten times as large. A ratio of 10 is growth in step with the size.

import { MIB } from "../../runner/base/limits.ts";
import type { FileMap } from "../../runner/base/paths.ts";
import { encodeText } from "../../runner/base/text.ts";
import { compileCart } from "../../runner/compile/bundle/compile.ts";
import { cartFromFiles, openCart, packCart } from "../../runner/formats/cart/cart.ts";
import { encodePng } from "../../runner/formats/image/encode.ts";
import { blankImage } from "../../runner/formats/image/rgba-image.ts";
import { wavHeader } from "../../runner/formats/sound/wav-encode.ts";
import { loadEsbuild } from "../../runner/node/esbuild.ts";
import { createHeadlessMachine } from "../../runner/node/headless.ts";
import { settledMemory } from "./memory.ts";
import { type Figures, interleave, ratioOf, spreadOf } from "./sampling.ts";

/** A usual cart has this many each of modules (250 lines), images (256 x 256) and sounds (a second). */
const USUAL_PARTS = 8;
const FUNCTIONS_PER_MODULE = 50;
const RATE = 44_100;

/** Bytes that compress about as well as art does. */
function fillWithRuns(bytes: Uint8Array, seed: number): Uint8Array {
  let state = seed + 1;
  for (let at = 0; at < bytes.length; at += 4) {
    state = Math.imul(state, 1_664_525) + 1_013_904_223;
    bytes.fill((state >>> 28) * 17, at, at + 4);
  }
  return bytes;
}

function moduleOf(part: number): string {
  const names = Array.from({ length: FUNCTIONS_PER_MODULE }, (_, index) => `step${part}_${index}`);
  const functions = names.map(
    (name, index) => `function ${name}(body: { x: number; speed: number }): number {
  if (body.x > ${part * 100 + index}) body.speed = -Math.abs(body.speed);
  body.x += body.speed / ${index + 1};
  return body.x;
}`,
  );
  return `${functions.join("\n")}\nexport default [${names.join(", ")}];`;
}

function filesOf(parts: number): FileMap {
  const numbers = Array.from({ length: parts }, (_, part) => part);
  const main = `import { smGetInterface } from "smelt";
${numbers.map((part) => `import part${part} from "./${part}.ts";`).join("\n")}
const sm = smGetInterface(3);
sm.smInit();
for (const [part, steps] of [${numbers.map((part) => `part${part}`).join(", ")}].entries()) {
  for (const step of steps) step({ x: part, speed: 1 });
  if (!sm.smTextureLoad(part + ".png") || !sm.smSFXLoad(part + ".wav")) throw new Error("A file did not load");
}`;
  const files = new Map([["main.ts", encodeText(main)]]);
  for (const part of numbers) {
    const image = blankImage(256, 256);
    fillWithRuns(image.data, part);
    const wav = fillWithRuns(new Uint8Array(44 + 2 * RATE), part);
    wav.set(wavHeader(RATE, RATE, 1));
    files.set(`${part}.ts`, encodeText(moduleOf(part)));
    files.set(`${part}.png`, encodePng(image)).set(`${part}.wav`, wav);
  }
  return files;
}

/** Takes a cart from its files to running, and gives the time of each stage and the memory that it leaves in use. */
async function measure(original: FileMap): Promise<Record<string, number>> {
  const found: Record<string, number> = {};
  const heldMib = async (): Promise<number> => {
    const { heapUsed, arrayBuffers } = await settledMemory();
    return (heapUsed + arrayBuffers) / MIB;
  };
  async function stage<T>(name: string, work: () => T | Promise<T>): Promise<T> {
    const [before, startedAt] = [await heldMib(), performance.now()];
    const result = await work();
    found[`${name}Ms`] = performance.now() - startedAt;
    found[`${name}Mib`] = (await heldMib()) - before;
    return result;
  }
  // Copies, as hashes are remembered by the identity of the bytes.
  const cart = cartFromFiles(new Map([...original].map(([path, bytes]) => [path, bytes.slice()])), "cart");
  const program = await stage("compile", async () => compileCart(await loadEsbuild(), cart));
  const pack = await stage("pack", () => packCart(cart, program));
  const opened = await stage("open", () => openCart(pack, "cart.dtp"));
  const machine = await stage("load", async () => {
    const made = await createHeadlessMachine(opened);
    made.start();
    return made;
  });
  found.sandboxMib = machine.sandboxBytes / MIB;
  machine.dispose();
  return found;
}

/** For each stage, the usual cart's figure and how many times that the large cart's is. */
export async function benchCartSize(): Promise<Figures> {
  const sides = [USUAL_PARTS, 10 * USUAL_PARTS].map(filesOf).map((files) => () => measure(files));
  const [usual, large] = await interleave(sides, { warmUp: 1, rounds: 5 });
  const figures: Figures = {};
  for (const name of Object.keys(usual[0])) {
    const [ofUsual, ofLarge] = [usual, large].map((samples) => samples.map((sample) => sample[name]));
    figures[name] = spreadOf(ofUsual);
    figures[name.replace(/Ms$/, "TimeGrowth").replace(/Mib$/, "MemoryGrowth")] = ratioOf(ofLarge, ofUsual);
  }
  return figures;
}
