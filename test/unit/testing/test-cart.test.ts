import { join } from "node:path";
import { pathToFileURL } from "node:url";
import * as T from "smelt-console/test";
import { describe, expect, test } from "vitest";
import { cartFromFiles, packCart } from "../../../runner/formats/cart/cart.ts";
import { decodeReplay } from "../../../runner/formats/replay/replay.ts";
import { RESTLESS_CART } from "../../support/carts/restless-cart.ts";
import { folderWith, load, looping } from "../../support/carts/test-cart.ts";
import { filesOf } from "../../support/machine.ts";

const WALKER = looping(
  "export const state = { x: 0 };",
  "if (sm.smGetKeyState(S.SMK_RIGHT) === S.SMKST_KEEP) state.x++;",
);

describe("loadCart", () => {
  test("takes a folder, an entry, a pack, a URL, bytes and sources", async () => {
    const files = { "main.ts": "export const name = 'main';", "other.ts": "export const name = 'other';" };
    const pack = packCart(cartFromFiles(filesOf(files), "cart"));
    const folder = folderWith(files);
    const packed = join(folderWith({ "a.dtp": pack }), "a.dtp");
    for (const source of [folder, pathToFileURL(folder), pathToFileURL(folder).href, packed, pack, files]) {
      expect((await load(source)).exports).toEqual({ name: "main" });
    }
    expect((await load(join(folder, "other.ts"))).exports).toEqual({ name: "other" });
  });

  test("sets the seed, date and saves, and shows saves and written files", async () => {
    const source = looping(
      `export const seen = [Math.random(), Date.now()];
       S.writeSave("best", S.readSave("best", 0) + 1); sm.smLogFile("log.txt"); sm.smLog("hi"); sm.smWinTitle("T");`,
    );
    const cart = await load(source, { seed: 5, date: new Date(1e12), saves: { best: 6 } });
    expect(cart.exports.seen).toEqual([(await load(source, { seed: 5 })).exports.seen[0], 1e12]);
    expect(cart.exports.seen[0]).not.toBe((await load(source)).exports.seen[0]);
    expect([cart.saves, cart.title]).toEqual([{ best: 7 }, "T"]);
    expect(Buffer.from(cart.outputs["log.txt"]).toString()).toBe("hi");
  });

  test("keeps options in the replay", async () => {
    const cart = await load(looping('S.declareOptions({ speed: { type: "number", default: 1 } });'), {
      options: { speed: 2 },
    });
    expect(decodeReplay(cart.saveReplay(), "r").start.options).toEqual(new Map([["speed", "2"]]));
  });

  test("names what is wrong", async () => {
    await expect(T.loadCart("no/such/cart")).rejects.toThrow("no/such/cart: there is no such file");
    await expect(T.loadCart({ "main.ts": "let x = ;" })).rejects.toThrow("main.ts:1:9");
    await expect(T.loadCart(WALKER, { seed: 1.5 })).rejects.toThrow("seed must be a whole number");
    await expect(T.loadCart(WALKER, { seed: 1, replay: "r" })).rejects.toThrow("brings its own seed");
  });
});

