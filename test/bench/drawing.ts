import type { Page } from "playwright-core";
import { programOf } from "../../runner/compile/bundle/compile.ts";
import type { Cart } from "../../runner/formats/cart/cart.ts";
import { loadEsbuild } from "../../runner/node/esbuild.ts";
import { inBenchPage } from "./browser.ts";
import type { SentCart } from "./page/console-side.ts";
import type { FrameTimes } from "./page/main.ts";
import { type Figures, frameRatio, frameTimes, interleave, requireDrawn, spreadOf } from "./sampling.ts";
import { ballLoop, ballPng, sceneOf, spriteSetUp, steeredSwarmScene, swarmScene } from "./scenes.ts";

const BULLETS = 100_000;
const MANY_BULLETS = 1_000_000;
const BULLET_SIDE = 8;
const SPRITES = 2000;
const SPRITE_SIDE = 24;

interface Times {
  readonly submit: number[];
  readonly finished: number[];
}

export async function addConsole(page: Page, name: string, cart: Cart, usesWebGl = true): Promise<void> {
  const sent: SentCart = {
    files: [...cart.files].map(([path, bytes]) => [path, [...bytes]]),
    program: await programOf(cart, loadEsbuild),
  };
  await page.evaluate((args) => smeltBench.addConsole(...args), [name, sent, usesWebGl] as const);
}

/** How many frames each side runs: untimed, then with its draws cut short, then drawn in full. */
interface Schedule {
  readonly warmUp: number;
  readonly cut: number;
  readonly whole: number;
}

/** Times the sides, given by name with the sprites that each must draw. */
export async function race(page: Page, sprites: Record<string, number>, schedule: Schedule): Promise<Times[]> {
  const names = Object.keys(sprites);
  for (const name of names) await page.evaluate((args) => smeltBench.warmUp(...args), [name, schedule.warmUp] as const);
  const time = (isCut: boolean, warmUp: number, rounds: number): Promise<FrameTimes[][]> =>
    interleave(
      names.map((name) => () => page.evaluate((args) => smeltBench.time(...args), [name, isCut] as const)),
      { warmUp, rounds },
    );
  const [cut, whole] = [await time(true, 2, schedule.cut), await time(false, 1, schedule.whole)];
  for (const name of names) {
    requireDrawn(name, await page.evaluate((side) => smeltBench.countSprites(side), name), sprites[name]);
  }
  return names.map((_, side) => ({
    submit: cut[side].map(({ submitMs }) => submitMs),
    finished: whole[side].map(({ finishedMs }) => finishedMs),
  }));
}

export function timesOf(name: string, { submit, finished }: Times): Figures {
  return { [`${name}SubmitMs`]: frameTimes(submit), [`${name}FinishedMs`]: spreadOf(finished) };
}

export function benchSwarm(): Promise<Figures> {
  return inBenchPage(ballPng(BULLET_SIDE), async (page) => {
    await addConsole(page, "swarm", swarmScene(BULLETS, BULLET_SIDE));
    await page.evaluate(([count, side]) => smeltBench.addPeers(count, "/ball.png", side), [BULLETS, BULLET_SIDE]);
    const [swarm, pixi, littlejs] = await race(
      page,
      { swarm: BULLETS, pixi: BULLETS, littlejs: BULLETS },
      { warmUp: 300, cut: 120, whole: 1 },
    );
    return {
      swarmVsPixi: frameRatio(swarm.submit, pixi.submit),
      swarmVsLittlejs: frameRatio(swarm.submit, littlejs.submit),
      ...timesOf("swarm", swarm),
      ...timesOf("pixi", pixi),
      ...timesOf("littlejs", littlejs),
    };
  });
}

export function benchSteeredSwarm(): Promise<Figures> {
  return inBenchPage(ballPng(BULLET_SIDE), async (page) => {
    await addConsole(page, "swarm", steeredSwarmScene(BULLETS, BULLET_SIDE));
    await page.evaluate((count) => smeltBench.addSteeredPixi(count, "/ball.png"), BULLETS);
    const [swarm, pixi] = await race(page, { swarm: BULLETS, pixi: BULLETS }, { warmUp: 300, cut: 120, whole: 1 });
    return {
      steeredSwarmVsPixi: frameRatio(swarm.submit, pixi.submit),
      ...timesOf("steeredSwarm", swarm),
      ...timesOf("steeredPixi", pixi),
    };
  });
}

export function benchScaling(): Promise<Figures> {
  return inBenchPage(ballPng(BULLET_SIDE), async (page) => {
    await addConsole(page, "few", swarmScene(BULLETS, BULLET_SIDE));
    await addConsole(page, "many", swarmScene(MANY_BULLETS, BULLET_SIDE));
    const [few, many] = await race(page, { few: BULLETS, many: MANY_BULLETS }, { warmUp: 60, cut: 120, whole: 3 });
    const scaled = few.submit.map((ms) => (ms * MANY_BULLETS) / BULLETS);
    return { swarmScaling: frameRatio(many.submit, scaled), ...timesOf("tenth", few), ...timesOf("million", many) };
  });
}

export function benchSoftware(): Promise<Figures> {
  return inBenchPage(ballPng(SPRITE_SIDE), async (page) => {
    const cart = sceneOf(SPRITE_SIDE, `${spriteSetUp(SPRITE_SIDE)} ${ballLoop(SPRITES)}`, "frame();");
    await addConsole(page, "software", cart, false);
    await addConsole(page, "swiftshader", cart);
    const [software, swiftshader] = await race(
      page,
      { software: SPRITES, swiftshader: SPRITES },
      { warmUp: 30, cut: 60, whole: 60 },
    );
    return {
      softwareVsSwiftshader: frameRatio(software.finished, swiftshader.finished),
      softwareFinishedMs: frameTimes(software.finished),
      swiftshaderSubmitMs: frameTimes(swiftshader.submit),
      swiftshaderFinishedMs: frameTimes(swiftshader.finished),
    };
  });
}
