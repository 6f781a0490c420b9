// Other systems' documented behaviour, injected into the real commands.
import { execFileSync } from "node:child_process";
import { chmodSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test, vi } from "vitest";
import "smelt-console/vitest";
import { openCart } from "../../../runner/formats/cart/cart.ts";
import { encodePng } from "../../../runner/formats/image/encode.ts";
import { blankImage } from "../../../runner/formats/image/rgba-image.ts";
import { packagePath } from "../../../runner/node/installation.ts";
import { launchChromium } from "../../../runner/node/webgl/chromium.ts";
import { folderWith } from "../../support/carts/test-cart.ts";
import { packOf } from "../../support/pages/player.ts";
import { runNode, SMELT } from "../../support/processes.ts";
import { decode, probe } from "../../support/render.ts";

const ON_WINDOWS = ["--require", packagePath("test/support/windows-disk.cjs"), SMELT];

function script(folder, name) {
  chmodSync(join(folder, name), 0o755);
  return join(folder, name);
}

test("pack takes every folder on NTFS, outlasts a scanner's lock, and needs no node on the PATH", async () => {
  const folder = folderWith({ "game/main.ts": "", "game/art/deep/a.txt": "a" });
  symlinkSync(join(folder, "game/art"), join(folder, "game/art/deep/loop"), "junction");
  const result = await runNode(folder, [...ON_WINDOWS, "pack", "game"], { LOCKED_RENAMES: "3", PATH: "" });
  expect(result).toMatchObject({ code: 0, stderr: "" });
  const cart = openCart(readFileSync(join(folder, "game.dtp")), "game.dtp");
  expect([...cart.files.keys()]).toEqual(["art/deep/a.txt", "main.ts"]);
  expect(cart.program).toBeDefined();
});

test("an HD video keeps its colours, and is kept beside a place that stays locked", async () => {
  const green = {
    "main.ts": `import * as S from "smelt"; const sm = S.smGetInterface(3); sm.smVidMode(1280, 720, true); sm.smInit();
      sm.smUpdateFunc(() => { sm.smRenderBegin2D(); sm.smClrscr(0xff00c800); sm.smRenderEnd(); }); await sm.smMainLoop();`,
  };
  const folder = folderWith({ "game.dtp": await packOf(green) });
  const args = [...ON_WINDOWS, "render", "game.dtp", "--frames", "1", "-f", "out.mp4"];
  const { code, stderr } = await runNode(folder, args, { LOCKED_RENAMES: "Infinity" });
  const [, kept] = readdirSync(folder).sort();
  expect([code, stderr]).toEqual([1, expect.stringContaining(`The video is in ${kept}`)]);
  expect(probe(join(folder, kept)).video).toMatchObject({ width: 1280, color_space: "bt709" });
  const asPlayersDo = ["-vf", "scale=in_color_matrix=bt709", "-f", "rawvideo", "-pix_fmt", "rgb24"];
  const [red, greenness, blue] = decode(join(folder, kept), ...asPlayersDo);
  expect(Math.max(red, Math.abs(greenness - 200), blue)).toBeLessThan(4);
});

test("under vitest 3's snapshot state, a missing golden image fails in CI, and -u rewrites one", () => {
  const folder = folderWith({ "old.png": encodePng(blankImage(2, 2)) });
  const { snapshotState: real } = expect.getState();
  const match = (snapshotState, name) => () => {
    expect.setState({ snapshotState });
    try {
      expect(blankImage(1, 1)).toMatchGolden(join(folder, name));
    } finally {
      expect.setState({ snapshotState: real });
    }
  };
  expect(match({ _updateSnapshot: "none" }, "new")).toThrow("does not exist");
  expect(match({}, "new")).toThrow("does not exist");
  expect(match({ _updateSnapshot: "new" }, "old")).toThrow("The screen is 1 x 1");
  expect(match({ _updateSnapshot: "all" }, "old")).not.toThrow();
});

test.skipIf(process.platform === "win32")("set-up asks Homebrew for an ffmpeg that has libvorbis", () => {
  const folder = folderWith({ ffmpeg: "#!/bin/sh\necho libx264", brew: '#!/bin/sh\necho "$@" >> "$0.log"' });
  for (const name of ["ffmpeg", "brew"]) script(folder, name);
  const source = `import { installFfmpeg } from "${pathToFileURL(packagePath("tools/setup/test-tools.js"))}";
    console.log(await installFfmpeg());`;
  const printed = execFileSync(process.execPath, ["--input-type=module", "-e", source], { env: { PATH: folder } });
  expect(String(printed)).toBe("false\n");
  expect(readFileSync(join(folder, "brew.log"), "utf8")).toContain("install ffmpeg-full");
});

test.skipIf(process.platform === "win32")("a Chromium that Ubuntu denies its sandbox is explained", async () => {
  const folder = folderWith({ chrome: "#!/bin/sh\necho 'FATAL: No usable sandbox!' >&2; exit 1" });
  vi.stubEnv("CHROME_BIN", script(folder, "chrome"));
  await expect(launchChromium().finally(vi.unstubAllEnvs)).rejects.toThrow("CHROME_NO_SANDBOX=1");
});