describe("input", () => {
  test("holds keys between steps, and stepUntil counts frames", async () => {
    const cart = await load(WALKER);
    cart.press(T.SMK_RIGHT);
    expect(cart.stepUntil(() => cart.exports.state.x === 10)).toBe(11);
    cart.release(T.SMK_RIGHT);
    expect(() => cart.stepUntil(() => cart.exports.state.x > 10, 5)).toThrow("still false after 5 frames");
    expect(cart.frame).toBe(16);
  });

  test("types, clicks and scrolls", async () => {
    const cart = await load(
      looping(
        "export const seen = { text: '', keys: [] };",
        `for (let e; (e = sm.smGetInpEvent()); ) if (e.type === S.INPUT_KEYDOWN && e.chcode) {
           seen.text += String.fromCodePoint(e.chcode); seen.keys.push([e.sccode, e.flag]);
         }
         Object.assign(seen, sm.smGetMouse2f(), { wheel: sm.smGetWheel(), button: sm.smGetKeyState(S.SMK_LBUTTON) });`,
      ),
    );
    cart.type("a!é😀\n");
    cart.click(3, 4);
    cart.moveMouseBy(1, 1);
    cart.wheel(-2);
    cart.step();
    expect(cart.exports.seen).toMatchObject({ text: "a!é😀\r", x: 4, y: 5, wheel: -2, button: T.SMKST_HIT });
    expect(cart.exports.seen.keys.slice(0, 2)).toEqual([
      [T.SMK_A, 0],
      [T.SMK_1, T.SMINP_SHIFT],
    ]);
  });

  test("works pads", async () => {
    const top =
      "const pad = new S.smGamepad(1); export const look = () => [pad.isConnected(), pad.getButtonState(0), pad.getAxis(2)];";
    const cart = await load(looping(top));
    cart.pressPad(T.SMPAD_A, 1);
    cart.moveAxis(T.SMAXIS_RIGHTX, -0.5, 1);
    cart.step();
    expect(cart.exports.look()).toEqual([true, T.SMKST_HIT, -0.5]);
    cart.releasePad(T.SMPAD_A, 1);
    cart.connectPad(false, 1);
    cart.step();
    expect(cart.exports.look()).toEqual([false, T.SMKST_RELEASE, 0]);
  });

  test("takes focus away, and quits", async () => {
    const cart = await load(looping("export let n = 0;", "n++;"));
    cart.focus(false);
    cart.step(5);
    cart.focus();
    cart.step(2);
    cart.quit();
    cart.step(100);
    expect([cart.exports.n, cart.frame, cart.status]).toEqual([2, 8, "ended"]);
    expect(() => cart.stepUntil(() => false)).toThrow("the cart ended in frame 8");
  });

  test("refuses the impossible", async () => {
    const cart = await load(WALKER);
    expect(() => cart.press(undefined)).toThrow('"key" of a key event must be');
    expect(() => cart.step(-1)).toThrow("whole number");
    expect(() => cart.pixel(64, 0)).toThrow("outside the screen");
    cart.dispose();
    expect(() => cart.step()).toThrow("disposed");
  });
});

describe("output", () => {
  test("exports are copies, and their functions and methods run in the cart", async () => {
    const cart = await load(
      looping(`class Bag { items = new Set(); add(item) { return this.items.add(item).size; } }
        export const bag = new Bag(), tools = { twice: (n) => n * 2 }; export function fail() { throw new Error("no"); }`),
    );
    const before = cart.exports.bag;
    expect(cart.call("bag.add", 1n)).toBe(1);
    expect([before.items, cart.read("bag").items]).toEqual([new Set(), new Set([1n])]);
    expect([cart.exports.tools.twice(4), cart.read("tools").twice(5)]).toEqual([8, 10]);
    expect(() => cart.exports.fail()).toThrow("main.ts:3:");
    expect(cart.status).toBe("running");
  });

  test("the log is split by stream", async () => {
    const cart = await load(looping("console.log('a', 1); sm.smTextureLoad('gone.png');", "console.error('b');"));
    cart.step();
    expect([cart.log, cart.warnings]).toEqual([["a 1"], [expect.stringContaining("gone.png")]]);
    expect(cart.messages.at(-1)).toEqual({ stream: "err", text: "b", frame: 1 });
  });

  test("pixels hold the trail of frames that were never looked at", async () => {
    const cart = await load(
      looping(
        "const dot = new S.smEntity2D(0, 0, 0, 1, 1); dot.setColor(0xff102030); let x = 0;",
        "sm.smRenderBegin2D(); dot.render(x++, 2); sm.smRenderEnd();",
      ),
    );
    cart.step(10);
    expect([0, 9, 10].map((x) => cart.pixel(x, 2))).toEqual([0xff102030, 0xff102030, 0xff000000]);
    expect(cart.screen()).toMatchObject({ width: 64, height: 48 });
    expect(cart.stats).toEqual({ drawCalls: 1, vertices: 4, quads: 1, triangles: 0, lines: 0 });
  });

  test("sounds are listed and mixed", async () => {
    const source = looping(
      "const fx = sm.smSFXLoad('low.wav'); let n = 0;",
      "if (++n === 30) sm.smSFXPlay(fx, 100, -100);",
    );
    const cart = await load({ ...RESTLESS_CART, ...source });
    cart.step(60);
    const peak = (samples) => Math.max(...samples);
    expect(cart.sounds).toMatchObject([{ name: "low.wav", frame: 30, pan: -100 }]);
    expect(cart.audio().left).toHaveLength(44_100);
    expect(peak(cart.audio(0, 450).left)).toBe(0);
    expect(peak(cart.audio(500).left)).toBeGreaterThan(0.3);
  });
});

