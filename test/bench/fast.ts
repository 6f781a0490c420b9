import { transformSync } from "esbuild";
import { encodeText } from "../../runner/base/text.ts";
import { programOf } from "../../runner/compile/bundle/compile.ts";
import type { Machine } from "../../runner/console/machine.ts";
import { type Cart, cartFromFiles } from "../../runner/formats/cart/cart.ts";
import { loadEsbuild } from "../../runner/node/esbuild.ts";
import { createHeadlessMachine } from "../../runner/node/headless.ts";
import { loadCart, type TestCart } from "../../runner/node/testing/index.ts";
import { SMK_Z } from "../../sdk/protocol/keys.ts";
import { unpackValue } from "../../sdk/protocol/values.ts";
import { KERNELS, survivors } from "../support/inputs/workloads.ts";
import { AWKWARD } from "./awkward-code.ts";
import { inBenchPage } from "./browser.ts";
import { addConsole, race, timesOf } from "./drawing.ts";
import {
  cpuMsOf,
  type Figures,
  FRAME_BLOCK,
  frameRatio,
  frameTimes,
  interleave,
  ratioOf,
  type Spread,
  spreadOf,
} from "./sampling.ts";
import { ballLoop, ballPng, sceneOf, spriteSetUp } from "./scenes.ts";

const PATIENT = { timeLimits: { frameMs: 60_000, startMs: 60_000 } };
/** Each kernel is called this often in a sample, so that getting into the sandbox does not count. */
const CALLS = { interpreter: 1, others: 20 };
const ENEMIES = 1000;
/** Most compiling is done in these, and they get a figure of their own. */
const EARLY_FRAMES = 4 * FRAME_BLOCK;
const AWKWARD_ROUNDS = { early: 25, warm: 21 };
const SPRITES = 20_000;
const SPRITE_SIDE = 8;

function msOf(work: () => unknown): number {
  const start = performance.now();
  work();
  return performance.now() - start;
}

function geometricMean(values: readonly number[]): number {
  return values.reduce((product, value) => product * value, 1) ** (1 / values.length);
}

async function started(cart: Cart, fast?: "off"): Promise<Machine> {
  const machine = await createHeadlessMachine(cart, { ...PATIENT, fast });
  machine.start();
  return machine;
}

export async function benchFastKernels(): Promise<Figures> {
  const source = `${KERNELS}
    export const names = () => Object.keys(run);
    export const repeat = (name, times) => { for (let done = 0; done < times; done++) run[name](); };`;
  const cart = cartFromFiles(new Map([["main.ts", encodeText(source)]]), "kernels");
  const [fast, slow] = [await started(cart), await started(cart, "off")];
  const v8 = new Function(
    `${transformSync(source, { loader: "ts", format: "iife", globalName: "all" }).code} return all;`,
  )();
  const figures: Figures = {};
  const [gains, ratios]: number[][] = [[], []];
  for (const name of v8.names()) {
    const timeIn = (machine: Machine, calls: number): number =>
      msOf(() => machine.callExport(["repeat"], [name, calls])) / calls;
    const [fastMs, v8Ms, slowMs] = await interleave(
      [
        () => timeIn(fast, CALLS.others),
        () => msOf(() => v8.repeat(name, CALLS.others)) / CALLS.others,
        () => timeIn(slow, CALLS.interpreter),
      ],
      { warmUp: 5, rounds: 11 },
    );
    if (unpackValue(fast.callExport(["sum", name], [])) !== v8.sum[name]())
      throw new Error(`${name} gave another result`);
    gains.push(ratioOf(slowMs, fastMs).value);
    ratios.push(ratioOf(fastMs, v8Ms).value);
    Object.assign(figures, { [`${name}Gain`]: ratioOf(slowMs, fastMs), [`${name}VsV8`]: ratioOf(fastMs, v8Ms) });
  }
  return { fastVsInterpreter: geometricMean(gains), fastVsV8: geometricMean(ratios), ...figures };
}

