import { featuresOfRun } from "../../../runner/console/features/cart-features.ts";
import { FeatureLoader } from "../../../runner/console/features/feature-loader.ts";
import { Machine } from "../../../runner/console/machine.ts";
import { DEFAULT_START, type Firmware } from "../../../runner/console/options.ts";
import { Timeline } from "../../../runner/console/timeline/timeline.ts";
import { cartFromFiles, type Program } from "../../../runner/formats/cart/cart.ts";
import { createDisplay } from "../../../runner/graphics/display.ts";
import { SkippingDisplay } from "../../../runner/graphics/skipping-display.ts";
import type { Side } from "./work.ts";

export interface SentCart {
  readonly files: readonly [string, readonly number[]][];
  readonly program: Program;
}

async function read(name: string): Promise<ArrayBuffer> {
  return (await fetch(`/firmware/${name}`)).arrayBuffer();
}

const features = new FeatureLoader({
  read: async (path) => new Uint8Array(await read(path)),
  run: async (path) => new Function(new TextDecoder().decode(await read(path)))(),
});

async function fetchFirmware(): Promise<Firmware> {
  return {
    quickjs: await WebAssembly.compile(await read("quickjs.wasm")),
    sdk: new TextDecoder().decode(await read("sdk.js")),
    defaultFont: new Uint8Array(await read("default-font.woff")),
  };
}

/** What the player's worker does in a frame: a recorded step, with keyframes for rewind, and then presenting. */
export async function consoleSide(
  { files, program }: SentCart,
  usesWebGl: boolean,
): Promise<Side & { quads(): number }> {
  const canvas = new OffscreenCanvas(1, 1);
  // A canvas that has a 2D context has no WebGL2 to give.
  if (!usesWebGl) canvas.getContext("2d", { alpha: false });
  const backend = new SkippingDisplay(createDisplay(canvas, { exactReads: false }));
  const cart = cartFromFiles(new Map(files.map(([path, bytes]) => [path, new Uint8Array(bytes)])), "bench");
  const machine = await Machine.create({
    firmware: await fetchFirmware(),
    cart,
    program,
    backend,
    start: DEFAULT_START,
    features: await features.load(featuresOfRun(cart, program, DEFAULT_START)),
    timeLimits: { frameMs: 60_000 },
  });
  machine.start();
  const timeline = new Timeline(machine);
  return {
    gl: canvas.getContext("webgl2"),
    frame(): void {
      timeline.step();
      backend.present(machine.screenSurface);
    },
    quads: () => machine.drawStats.quads,
  };
}
