import * as Pad from "smelt-console/test";
import { SMK_A, SMK_DOWN, SMK_ENTER, SMK_ESCAPE, SMK_LEFT, SMK_RIGHT, SMK_SPACE, SMK_UP } from "smelt-console/test";
import { describe, expect, test } from "vitest";
import { kitCart } from "../../support/kit.ts";
import { wavOf } from "../../support/sound.ts";

const kit = kitCart({
  "sounds/hit.wav": wavOf(4410, () => 0.5),
  "left.wav": wavOf(4410, () => 0.5, { right: () => 0 }),
  "right.wav": wavOf(4410, () => 0, { right: () => 0.5 }),
});

/** Steps a frame after each of the acts, and gives what the cart has logged. */
function logAfter(...acts) {
  for (const act of acts) {
    act?.(kit.cart);
    kit.cart.step();
  }
  return kit.get("log.splice(0)");
}

const tap = (key) => [(cart) => cart.tap(key), null];

describe("input", () => {
  const STATES = `log.push([down, pressed, released].map((test) => Number(test(action))).join(""))`;

  test.each([
    ["a key", (cart) => cart.press(SMK_A), (cart) => cart.release(SMK_A)],
    ["a pad", (cart) => cart.pressPad(Pad.SMPAD_LEFT), (cart) => cart.releasePad(Pad.SMPAD_LEFT)],
    ["a stick", (cart) => cart.moveAxis(Pad.SMAXIS_LEFTX, -0.9), (cart) => cart.moveAxis(Pad.SMAXIS_LEFTX, 0)],
  ])("%s presses, holds and releases an action", (_, hold, letGo) => {
    kit.each(`const action = "left"; ${STATES}`);
    expect(logAfter(null, hold, null, letGo, null)).toEqual(["000", "110", "100", "001", "000"]);
  });

  test("a second control of a held action neither presses nor releases it", () => {
    kit.run(`bind({ fire: ["space", "mouse left", "right stick up"] })`);
    kit.each(`const action = "fire"; ${STATES}`);
    const acts = [(cart) => cart.moveAxis(Pad.SMAXIS_RIGHTY, -1), (cart) => cart.click(1, 2), null];
    expect(logAfter(...acts, (cart) => cart.moveAxis(Pad.SMAXIS_RIGHTY, 0))).toEqual(["110", "100", "100", "001"]);
    expect(kit.get("pointer()")).toEqual({ x: 1, y: 2 });
  });

  test("a stick gives the values between, and a diagonal is no faster", () => {
    kit.each(`log.push(axis("left", "right"))`);
    const lean = (value) => (cart) => cart.moveAxis(Pad.SMAXIS_LEFTX, value);
    expect(logAfter(lean(0.1), lean(0.6), lean(-1), lean(0))).toEqual([0, expect.closeTo(0.5, 1), -1, 0]);
    logAfter((cart) => cart.press(SMK_RIGHT, SMK_UP));
    expect(kit.get("direction()")).toEqual({ x: expect.closeTo(Math.SQRT1_2), y: expect.closeTo(-Math.SQRT1_2) });
  });

  test("four players each have their own pad, and two can share the keyboard", () => {
    kit.run(`bind({ left: ["left", "pad left"] }, 0); bind({ left: ["a"] }, 1)`);
    kit.each(`log.push([0, 1, 2, 3].filter((player) => down("left", player)).join())`);
    const acts = [
      (cart) => cart.pressPad(Pad.SMPAD_LEFT, 3),
      (cart) => cart.press(SMK_A),
      (cart) => cart.press(SMK_LEFT),
    ];
    expect(logAfter(...acts)).toEqual(["3", "1,3", "0,1,3"]);
  });
});