/** What the directive costs where it cannot help. Processor time, since that also counts V8's compiling on other threads. */
export async function benchFastAwkward(): Promise<Figures> {
  const names = Object.keys(AWKWARD);
  const source = names.map((name) => `export const ${name} = (() => { "use fast"; ${AWKWARD[name]} })();`).join("\n");
  const cart = cartFromFiles(new Map([["main.ts", encodeText(source)]]), "awkward");
  const sides = [await started(cart), await started(cart, "off")];
  const { early, warm } = AWKWARD_ROUNDS;
  const ratios: Record<string, Spread> = {};
  const warmUps: number[] = [];
  for (const name of names) {
    const results: unknown[] = [];
    const [fastMs, slowMs] = await interleave(
      sides.map((machine, side) => () => cpuMsOf(() => (results[side] = unpackValue(machine.callExport([name], []))))),
      { warmUp: 0, rounds: early + warm },
    );
    if (results[0] !== results[1]) throw new Error(`${name} gave another result`);
    ratios[`${name}Cost`] = ratioOf(fastMs.slice(early), slowMs.slice(early));
    let behindMs = 0;
    warmUps.push(Math.max(0, ...fastMs.slice(0, early).map((ms, round) => (behindMs += ms - slowMs[round]))));
  }
  const [worst] = Object.values(ratios).sort((a, b) => b.value - a.value);
  return { fastWorstCost: worst, fastWarmUpMs: spreadOf(warmUps), ...ratios };
}

/** A frame in which the game is played. Z starts it, takes an upgrade, and starts it again after a death. */
function playedFrame(cart: TestCart): number {
  while (cart.call("scene") !== "play") {
    cart.tap(SMK_Z);
    cart.step(2);
  }
  return msOf(() => cart.step());
}

async function loadSurvivors(isFast: boolean): Promise<TestCart> {
  const files = survivors(ENEMIES, isFast);
  const main = `${new TextDecoder().decode(files.get("main.ts"))}\nexport function scene() { return state.scene; }`;
  return loadCart({ ...Object.fromEntries(files), "main.ts": main }, PATIENT);
}

/** From a compiled cart to the end of its first frame. */
async function startMs(cart: Cart): Promise<number> {
  const start = performance.now();
  const machine = await started(cart);
  machine.step();
  const ms = performance.now() - start;
  machine.dispose();
  return ms;
}

export async function benchFastSurvivors(): Promise<Figures> {
  const carts = [true, false].map((isFast) => cartFromFiles(survivors(ENEMIES, isFast), "survivors"));
  const compiled = await Promise.all(
    carts.map(async (cart) => ({ ...cart, program: await programOf(cart, loadEsbuild) })),
  );
  const [fastStarts, slowStarts] = await interleave(
    compiled.map((cart) => () => startMs(cart)),
    { warmUp: 1, rounds: 5 },
  );
  const sides = [await loadSurvivors(true), await loadSurvivors(false)];
  const [fast, slow] = await interleave(
    sides.map((cart) => () => playedFrame(cart)),
    { warmUp: 0, rounds: EARLY_FRAMES + 3 * FRAME_BLOCK },
  );
  const [fastState, slowState] = sides.map((cart) => JSON.stringify(cart.read("state")));
  if (fastState !== slowState) throw new Error("Survivors went another way with the directive");
  return {
    survivorsGain: frameRatio(slow.slice(EARLY_FRAMES), fast.slice(EARLY_FRAMES)),
    survivorsEarlyGain: frameRatio(slow.slice(0, EARLY_FRAMES), fast.slice(0, EARLY_FRAMES)),
    survivorsFastMs: frameTimes(fast.slice(EARLY_FRAMES)),
    survivorsInterpretedMs: frameTimes(slow.slice(EARLY_FRAMES)),
    survivorsStartAddedMs: spreadOf(fastStarts.map((ms, round) => ms - slowStarts[round])),
  };
}

export function benchFastSprites(): Promise<Figures> {
  const loop = ballLoop(SPRITES, "ball.own.render(ball.x, ball.y, ball.rotation);").replace(
    "frame() {",
    'frame() { "use fast";',
  );
  const setUp = `${spriteSetUp(SPRITE_SIDE)} ${loop} for (const ball of balls) ball.own = sprite.clone();`;
  return inBenchPage(ballPng(SPRITE_SIDE), async (page) => {
    await addConsole(page, "sprites", sceneOf(SPRITE_SIDE, setUp, "frame();"));
    await page.evaluate((count) => smeltBench.addPixiSprites(count, "/ball.png"), SPRITES);
    const [sprites, pixi] = await race(page, { sprites: SPRITES, pixi: SPRITES }, { warmUp: 120, cut: 120, whole: 1 });
    return {
      spritesVsPixi: frameRatio(sprites.submit, pixi.submit),
      ...timesOf("sprites", sprites),
      ...timesOf("pixiSprites", pixi),
    };
  });
}
