import { execFile } from "node:child_process";
import { mkdtemp, readFile, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { expect, onTestFinished, test } from "vitest";
import { decodeImage } from "../../runner/formats/image/decode.ts";
import { packagePath } from "../../runner/node/installation.ts";
import { opening } from "../support/machine.ts";
import { lettersOf } from "./sketch.ts";

// The texture is larger than one message to the page, and the trail needs every frame to arrive.
const CART = `${opening(6, 1)}
const tex = sm.smTextureCreate(2048, 1536);
sm.smTextureLock(tex, 2047, 1535, 1, 1, false)[0] = 0xff00ff00;
sm.smTextureUnlock(tex);
const dot = new S.smEntity2D(tex, 2047, 1535, 1, 1);
let frame = 0;
sm.smUpdateFunc(() => {
  sm.smRenderBegin2D();
  dot.render(2 * frame++, 0);
  sm.smRenderEnd();
  console.log(frame, sm.smPixelCopy(0, 0, 1, 1).join());
  sm.smScreenShot("own.png");
});
await sm.smMainLoop();`;

test("smelt run --webgl draws every frame in Chromium, and its other flags still work", async () => {
  const folder = await mkdtemp(join(tmpdir(), "smelt-webgl-"));
  onTestFinished(() => rm(folder, { recursive: true }));
  await writeFile(join(folder, "main.ts"), CART);
  const flags = ["--webgl", "--frames", "3", "--screenshot", "last.png", "--out", "out"];
  const command = [packagePath("runner/node/smelt.js"), "run", ".", ...flags];
  const { stdout } = await promisify(execFile)(process.execPath, command, { cwd: folder });
  expect(stdout).toBe("1 0,255,0,255\n2 0,255,0,255\n3 0,255,0,255\n");
  for (const path of ["last.png", "out/own.png"]) {
    expect(lettersOf(decodeImage(await readFile(join(folder, path)), path))).toEqual(["G.G.G."]);
  }
});
