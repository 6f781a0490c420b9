import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { describe, expect, test } from "vitest";
import { LIMITS, MIB } from "../../runner/base/limits.ts";
import { writePack } from "../../runner/formats/archive/dtp.ts";
import { encodePng } from "../../runner/formats/image/encode.ts";
import { blankImage } from "../../runner/formats/image/rgba-image.ts";
import { BOXES, gposTable, withTables, words } from "../support/inputs/fonts.ts";
import { filesOf, opening, startCart } from "../support/machine.ts";
import { ramp, wavOf } from "../support/sound.ts";

setFlagsFromString("--expose-gc");
const collectGarbage = runInNewContext("gc");
const PATIENT = { timeLimits: { frameMs: 60_000, startMs: 60_000 } };

function hostBytes() {
  // Buffers are freed one collection after their objects.
  for (const _pass of [1, 2]) collectGarbage();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}

const plainPack = (files) => writePack(filesOf(files), { gzip: false });
const FILES = {
  "a.wav": wavOf(500, ramp),
  "empty.txt": "",
  "many.dtp": plainPack(Object.fromEntries(Array.from({ length: 255 }, (_, index) => [index, ""]))),
  "font.anm": plainPack({ "a.png": encodePng(blankImage(4, 4)), "content.meta": "a.png,97,0,0,4,4,0,0" }),
  "a.ttf": withTables(BOXES, { GPOS: gposTable(2, words(1, 12, 4, 0, 1, 18, [1, 1, 1], [1, 1, -10])) }),
};
const HELPERS = `const padded = (path, mark) => { const bytes = new Uint8Array(4 << 20).fill(mark, -1); bytes.set(S.readFile(path)); return bytes; };
  const long = "x".repeat(2 << 20);`;

const cartRepeating = (code) =>
  startCart({ ...FILES, "main.ts": `${opening()} ${HELPERS} export function take(n) { ${code} }` }, PATIENT);

test.each([
  ["the tables of open packs", 'for (let k = 0; k < 40; k++) new S.smDtpFileR().openDtp("many.dtp");'],
  ["padding in bitmap fonts", 'new S.smBMFont().loadAnmFromMemory(padded("font.anm", n));'],
  ["padding in fonts", 'new S.smTTFont().loadTTFFromMemory(padded("a.ttf", n), 9);'],
  ["padding in sounds", 'sm.smSFXLoadFromMemory(padded("a.wav", n));'],
  ["long titles", "sm.smWinTitle(n + long);"],
  ["long log lines", "console.log(n + long);"],
  ["long paths", 'try { sm.smTextureLoad("./".repeat(1e6 + n) + "A.WAV"); } catch {}'],
  ["glyphs", "new S.smTTFont(200).updateString(String(n));"],
  ["swarms", "new S.smSwarm().spawn({ count: 20_000, turn: 1, spin: 1, drag: 1, endColor: 1 });"],
])("the host keeps no more than the budget has counted, through %s", async (_, code) => {
  const cart = await cartRepeating(code);
  const { machine } = cart;
  const [before, mementos] = [hostBytes(), []];
  for (let n = 0; n < 10; n++) {
    cart.call("take", n);
    // As a keyframe would, but without the sandbox's own pages.
    mementos.push(machine.devices.window.capture());
  }
  expect(hostBytes() - before).toBeLessThan(machine.devices.budget.usedBytes + 8 * MIB);
  for (const memento of mementos) memento.restore();
});

test("a log file of tiny lines takes about the memory of its text", async () => {
  const { machine } = await cartRepeating("");
  const before = hostBytes();
  for (let line = 0; line < 100_000; line++) machine.devices.outputs.append("log.txt", Uint8Array.of(line));
  expect(hostBytes() - before).toBeLessThan(8 * MIB);
  expect(machine.outputs.read("log.txt")).toEqual(new Uint8Array(100_000).map((_, line) => line));
});

describe("a cart that takes all it can is told of the limit, and goes on", () => {
  test.each([
    ["textures", "sm.smTextureCreate(8192, 8192)", 4],
    ["targets", "sm.smTargetCreate(8192, 8192)", 2],
    ["multisampled targets", "sm.smTargetCreate(4096, 4096, 4)", 1],
  ])("%s", async (_, make, count) => {
    const cart = await cartRepeating(`while (${make}) n++; return n;`);
    expect(cart.call("take", 0)).toBe(count);
    expect(cart.lines("warning")).toEqual([expect.stringMatching(/limit of 1024 MiB/)]);
  });

  test.each([
    ["sounds", 'sm.smSFXLoad("a.wav")'],
    ["glyphs", 'new S.smTTFont(20).updateString("a")'],
    ["swarms", "new S.smSwarm()"],
    ["packs", 'new S.smDtpFileR().openDtp("many.dtp")'],
  ])("%s, once the budget is spent", async (_, make) => {
    const spend = "for (let k = 0; k < 2; k++) sm.smTargetCreate(8192, 8192);";
    const cart = await cartRepeating(`${spend} try { ${make}; } catch (error) { sm.smLog("%s", error.message); }`);
    cart.call("take");
    expect(cart.log.map(({ text }) => text).join()).toMatch(/limit of 1024 MiB/);
    expect(cart.machine.devices.budget.usedBytes).toBe(LIMITS.resourceBytes);
  });

  test("handles", async () => {
    const cart = await cartRepeating("while (sm.smTextureCreate(1, 1)) n++; return n;");
    expect(cart.call("take", 0)).toBe(LIMITS.handles);
    expect(cart.lines("warning")).toEqual([expect.stringMatching(/limit of 65536 resources/)]);
  });

  test("the log", async () => {
    const cart = await cartRepeating("for (let k = 0; k < 200; k++) console.log(long.slice(0, 100_000));");
    cart.call("take");
    expect(cart.lines().join("").length).toBeLessThan(LIMITS.logBurstLength + LIMITS.logLineLength);
    expect(cart.lines("warning")).toEqual([expect.stringMatching(/logs too much/)]);
  });

  test("output files", async () => {
    const cart = await cartRepeating(
      'const bytes = new Uint8Array(n); for (let k = 0; ; k++) S.writeFile(k + ".bin", bytes);',
    );
    expect(() => cart.call("take", 0)).toThrow(/at most 1024 files/);
    expect(() => cart.call("take", 32 * MIB)).toThrow(/8\.bin: .*at most 256 MiB in all/);
  });

  test("data in one call", async () => {
    const main = `${opening()} export const take = () => new S.smSwarm({ kinds: new Array(17).fill("x".repeat(2 << 20)) });`;
    const cart = await startCart({ "main.ts": main, "cart.json": '{ "memory": 256 }' }, PATIENT);
    expect(() => cart.call("take")).toThrow(/at most 32 MiB of text or plain data/);
  });
});