describe("time", () => {
  test("every easing runs from 0 to 1 without a jump, and they match known values", () => {
    const curves = kit.get(
      "Object.entries(ease).map(([name, curve]) => [name, Array.from({ length: 201 }, (_, at) => curve(at / 200))])",
    );
    expect(curves).toHaveLength(22);
    for (const [name, values] of curves) {
      expect([values[0], values[200]], name).toEqual([0, 1]);
      expect(Math.max(...values.slice(1).map((value, at) => Math.abs(value - values[at]))), name).toBeLessThan(0.09);
    }
    const known = kit.get(
      "[ease.inQuad(0.5), ease.outCubic(0.5), ease.inOutSine(0.25), ease.outBack(0.5), ease.outBounce(0.5), ease.outElastic(0.5)]",
    );
    expect(known).toEqual([0.25, 0.875, 0.14645, 1.0877, 0.765625, 1.015625].map((value) => expect.closeTo(value, 4)));
  });

  test("a tween ends exactly and on time, and a later one takes a number over", () => {
    kit.run(`box = { x: 0, y: 0 }; job = tween(box, { x: 0.3, y: 60 }, 1, "linear", () => log.push("done"))`);
    kit.cart.step(30);
    expect(kit.get("job instanceof Job && box.y")).toBeCloseTo(30);
    kit.run("tween(box, { y: 0 }, 0.1)");
    kit.cart.step(29);
    expect(kit.get("[job.done, box.y, log]")).toEqual([false, 0, []]);
    kit.cart.step();
    expect(kit.get("[job.done, box, log, kitState.jobs]")).toEqual([true, { x: 0.3, y: 0 }, ["done"], []]);
  });

  test("timers keep their rate, even above the frame rate, until they are cancelled", () => {
    kit.run(
      `calls = [0, 0, 0]; after(0.5, () => calls[0]++); slow = every(0.25, () => calls[1]++); every(0.01, () => calls[2]++)`,
    );
    kit.cart.step(60);
    kit.run("slow.cancel()");
    kit.cart.step(60);
    expect(kit.get("calls")).toEqual([1, 4, 200]);
  });

  test("a script waits for frames, seconds, tests and jobs, and goes on before the update", () => {
    kit.run(`frame = 1; job = script(async (wait) => {
      await wait.frames(); log.push(frame);
      await wait.frames(2); log.push(frame);
      await wait.seconds(0.5); log.push(frame);
      await wait.until(() => frame >= 40); log.push(frame);
      await wait.for(after(0.1, () => log.push(frame)));
    })`);
    kit.each("frame++");
    kit.cart.step(50);
    expect(kit.get("[log, job.done]")).toEqual([[1, 3, 33, 40, 46], true]);
  });

  test("cancelling a script runs its finally, stops what it waits for, and holds even if it is caught", () => {
    kit.run(`jobs = [
      script(async (wait) => { try { await wait.for(after(1, () => log.push("timer"))); log.push("on"); } finally { log.push("finally"); } }),
      script(async (wait) => { wait.seconds(9); for (;;) try { await wait.seconds(0.5); log.push("loop"); } catch {} }),
    ]`);
    kit.cart.step(5);
    kit.run("for (const job of jobs) job.cancel()");
    kit.cart.step(90);
    expect(kit.get("log")).toEqual(["finally"]);
  });

  test("an error in a script stops the cart", () => {
    kit.run(`script(async (wait) => { await wait.frames(2); throw new Error("broken"); })`);
    expect(() => kit.cart.step(3)).toThrow("broken");
  });
});

