import { MIB } from "../../runner/base/limits.ts";
import { encodeText } from "../../runner/base/text.ts";
import { programOf } from "../../runner/compile/bundle/compile.ts";
import { cartFromFiles, packCart } from "../../runner/formats/cart/cart.ts";
import { encodePng } from "../../runner/formats/image/encode.ts";
import { loadEsbuild } from "../../runner/node/esbuild.ts";
import { loadCart } from "../../runner/node/testing/index.ts";
import { settledMemory } from "./memory.ts";

const GAME = `import { SMELT_APILEVEL, smEntity2D, smGetInterface, smTTFont } from "smelt";
const sm = smGetInterface(SMELT_APILEVEL);
sm.smVidMode(640, 480, true);
sm.smInit();
const sprite = new smEntity2D(sm.smTextureLoad("sprite.png"), 0, 0, 16, 16);
const font = new smTTFont(16);
const random = (most: number) => Math.random() * most;
const balls = Array.from({ length: 200 }, () => ({ x: random(640), y: random(480), dx: random(200), dy: random(200) }));
export const state = { bounces: 0, balls };
sm.smUpdateFunc(() => {
  const delta = sm.smGetDelta();
  sm.smRenderBegin2D();
  sm.smClrscr(0xff000000);
  for (const ball of balls) {
    ball.x += ball.dx * delta;
    ball.y += ball.dy * delta;
    if (ball.x < 0 || ball.x > 640) { ball.dx = -ball.dx; state.bounces++; }
    if (ball.y < 0 || ball.y > 480) { ball.dy = -ball.dy; state.bounces++; }
    sprite.render(ball.x, ball.y, ball.x / 50);
  }
  font.printf(8, 8, 0xffffffff, 0, "Bounces %d", state.bounces);
  sm.smRenderEnd();
});
await sm.smMainLoop();`;

const MINUTE_MS = 60_000;
const LOADS = 200;

export interface HeadlessFigures {
  /** A minute of a 200-sprite game, pixels unread, as a share of real time. The target is at most 1/30. */
  readonly shareOfRealTime: number;
  /** The same in processor time, which other work on the machine disturbs less. */
  readonly cpuShareOfRealTime: number;
  /** The median `loadCart` of a packed cart, with its first frame. The target is at most 100. */
  readonly warmLoadMs: number;
  readonly warmLoadCpuMs: number;
  /** Growth of the process over 200 loads and disposals, after 20 to warm up. The target is none. */
  readonly residentGrowthMib: number;
  readonly heapGrowthMib: number;
}

async function packGame(): Promise<Uint8Array> {
  const sprite = encodePng({ width: 16, height: 16, data: new Uint8Array(16 * 16 * 4).fill(200) });
  const cart = cartFromFiles(new Map(Object.entries({ "main.ts": encodeText(GAME), "sprite.png": sprite })), "bench");
  return packCart(cart, await programOf(cart, loadEsbuild));
}

/** The medians over `times` runs of `work`. */
async function measure(times: number, work: () => Promise<void>): Promise<{ wallMs: number; cpuMs: number }> {
  const [wall, cpu]: number[][] = [[], []];
  for (let run = 0; run < times; run++) {
    const [start, before] = [performance.now(), process.cpuUsage()];
    await work();
    const { user, system } = process.cpuUsage(before);
    wall.push(performance.now() - start);
    cpu.push((user + system) / 1000);
  }
  const median = (values: number[]): number => values.sort((a, b) => a - b)[times >> 1];
  return { wallMs: median(wall), cpuMs: median(cpu) };
}

export async function benchHeadless(): Promise<HeadlessFigures> {
  const pack = await packGame();
  const play = (frames: number) => async (): Promise<void> => {
    const cart = await loadCart(pack);
    cart.step(frames);
    cart.dispose();
  };
  const minute = await measure(3, play(3600));
  await measure(20, play(1));
  const before = await settledMemory();
  const load = await measure(LOADS, play(1));
  const after = await settledMemory();
  return {
    shareOfRealTime: minute.wallMs / MINUTE_MS,
    cpuShareOfRealTime: minute.cpuMs / MINUTE_MS,
    warmLoadMs: load.wallMs,
    warmLoadCpuMs: load.cpuMs,
    residentGrowthMib: (after.rss - before.rss) / MIB,
    heapGrowthMib: (after.heapUsed - before.heapUsed) / MIB,
  };
}
