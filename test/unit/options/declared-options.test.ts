import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { describe, expect, test } from "vitest";
import { DEFAULT_START } from "../../../runner/console/options.ts";
import { WITH_OPTIONS } from "../../support/carts/options-cart.ts";
import { folderWith, load, looping } from "../../support/carts/test-cart.ts";
import { evaluate, startCart } from "../../support/machine.ts";
import { packOf } from "../../support/pages/player.ts";
import { runNode, SMELT } from "../../support/processes.ts";

const DEFAULTS = { lives: 3, speed: 1.5, music: true, tint: 0xff102030, corner: "top left", name: "Ada", map: null };
const pack = await packOf(WITH_OPTIONS);
const valuesWith = async (options) => (await load(pack, { options })).exports.values;

describe("values", () => {
  test("are the defaults until the user sets them", async () => {
    expect(await valuesWith({})).toEqual(DEFAULTS);
  });

  test.each([
    ["lives", " 9 ", 9],
    ["lives", 1, 1],
    ["speed", "-2.5e-1", -0.25],
    ["music", "0", false],
    ["music", "FALSE", false],
    ["tint", "0x80FF0001", 0x80ff0001],
    ["tint", "#ff0001", 0xffff0001],
    ["tint", "4288256409", 0xff999999],
    ["tint", "-6710887", 0xff999999],
    ["corner", "1", "bottom right"],
    ["corner", "Bottom-Right", "bottom right"],
    ["name", " a=b ", " a=b "],
  ])("%s=%s is %s", async (key, text, value) => {
    expect(await valuesWith({ [key]: text })).toEqual({ ...DEFAULTS, [key]: value });
  });

  test.each([
    ["lives", "10", /lives must be a whole number from 1 to 9, not "10"/],
    ["lives", "2.5", /whole number/],
    ["speed", "", /speed must be a number of 4 or less, not ""/],
    ["speed", "1,5", /not "1,5"/],
    ["music", "maybe", /true or false/],
    ["tint", "0x12345", /a colour/],
    ["corner", "2", /one of top left \(0\), bottom right \(1\)/],
    ["livse", "2", /no option "livse". The nearest are "lives"/],
    ["map", "missing.txt", /missing.txt: there is no such file or folder \(the option map names it\)/],
  ])("%s=%s is refused by name", async (key, text, message) => {
    await expect(valuesWith({ [key]: text })).rejects.toThrow(message);
  });

  test("a stale one that was remembered or recorded gives a warning and the default", async () => {
    const options = new Map(Object.entries({ lives: "99", gone: "1", map: "/etc/hostname" }));
    const cart = await startCart(WITH_OPTIONS, { start: { ...DEFAULT_START, options } });
    expect(cart.exports().values).toEqual(DEFAULTS);
    expect(cart.lines("warning")).toEqual([expect.stringMatching(/lives must be .* not "99"/)]);
  });

  test("a file's path may have backslashes and the wrong letter case", async () => {
    const cart = await load(pack, { options: { map: `${folderWith({ "maps/cave.txt": "#.#" })}\\Maps\\CAVE.txt` } });
    expect(cart.exports.values.map).toBe("cave.txt #.#");
    expect(cart.warnings).toEqual([expect.stringMatching(/differs in letter case/)]);
  });

  test("a file comes from a path, a URL or bytes, and a replay carries it without its folder", async () => {
    const path = join(folderWith({ "cave.txt": "#.#" }), "cave.txt");
    for (const map of [path, pathToFileURL(path), { name: "cave.txt", data: Buffer.from("#.#") }]) {
      const replay = (await load(pack, { options: { map } })).saveReplay();
      expect((await load(pack, { replay })).exports.values.map).toBe("cave.txt #.#");
    }
  });
});

describe("declarations", () => {
  test("that are wrong throw at the cart, naming the option and the fix", async () => {
    const messages = await evaluate(`return [
      { a: { type: "integer", default: 0, min: 1 } }, { a: { type: "boolean", default: "true" } }, { a: { default: 1 } },
      { a: { type: "choice", choices: [], default: "" } }, { a: { type: "text", default: "", max: 3 } },
      { "a=b": { type: "file" } }, { a: { type: "file" } }, { a: { type: "file" } }, null,
    ].map((options) => { try { S.declareOptions(options); } catch (error) { return error.message; } });`);
    expect(messages).toEqual([
      "declareOptions: a: default must be a whole number of 1 or more, not 0",
      expect.stringMatching(/a: default must be true or false/),
      expect.stringMatching(/a: give it a type/),
      expect.stringMatching(/a: choices must be a list of 1 to/),
      expect.stringMatching(/no "max" in an option of type text/),
      expect.stringMatching(/"a=b" cannot be a key/),
      undefined,
      expect.stringMatching(/a has been declared already/),
      expect.stringMatching(/must be an object of declarations/),
    ]);
  });

  test("belong to start-up", async () => {
    const cart = await load(looping("", "S.declareOptions({});"));
    expect(() => cart.step()).toThrow(/during start-up/);
  });
});

test("without a display, a cart that follows one steps 1/60 s, whatever rate it had before", async () => {
  const cart = await load(looping("sm.smSetFPS(25); sm.smSetFPS(S.FPS_VSYNC);"));
  cart.step(60);
  expect(cart.time).toBeCloseTo(1000);
  cart.step(1, 0.1);
  expect(cart.time).toBeCloseTo(1100);
});

describe("smelt run", () => {
  const qmprc = "[Audio]\nlives=none\n[Visualization]\nlives=4\nmusic=0\nSPEED=2\nmap=cave.txt\nother=1\n";
  const run = (files, ...flags) =>
    runNode(folderWith({ "game.dtp": pack, ...files }), [SMELT, "run", "game.dtp", "--frames", "0", ...flags]);

  test("takes -c, with files beside it, and -o over that, with or without the section", async () => {
    const files = { "config/qmprc": qmprc, "config/cave.txt": "#" };
    const { code, stdout } = await run(files, "-o", "Visualization/lives=5", "-c", "config/qmprc", "-o", "name=B");
    expect(JSON.parse(stdout)).toEqual({ ...DEFAULTS, lives: 5, music: false, speed: 2, name: "B", map: "cave.txt #" });
    expect(code).toBe(0);
  });

  test("names a bad -o as bad usage, and a bad line of -c as a bad file", async () => {
    expect(await run({}, "-o", "nope=1")).toMatchObject({ code: 2, stderr: expect.stringContaining('"nope"') });
    expect(await run({ rc: "[Visualization]\n\nlives=0" }, "-c", "rc")).toMatchObject({
      code: 1,
      stderr: 'rc: line 3: lives must be a whole number from 1 to 9, not "0"\n',
    });
  });

  test("lists the options with their defaults, ranges and descriptions", async () => {
    const { stdout } = await run({}, "--list-options");
    expect(stdout).toMatch(/lives=3 +a whole number from 1 to 9\n +Ships <b>to<\/b> start with\./);
    expect(stdout).toMatch(/Looks\n +tint=0xFF102030 +a colour/);
  });
});
