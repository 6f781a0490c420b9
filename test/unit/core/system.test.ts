import { describe, expect, test } from "vitest";
import { evaluate, opening, prepareCart, startCart } from "../../support/machine.ts";

const loop = (body, setUp = "") => `${opening()} ${setUp} sm.smUpdateFunc(() => { ${body} }); await sm.smMainLoop();`;

describe("a cart", () => {
  test("that only logs needs no smInit, and ends with its module", async () => {
    const cart = await startCart(
      `console.log("hi", 1, { a: [1, "b"] }, new Map([[1, 2]])); console.error("%s!", "oh");`,
    );
    expect(cart.lines()).toEqual(['hi 1 { a: [ 1, "b" ] } Map { 1 => 2 }']);
    expect(cart.lines("err")).toEqual(["oh!"]);
    expect(cart.machine.status).toBe("ended");
  });

  test("has modules, JSON imports and top-level await", async () => {
    const cart = await startCart({
      "main.ts": `import { twice } from "./lib/twice"; import data from "./data.json"; export const n = await twice(data.n);`,
      "lib/twice.ts": "export const twice = async (n: number) => n * 2;",
      "data.json": `{ "n": 21 }`,
    });
    expect(cart.exports()).toEqual({ n: 42 });
  });

  test("has text coding, with NUL and astral characters whole", async () => {
    const result = await evaluate(`
      const bytes = new TextEncoder().encode("a\\0é😀");
      let fatal; try { new TextDecoder("utf-8", { fatal: true }).decode(new Uint8Array([255])); } catch (e) { fatal = e.name; }
      return [bytes.length, new TextDecoder().decode(bytes), new TextDecoder("latin1").decode(new Uint8Array([0xe9])), fatal];`);
    expect(result).toEqual([8, "a\0é😀", "é", "TypeError"]);
  });

  test("reads and writes files larger than the staging area", async () => {
    const big = Uint8Array.from({ length: 700_001 }, (_, at) => at % 251);
    const result = await evaluate(
      `const data = S.readFile("./big.bin"); S.writeFile("out/copy.bin", data.subarray(1));
       const text = "é".repeat(20000);
       const same = new TextDecoder().decode(new TextEncoder().encode(text)) === text;
       return [S.readFile("out/copy.bin").every((byte, at) => byte === (at + 1) % 251), data.length, same, S.listFiles()];`,
      { "big.bin": big },
    );
    expect(result).toEqual([true, 700_001, true, ["big.bin", "main.ts", "out/copy.bin"]]);
  });

  test("exports copies that keep what JSON would lose", async () => {
    const value = await evaluate(`const loop: any = { n: NaN, z: -0, u: undefined }; loop.self = loop;
      return { loop, map: new Map([[[1], new Set([2n])]]), floats: new Float32Array([0.5]), date: new Date(5) };`);
    expect(value.loop.self).toBe(value.loop);
    expect(value.loop).toMatchObject({ n: Number.NaN, z: -0, u: undefined });
    expect(value.map).toEqual(new Map([[[1], new Set([2n])]]));
    expect([value.floats, value.date]).toEqual([new Float32Array([0.5]), new Date(5)]);
  });

  test("goes on after an export that was called throws", async () => {
    const cart = await startCart(
      loop("", `export function half(n) { if (n % 2) throw new Error("odd"); return n / 2; }`),
    );
    expect(() => cart.call("half", 3)).toThrow(/main\.ts:1:\d+: Error: odd/);
    expect(cart.call("half", 8)).toBe(4);
  });
});