describe("faults", () => {
  test("an exception has the author's line, then the test's", async () => {
    const folder = folderWith(looping("", "  null.boom;"));
    const cart = await load(folder);
    const error = await Promise.resolve()
      .then(() => cart.step())
      .catch((thrown) => thrown);
    expect(error).toBeInstanceOf(T.CartFault);
    expect(error.message).toMatch(/^main\.ts:4:\d+: TypeError.*\(in frame 1\)\n {4}null\.boom;\n +\^$/);
    const frames = error.stack.split("\n").filter((line) => line.startsWith("    at "));
    expect(frames[0]).toContain(join(folder, "main.ts:4:"));
    expect(frames[1]).toContain("test-cart.test.ts");
  });

  test.each([
    ["a loop", "for (;;);"],
    ["a built-in", "Array.prototype.indexOf.call({ length: 2 ** 52 }, 1);"],
  ])("a hang in %s fails, and the next cart runs", async (_, hang) => {
    const cart = await load(looping("", hang), { timeLimits: { frameMs: 50 } });
    expect(() => cart.step()).toThrow(expect.objectContaining({ fault: expect.objectContaining({ kind: "timeout" }) }));
    expect((await load({ "main.ts": "console.log('fine');" })).log).toEqual(["fine"]);
  });
});

describe("replays", () => {
  async function recordWalk() {
    const cart = await load(WALKER, { seed: 9 });
    cart.press(T.SMK_RIGHT);
    cart.step(100);
    const path = join(folderWith(), "new/walk.smreplay");
    cart.saveReplay(path);
    return path;
  }
  const edited = (from, to) => ({ "main.ts": WALKER["main.ts"].replace(from, to) });

  test("play by steps or to the end, and a test may take over", async () => {
    const cart = await load(WALKER, { replay: await recordWalk() });
    cart.step(10);
    const early = cart.snapshot();
    cart.playReplay();
    expect([cart.frame, cart.exports.state.x, cart.warnings]).toEqual([100, 99, []]);
    cart.restore(early);
    cart.release(T.SMK_RIGHT);
    cart.step(200);
    expect(cart.exports.state.x).toBe(9);
  });

  test("only warn of a harmless edit, and fail at the frame of a harmful one", async () => {
    const replay = await recordWalk();
    const harmless = await load(edited("x++", "x += 1"), { replay });
    harmless.playReplay();
    expect(harmless.warnings).toEqual([expect.stringContaining("another version")]);
    const harmful = await load(edited("x++", "x += 2"), { replay });
    expect(() => harmful.playReplay()).toThrow('out of step at frame 60: it differs in the export "state"');
  });

  test("of version 1 keep playing", async () => {
    const folder = new URL("../../fixtures/released/replay-v1/", import.meta.url);
    const cart = await load(folder, { replay: new URL("play.smreplay", folder) });
    cart.playReplay();
    expect([cart.frame, cart.warnings]).toEqual([200, []]);
    expect(cart.exports.state).toMatchObject({ visits: 4, typed: "Hi" });
  });
});

test("a snapshot taken in the middle of a replay keeps the rest of it", async () => {
  const sources = looping("export let moved = 0;", "if (sm.smGetKeyState(S.SMK_RIGHT)) moved++;");
  const recorder = await load(sources);
  recorder.step(20);
  recorder.press(T.SMK_RIGHT);
  recorder.step(20);
  const cart = await load(sources, { replay: recorder.saveReplay() });
  cart.step(10);
  const snapshot = cart.snapshot();
  cart.tap(T.SMK_RIGHT);
  cart.step();
  cart.restore(snapshot);
  cart.playReplay();
  expect([cart.frame, cart.exports.moved]).toEqual([40, 20]);
});

test("an async export gives its result or its error, and an async condition is refused", async () => {
  const cart = await load(
    looping("export async function half(n) { await 0; if (n % 2) throw new Error('odd'); return n / 2; }"),
    {
      timeLimits: { frameMs: Number.POSITIVE_INFINITY },
    },
  );
  expect(() => cart.call("half", 3)).toThrow("odd");
  expect(cart.exports.half(8)).toBe(4);
  expect(() => cart.stepUntil(async () => false)).toThrow(/must not be async/);
});

test.each([
  [
    "class Base extends Error { static of = Base; }\nclass Odd extends Base {}\nthrow new Odd('odd');",
    /^main.ts:3:.*odd/,
  ],
  [
    'import { smGetInterface,\n  smEntity2d } from "smelt";\nnew smEntity2d(smGetInterface);',
    /^main.ts:2:3: .*smEntity2d/,
  ],
])("the error of %j is at the line to mend", async (main, message) => {
  await expect(load({ "main.ts": main })).rejects.toThrow(message);
});

test("a class that mentions itself keeps its name, and using disposes", async () => {
  const main = `class Boss { static count = 0; constructor() { Boss.count++; } }
    { using boss = Object.assign(new Boss(), { [Symbol.dispose]: () => console.log("gone") }); console.log(boss.constructor.name); }`;
  expect((await load({ "main.ts": main })).log).toEqual(["Boss", "gone"]);
});