describe("scenes", () => {
  const SCENE = `sceneOf = (name) => Object.fromEntries(["enter", "update", "draw", "leave"].map((part) => [part, () => log.push(part + " " + name)]));`;

  test("the top one is updated, and all are drawn", () => {
    kit.run(`${SCENE} setScene(sceneOf("a")); pushScene((b = sceneOf("b")))`);
    expect(logAfter(null)).toEqual(["enter a", "enter b", "update b", "draw a", "draw b"]);
    expect(kit.get("topScene() === b")).toBe(true);
    kit.run(`setScene(sceneOf("c")); runScenes(); popScene(); popScene()`);
    expect(logAfter(null)).toEqual(["leave b", "leave a", "enter c", "update c", "draw c", "leave c"]);
  });

  test("a scene's jobs wait while it is covered and end with it, unless they are detached", () => {
    kit.run(
      `calls = [0, 0]; setScene({ enter() { every(0.1, () => calls[0]++); every(0.1, () => calls[1]++).detach(); } })`,
    );
    for (const code of ["", "pushScene({ draw() {} })", "popScene()", "popScene()"]) {
      kit.run(code);
      kit.cart.step(6);
    }
    expect(kit.get("[calls, kitState.jobs.length]")).toEqual([[2, 4], 1]);
  });

  test("the press that opens a scene does not also act on it", () => {
    kit.each(
      `if (!topScene() && pressed("pause")) { setScene({ draw() {} }); pushScene(new Menu([{ label: "a" }], { cancel: () => log.push("cancel") })); }`,
    );
    expect(logAfter(...tap(SMK_ESCAPE))).toEqual([]);
    expect(logAfter(...tap(SMK_ESCAPE))).toEqual(["cancel"]);
  });

  test("stop ends the run", () => {
    kit.each("stop()");
    kit.cart.step(2);
    expect(kit.cart.status).toBe("ended");
  });
});

describe("menus", () => {
  const open = (options) =>
    kit.run(`pushScene((menu = new Menu([
      { label: "a" }, { label: "b", disabled: true }, { label: () => "c", adjust: (step) => log.push(step) }, { label: "d", choose: () => log.push("own") },
    ], { w: 20, h: 8, gap: 2, choose: (item) => log.push(menu.items.indexOf(item)), cancel: () => log.push("cancel"), ${options} })))`);
  const selectedAfter = (...keys) =>
    keys.map((key) => {
      logAfter(...tap(key));
      return kit.get("menu.selected");
    });

  test("keys and pads pass over what is disabled, wrap round, adjust and choose", () => {
    open(`moveSound: "hit"`);
    expect(selectedAfter(SMK_DOWN, SMK_DOWN, SMK_DOWN, SMK_UP, SMK_UP)).toEqual([2, 3, 0, 3, 2]);
    expect(kit.cart.sounds).toHaveLength(5);
    expect(logAfter(...tap(SMK_LEFT), ...tap(SMK_DOWN), ...tap(SMK_ENTER))).toEqual([-1, "own", 3]);
    expect(
      logAfter(
        (cart) => cart.pressPad(Pad.SMPAD_A),
        (cart) => cart.pressPad(Pad.SMPAD_B),
      ),
    ).toEqual(["own", 3, "cancel"]);
  });

  test("a grid is walked by rows and columns, and a held key repeats", () => {
    open("columns: 2");
    expect(selectedAfter(SMK_RIGHT, SMK_DOWN, SMK_RIGHT, SMK_UP, SMK_LEFT)).toEqual([0, 2, 3, 3, 2]);
    kit.each("log.push(menu.selected)");
    kit.cart.press(SMK_UP);
    kit.cart.step(40);
    expect(kit.get("log.filter((selected, at) => selected !== log[at - 1])")).toEqual([2, 0, 2, 0, 2]);
  });

  test("the mouse selects only as it moves, and a click chooses", () => {
    open("");
    expect(kit.get("menu.boxOf(3)")).toEqual({ x: 22, y: 35, w: 20, h: 8 });
    logAfter((cart) => cart.moveMouse(30, 38));
    expect(kit.cart.pixel(23, 42)).toBe(0xffffd35c);
    expect(selectedAfter(SMK_SPACE, SMK_UP)).toEqual([3, 2]);
    const click = (x, y) => [(cart) => cart.click(x, y), null];
    expect(logAfter(...click(30, 18), ...click(2, 2), ...click(24, 28), ...click(30, 8))).toEqual([-1, 2, 0]);
  });
});