describe("the interface", () => {
  test("is one counted object, and null for another level", async () => {
    const result = await evaluate(`
      const again = S.smGetInterface(3);
      again.smRelease();
      const texture = sm.smTextureCreate(2, 2);
      sm.smRelease();
      let released; try { sm.smInit(); } catch (error) { released = error.message; }
      const fresh = S.smGetInterface(3);
      fresh.smInit();
      let freed; try { fresh.smTextureGetWidth(texture); } catch (error) { freed = error.message; }
      return [again === sm, fresh === sm, S.smGetInterface(2), released, freed, fresh.smGetDispDriver()];`);
    expect(result).toEqual([
      true,
      false,
      null,
      expect.stringMatching(/released/),
      expect.stringMatching(/was freed/),
      "SMELT Console",
    ]);
  });

  test("a core made after a release starts from the defaults", async () => {
    const { machine } =
      await startCart(`${opening()} sm.smWinTitle("first"); sm.smSetFPS(30); sm.smLogFile("first.log");
      sm.smRelease(); const fresh = S.smGetInterface(3); fresh.smInit(); fresh.smLog("second");`);
    const { window, clock, outputs } = machine.devices;
    expect(window.state).toMatchObject({ title: "untitled", screen: { width: 800, height: 600 } });
    expect([clock.fps, outputs.read("first.log").length]).toEqual([60, 0]);
  });

  test("smFinale frees everything, and smInit may follow with another size", async () => {
    const cart = await startCart(`${opening()} sm.smTextureCreate(8, 8); sm.smVidMode(1, 1, false); sm.smFinale();
      export let early; try { sm.smTextureCreate(1, 1); } catch (error) { early = error.message; }
      sm.smVidMode(0, 10, true); export const bad = sm.smInit();
      sm.smVidMode(20, 10, true); export const good = sm.smInit();`);
    expect(cart.exports()).toEqual({ early: "smTextureCreate: call smInit first", bad: false, good: true });
    expect(cart.lines("warning")).toEqual([expect.stringContaining("0 x 10")]);
    expect(cart.machine.devices.budget.usedBytes).toBe(0);
    expect(cart.machine.screen()).toMatchObject({ width: 20, height: 10 });
  });

  test("sets the window's title, mode and grab; only windowed changes after smInit", async () => {
    const cart = await prepareCart(
      `${opening()} sm.smWinTitle("Hi"); sm.smVidMode(9, 9, false); sm.smSetMouseGrab(true);`,
    );
    expect(cart.machine.window).toMatchObject({ title: "untitled", width: 800, height: 600 });
    cart.machine.start();
    expect(cart.machine.window).toMatchObject({
      title: "Hi",
      width: 64,
      windowed: false,
      mouseGrab: true,
    });
  });

  test("smLog formats, and writes to the log file too", async () => {
    const cart =
      await startCart(`${opening()} sm.smLog("early\\n"); sm.smLogFile("log.txt"); sm.smLog("%03d %s\\n", 7, "up");
      export const file = new TextDecoder().decode(S.readFile("log.txt"));`);
    expect(cart.lines("err")).toEqual(["early", "007 up"]);
    expect(cart.exports().file).toBe("007 up\n");
  });

  test("the colour macros pack and unpack", async () => {
    const result = await evaluate(`const c = S.ARGB(0xf1, 2, 3, 4);
      return [c, S.RGBA(2, 3, 4, 0xf1), [S.GETA, S.GETR, S.GETG, S.GETB].map((get) => get(c | 0)),
        [S.SETA, S.SETR, S.SETG, S.SETB].map((set) => set(c, 0xaa)), S.PI];`);
    expect(result).toEqual([
      0xf1020304,
      0xf1020304,
      [0xf1, 2, 3, 4],
      [0xaa020304, 0xf1aa0304, 0xf102aa04, 0xf10203aa],
      Math.PI,
    ]);
  });
});

