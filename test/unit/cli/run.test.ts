import { once } from "node:events";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { SMK_D } from "smelt-console/test";
import { expect, test } from "vitest";
import { programOf } from "../../../runner/compile/bundle/compile.ts";
import { cartFromFiles, packCart } from "../../../runner/formats/cart/cart.ts";
import { decodeImage } from "../../../runner/formats/image/decode.ts";
import { encodeWav } from "../../../runner/formats/sound/wav-encode.ts";
import { loadEsbuild } from "../../../runner/node/esbuild.ts";
import { RESTLESS_CART } from "../../support/carts/restless-cart.ts";
import { folderWith, load, looping } from "../../support/carts/test-cart.ts";
import { filesOf } from "../../support/machine.ts";
import { runNode, SMELT, startNode } from "../../support/processes.ts";

/** A folder with game.dtp, which spares each process the start of the compiler. */
async function packed(sources) {
  const cart = cartFromFiles(filesOf(sources), "game");
  return folderWith({ "game.dtp": packCart(cart, await programOf(cart, loadEsbuild)) });
}

const run = (folder, ...flags) => runNode(folder, [SMELT, "run", "game.dtp", ...flags]);
const readPng = (folder, name) => decodeImage(readFileSync(join(folder, name)), name);

test("console.log goes to stdout, the rest to stderr, and terminal escapes stay text", async () => {
  const top = 'console.log("out\\x1b[2J"); console.error("bad\\x1b]0;x\\x07"); sm.smLog("logged\\n");';
  const { code, stdout, stderr } = await run(await packed(looping(top, "return true;")));
  expect(code).toBe(0);
  expect(stdout).toMatch(/^out.*\[2J\n$/);
  expect(stderr).toMatch(/^bad.*\nlogged\n$/);
  expect(stdout + stderr).not.toContain("\x1b");
});

test("a failing cart exits with 1 at its own line, with no host stack, and its log file is kept", async () => {
  const folder = folderWith({
    ...looping('import { fail } from "./lib/fail.ts"; sm.smLogFile("logs/run.txt"); sm.smLog("before");', "fail();"),
    "lib/fail.ts": 'export function fail(): void {\n  throw new Error("red\\x1b[31m");\n}',
  });
  const { code, stdout, stderr } = await runNode(folder, [SMELT, "run", ".", "--out", "out", "--screenshot", "s.png"]);
  expect([code, stdout]).toEqual([1, ""]);
  expect(stderr).toMatch(/^lib\/fail\.ts:2:\d+: Error: red/m);
  expect(stderr).toMatch(/at fail \(lib\/fail\.ts:2:\d+\)\n.*\(main\.ts:4:\d+\)\n +in frame 1\n$/);
  for (const stray of ["node:", ".js", "\x1b"]) expect(stderr).not.toContain(stray);
  expect(readFileSync(join(folder, "out/logs/run.txt"), "utf8")).toBe("before");
  expect(existsSync(join(folder, "s.png"))).toBe(false);
});

test.each([
  [2, ["--frames", "ten"], "whole number"],
  [2, ["-o", "speed"], "key=value"],
  [2, ["--replay", "r", "--seed", "1"], "cannot be used with"],
  [1, [], "game.dtp: there is no such file"],
])("exits with %i for %j", async (code, flags, message) => {
  expect(await run(folderWith({}), ...flags)).toEqual({
    code,
    stdout: "",
    stderr: expect.stringContaining(message),
  });
});

test("a replay that is none is named", async () => {
  const folder = await packed("export {};");
  writeFileSync(join(folder, "junk"), "junk");
  const { code, stderr } = await run(folder, "--replay", "junk");
  expect([code, stderr]).toEqual([1, expect.stringContaining("junk: this is not a replay")]);
});

test("a seed and a count of frames give the screen and sound that a test gets", async () => {
  const folder = await packed(RESTLESS_CART);
  const { code } = await run(folder, "--seed", "3", "--frames", "700", "--screenshot", "s.png", "--audio", "a.wav");
  const cart = await load(RESTLESS_CART, { seed: 3 });
  cart.step(700);
  expect(code).toBe(0);
  expect(readPng(folder, "s.png")).toEqual(cart.screen());
  expect(readFileSync(join(folder, "a.wav")).equals(encodeWav(cart.audio()))).toBe(true);
});

test("a replay plays to its end, or says where it went out of step", async () => {
  const cart = await load(RESTLESS_CART, { seed: 8 });
  cart.step(30);
  cart.press(SMK_D);
  cart.step(70, 0.01);
  const edited = { ...RESTLESS_CART, "main.ts": RESTLESS_CART["main.ts"].replace("state.held++", "state.held--") };
  const [same, other] = [await packed(RESTLESS_CART), await packed(edited)];
  for (const folder of [same, other]) writeFileSync(join(folder, "r"), cart.saveReplay());
  expect(await run(same, "--replay", "r", "--screenshot", "s.png")).toMatchObject({ code: 0, stderr: "" });
  expect(readPng(same, "s.png")).toEqual(cart.screen());
  const { code, stderr } = await run(other, "--replay", "r");
  expect([code, stderr]).toEqual([
    1,
    expect.stringMatching(/^warning: .*another version.*\n.*out of step at frame 60/),
  ]);
});

test("--webgl draws in Chromium, and files are only mentioned without --out", async () => {
  const draw = 'sm.smRenderBegin2D(); sm.smClrscr(0xff102030); sm.smRenderEnd(); sm.smScreenShot("shot.png");';
  const folder = await packed(looping("", draw));
  const { code, stderr } = await run(folder, "--webgl", "--frames", "2", "--screenshot", "s.png");
  expect([code, stderr]).toEqual([0, expect.stringContaining("The cart wrote shot.png. Add --out")]);
  expect([...readPng(folder, "s.png").data.subarray(0, 4)]).toEqual([0x10, 0x20, 0x30, 0xff]);
  expect(existsSync(join(folder, "shot.png"))).toBe(false);
});

test("Ctrl-C ends an endless run, and still saves the screenshot", async () => {
  const folder = await packed(looping("", 'console.log("tick");'));
  const { child, result } = startNode(folder, [SMELT, "run", "game.dtp", "--screenshot", "s.png"]);
  await once(child.stdout, "data");
  child.kill("SIGINT");
  expect((await result).code).toBe(130);
  expect(readPng(folder, "s.png").width).toBe(64);
});

test("a reader that goes away ends an endless run quietly", async () => {
  const { child, result } = startNode(await packed(looping("", 'console.log("tick");')), [SMELT, "run", "game.dtp"]);
  await once(child.stdout, "data");
  child.stdout.destroy();
  expect(await result).toMatchObject({ code: 0, stderr: "" });
});

test("a reader that stops listening ends a run that only prints, but not one that has a file to write", async () => {
  const folder = await packed(looping("", 'console.log("x".repeat(999));'));
  async function unread(...flags) {
    const { child, result } = startNode(folder, [SMELT, "run", "game.dtp", ...flags]);
    await once(child.stdout, "data");
    child.stdout.destroy();
    return (await result).code;
  }
  expect([await unread(), await unread("--frames", "3000", "--screenshot", "last.png")]).toEqual([0, 0]);
  expect(existsSync(join(folder, "last.png"))).toBe(true);
});

test("a cart's log stays out of what a receiver writes to stdout", async () => {
  const folder = await packed(looping("", 'console.log("chatter");'));
  const result = await runNode(folder, [SMELT, "render", "game.dtp", "--frames", "2", "--receiver", "wc -c"]);
  expect(result).toMatchObject({
    stdout: expect.stringMatching(/^\s*\d+\n$/),
    stderr: expect.stringContaining("chatter"),
  });
});

test.each([
  ["run", ".", "--screenshot", "main.ts"],
  ["run", "main.ts", "--audio", "cart.json"],
  ["pack", ".", "-f", "cart.json"],
])("%s %s %s %s is refused, and the file is kept", async (...args) => {
  const files = { "main.ts": "console.log(1);", "cart.json": "{}" };
  const folder = folderWith(files);
  expect(await runNode(folder, [SMELT, ...args])).toMatchObject({ code: 2, stderr: expect.stringContaining(args[3]) });
  expect(readFileSync(join(folder, args[3]), "utf8")).toBe(files[args[3]]);
});

test("--rollback runs every frame again, and prints, draws and plays what a plain run does", async () => {
  const folder = await packed(RESTLESS_CART);
  const play = async (name, ...flags) => {
    const result = await run(
      folder,
      "--frames",
      "64",
      "--screenshot",
      `${name}.png`,
      "--audio",
      `${name}.wav`,
      ...flags,
    );
    return { ...result, files: [".png", ".wav"].map((type) => readFileSync(join(folder, name + type), "base64")) };
  };
  const [plain, again] = await Promise.all([play("plain"), play("again", "--rollback", "7")]);
  expect(plain).toMatchObject({ code: 0, stdout: expect.stringContaining("saved") });
  expect(again).toEqual(plain);
});