describe("sound", () => {
  /** The last samples of the mix, as shares of the files' own level. */
  const heard = () => {
    const { left, right } = kit.cart.audio(kit.cart.time - 2, kit.cart.time - 1);
    return [left, right].map((side) => side.at(-1) / 0.5);
  };

  test("a sound is played by its name, once a frame", () => {
    kit.run(`loadSounds(); volume.sound = 0.5`);
    kit.each(`for (let count = 0; count < 9; count++) play("hit", { volume: 0.8, pan: -0.5, pitch: 2, vary: 0.1 })`);
    kit.cart.step(2);
    const played = { name: "sounds/hit.wav", volume: 40, pan: -50, pitch: expect.closeTo(2, 0) };
    expect(kit.cart.sounds).toMatchObject([played, played]);
    expect(kit.cart.sounds[0].pitch).not.toBe(kit.cart.sounds[1].pitch);
  });

  test("music cross-fades at an even loudness, follows the player's level, and stops", () => {
    kit.run(`music("left")`);
    kit.cart.step(10);
    const [full, silent] = heard();
    expect([full > 0.5, silent]).toEqual([true, 0]);
    const after = (frames) => {
      kit.cart.step(frames);
      return heard().map((level) => level / full);
    };
    kit.each(`music("right", { fade: 2 })`);
    expect(after(61)).toEqual([expect.closeTo(Math.SQRT1_2, 1), expect.closeTo(Math.SQRT1_2, 1)]);
    expect(after(65)).toEqual([0, expect.closeTo(1)]);
    kit.run("each = () => {}; volume.music = 0.5");
    expect(after(5)).toEqual([0, expect.closeTo(0.5)]);
    kit.run("music(null, { fade: 0 })");
    expect(after(5)).toEqual([0, 0]);
    expect([kit.cart.sounds.length, kit.get("kitState.music")]).toEqual([2, []]);
  });
});

test.each([
  ["[clamp(5, 0, 3), clamp(-1, 0, 3), lerp(10, 20, 0.25)]", [3, 0, 12.5]],
  ["[distance({ x: 1, y: 1 }, { x: 4, y: 5 }), angleTo({ x: 0, y: 0 }, { x: 0, y: 2 })]", [5, Math.PI / 2]],
  ["pointAt({ x: 1, y: 1 }, Math.PI / 2, 2)", { x: expect.closeTo(1), y: 3 }],
  [
    "[5, 9].map((step) => [moveTowards((p = globalThis.p ?? { x: 0, y: 0 }), { x: 6, y: 8 }, step), p.x])",
    [
      [false, 3],
      [true, 6],
    ],
  ],
  [
    "[mixColors(0xff000000, 0x00ff8040, 0.5), fade(0xff102030, 0.5), fade(0xff102030, -1)]",
    [0x80804020, 0x80102030, 0x102030],
  ],
  ["(removeWhere((list = [1, 2, 3, 4]), (n) => n % 2), list)", [2, 4]],
  ["new Set(Array.from({ length: 99 }, () => shuffled([1, 2, 3]).join())).size", 6],
  ["[...new Set(Array.from({ length: 99 }, () => pick([1, 2]) * Math.floor(random(3, 5))))].sort()", [3, 4, 6, 8]],
  ["screen", { width: 64, height: 48, background: 0xff000000 }],
])("%s", (expression, value) => {
  expect(kit.get(expression)).toEqual(value);
});

test.each([
  [`down("jmup")`, /no action "jmup".*Add it with bind/],
  [`bind({ jump: ["Space"] })`, /no control "Space"\. The nearest are "space"/],
  [`bind({ jump: "space" })`, /an array of controls/],
  [`pressed("left", 4)`, /0, 1, 2 or 3/],
  ["tween({}, { x: 1 }, 1)", /the target's x must be a number to start from/],
  [`tween({ x: 0 }, { x: 1 }, 1, "easeOutBack")`, /The nearest are "outBack"/],
  ["after(() => {}, 1)", /seconds must be a finite number, not a function/],
  ["every(0, () => {})", /above 0/],
  [`setScene("title")`, /an object with an update or a draw function/],
  [`new Menu(["Play"])`, /as in \[\{ label/],
  [`play("hti")`, /no sound "hti"/],
  [`play("hit", { volume: 60 })`, /from 0 to 1.*Try 0\.6/],
  ["pick([])", /an array with something in it/],
])("%s says how to put it right", (code, message) => {
  expect(() => kit.run(code)).toThrow(message);
});