describe("the main loop", () => {
  test("runs the hook, then the handler, until one returns true; the module then goes on", async () => {
    const cart = await startCart(`${opening()} export const order = [];
      sm.smUpdateFunc({ handlerFunc() { order.push("handler"); return order.length > 3; } });
      sm.smUpdateFunc(() => order.push("hook"));
      await sm.smMainLoop(); order.push("after"); sm.smFinale();`);
    cart.step(10);
    expect(cart.exports().order).toEqual(["hook", "handler", "hook", "handler", "after"]);
    expect([cart.machine.status, cart.machine.frame]).toEqual(["ended", 2]);
  });

  test("keeps a cart alive that does not await it", async () => {
    const cart = await startCart(`${opening()} export let n = 0; sm.smUpdateFunc(() => ++n === 3); sm.smMainLoop();`);
    cart.step(2);
    expect(cart.machine.status).toBe("running");
    cart.step(2);
    expect([cart.machine.status, cart.exports().n]).toEqual(["ended", 3]);
  });

  test("says what it lacks", async () => {
    await expect(startCart(`${opening()} await sm.smMainLoop();`)).rejects.toThrow(
      /main\.ts:1:\d+.*smUpdateFunc first/,
    );
    await expect(startCart("await new Promise(() => {});")).rejects.toThrow(/nothing will resolve/);
  });

  test("a quit hook can refuse", async () => {
    const cart = await startCart(loop("", "let asked = 0; sm.smQuitFunc(() => ++asked < 2);"));
    cart.send({ type: "quit" });
    expect(cart.machine.status).toBe("running");
    cart.send({ type: "quit" });
    expect(cart.machine.status).toBe("ended");
  });

  test.each([
    [false, ["update", "lost false", "gained true", "update"]],
    [true, ["update", "lost false", "update", "update", "gained true", "update"]],
  ])("without focus, smNoSuspend(%s) decides whether updates run", async (keepRunning, expected) => {
    const hooks = `sm.smNoSuspend(${keepRunning});
      sm.smUnFocFunc(() => console.log("lost", sm.smIsActive()));
      sm.smFocFunc({ handlerFunc: () => console.log("gained", sm.smIsActive()) });`;
    const cart = await startCart(loop(`console.log("update");`, hooks));
    cart.step();
    cart.send({ type: "focus", active: false });
    expect(cart.machine.isSuspended).toBe(!keepRunning);
    cart.step();
    cart.send({ type: "focus", active: true });
    expect(cart.lines()).toEqual(expected);
  });
});

describe("time", () => {
  const clock = (setUp) =>
    loop(
      "now = [sm.smGetDelta(), sm.smGetTime(), sm.smGetFPS(), Date.now() - t0];",
      `export let now; const t0 = Date.now(); ${setUp}`,
    );

  test("steps at 60 by default, without drift, and counts frames once a second", async () => {
    const cart = await startCart(clock(""));
    cart.step(59);
    expect(cart.exports().now[2]).toBe(0);
    cart.step(541);
    expect(cart.exports().now).toEqual([1 / 60, 10_000, 60, 10_000]);
  });

  test("a fixed rate ignores the measured delta", async () => {
    const cart = await startCart(clock("sm.smSetFPS(25);"));
    cart.machine.step({ events: [], delta: 0.003 });
    expect(cart.exports().now).toEqual([0.04, 40, 0, 40]);
  });

  test.each(["FPS_VSYNC", "FPS_FREE"])(
    "%s takes the measured delta, up to 0.2 s, or 1/60 without one",
    async (mode) => {
      const cart = await startCart(clock(`sm.smSetFPS(S.${mode});`));
      const deltas = [0.007, 5, undefined].map((delta) => {
        cart.machine.step({ events: [], delta });
        return cart.exports().now[0];
      });
      expect(deltas).toEqual([0.007, 0.2, 1 / 60]);
    },
  );
});

test("saves hold JSON values within a quota", async () => {
  const start = {
    seed: 0,
    date: 0,
    options: new Map(),
    saves: new Map([
      ["best", "12"],
      ["old", "1"],
    ]),
  };
  const cart = await startCart(
    `import * as S from "smelt"; S.deleteSave("old");
     export const seen = [S.readSave("best", 0), S.readSave("old", "none"), S.writeSave("list", [1]), S.writeSave("best", "x".repeat(1 << 20)), S.listSaves()];`,
    { start },
  );
  expect(cart.exports().seen).toEqual([12, "none", true, false, ["best", "list"]]);
  expect(Object.fromEntries(cart.machine.saves)).toEqual({ best: "12", list: "[1]" });
});
