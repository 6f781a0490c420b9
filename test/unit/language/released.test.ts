// The first release packed this cart and recorded its replay. It reads a constant too early across an import cycle and
// gets away with it, and it brings timers of its own if it finds none.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { compileCart, programOf } from "../../../runner/compile/bundle/compile.ts";
import { mayLackChecks } from "../../../runner/compile/early-uses/unchecked.ts";
import { Timeline } from "../../../runner/console/timeline/timeline.ts";
import { cartFromFiles, openCart } from "../../../runner/formats/cart/cart.ts";
import { decodeReplay, encodeReplay } from "../../../runner/formats/replay/replay.ts";
import { loadEsbuild } from "../../../runner/node/esbuild.ts";
import { createHeadlessMachine } from "../../../runner/node/headless.ts";
import { unpackValue } from "../../../sdk/protocol/values.ts";
import { filesOf } from "../../support/machine.ts";

const read = (name) => readFileSync(new URL(`../../fixtures/released/language-v1/${name}`, import.meta.url));
const packed = openCart(read("cart.dtp"), "cart.dtp");
const recorded = decodeReplay(read("play.smreplay"), "play.smreplay");

async function play(cart, replay) {
  const log = [];
  const machine = await createHeadlessMachine(cart, { start: replay.start, onLog: ({ text }) => log.push(text) });
  machine.start();
  const timeline = new Timeline(machine, { replay });
  while (timeline.stepRecorded());
  return { log, state: unpackValue(machine.readExports("state")), outOfStep: timeline.outOfStep };
}

test.each([
  ["its packed code", packed, recorded],
  ["its sources", { ...packed, program: undefined }, recorded],
  ["its replay saved again", packed, decodeReplay(encodeReplay(recorded), "again")],
])("from %s, it gets a warning and stays in step", async (_, cart, replay) => {
  expect(packed.program).toBeDefined();
  expect(await play(cart, replay)).toEqual({
    log: [expect.stringMatching(/^hero\.ts:3:22: TILE is read before .* world\.ts -> hero\.ts -> world\.ts/)],
    state: { ticks: 17, speed: 3, clock: "undefined" },
    outOfStep: undefined,
  });
});

test("once it is edited, it has the new globals under the old replay too", async () => {
  const edited = cartFromFiles(new Map(packed.files).set("notes.txt", new Uint8Array(1)), "cart");
  expect((await play(edited, recorded)).state.clock).toBe("object");
});

test("an old pack needs no parser without a cycle, no compiler with a harmless one, and runs if that fails", async () => {
  const old = async (hero) => {
    const world = 'import { f } from "./hero"; export const TILE = 1; export function g() {} f();';
    const cart = cartFromFiles(filesOf({ "main.ts": 'import "./world";', "world.ts": world, "hero.ts": hero }), "cart");
    const { code, map } = await compileCart(await loadEsbuild(), cart);
    return { ...cart, program: { code, map: map.replace("x_checked", "x") } };
  };
  const [plain, harmless] = [
    await old('export const f = () => [console.TILE, "a TILE", { TILE: 1 }, class { TILE = 1; static TILE() {} }];'),
    await old('import { TILE } from "./world"; export const f = () => TILE;'),
  ];
  expect([mayLackChecks(plain.program), mayLackChecks(harmless.program)]).toEqual([false, true]);
  const calling = await old('import { g } from "./world"; export const f = () => g();');
  expect(mayLackChecks(calling.program)).toBe(true);
  let loads = 0;
  const offline = () => Promise.reject(new Error(`offline ${++loads}`));
  expect([await programOf(harmless, offline), loads]).toEqual([harmless.program, 0]);
  expect([await programOf(packed, offline), loads]).toEqual([packed.program, 1]);
});
