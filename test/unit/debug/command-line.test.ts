import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { SMK_D } from "smelt-console/test";
import { expect, test } from "vitest";
import { programOf } from "../../../runner/compile/bundle/compile.ts";
import { cartFromFiles, packCart } from "../../../runner/formats/cart/cart.ts";
import { loadEsbuild } from "../../../runner/node/esbuild.ts";
import { folderWith, load, looping } from "../../support/carts/test-cart.ts";
import { filesOf } from "../../support/machine.ts";
import { runNode, SMELT } from "../../support/processes.ts";

const GAME = looping(
  "export let x = 0; function heavy() { let sum = 0; for (let i = 0; i < 3e5; i++) sum += i; return sum; }",
  `if (sm.smGetKeyState(S.SMK_D)) x++;
  console.log("after", x); heavy();
  if (x === 2) throw new Error("too far");`,
);

test("--print and --profile work on a pack and a player's replay, up to its fault", async () => {
  const cart = cartFromFiles(filesOf(GAME), "game");
  const folder = folderWith({ "game.dtp": packCart(cart, await programOf(cart, loadEsbuild)) });
  const player = await load(join(folder, "game.dtp"));
  player.step();
  player.press(SMK_D);
  expect(() => player.step(2)).toThrow("too far");
  writeFileSync(join(folder, "bug.smreplay"), player.saveReplay());
  const run = (...flags) => runNode(folder, [SMELT, "run", "game.dtp", ...flags]);

  const both = await run(
    "--replay",
    "bug.smreplay",
    "--print",
    "main.ts:4:x++",
    "--print",
    "main.ts:6:[x]",
    "--profile",
    "out.cpuprofile",
  );
  expect(both).toMatchObject({ code: 1, stderr: expect.stringContaining("main.ts:6") });
  const lines = both.stdout.split("\n");
  expect(lines.slice(0, 9)).toEqual(
    [0, 1, 2].flatMap((x) => [
      `frame ${x + 1}: x++ = ${Math.max(x - 1, 0)}`,
      `after ${x}`,
      `frame ${x + 1}: [x] = [ ${x} ]`,
    ]),
  );
  expect(lines.slice(11, 13).join("\n")).toMatch(/% +[\d.]+ {2}heavy {2}main\.ts:2/);

  const { nodes, samples, timeDeltas, startTime, endTime } = JSON.parse(
    readFileSync(join(folder, "out.cpuprofile"), "utf8"),
  );
  const heavy = nodes.find(({ callFrame }) => callFrame.functionName === "heavy");
  expect(heavy).toMatchObject({
    callFrame: { url: "main.ts", lineNumber: 1 },
    hitCount: samples.filter((id) => id === heavy.id).length,
  });
  expect(heavy.hitCount).toBeGreaterThan(10);
  expect(nodes.flatMap(({ children }) => children).sort()).toEqual(
    nodes
      .slice(1)
      .map(({ id }) => id)
      .sort(),
  );
  expect(timeDeltas.reduce((sum, delta) => sum + delta, startTime)).toBeLessThanOrEqual(endTime);

  expect(await run("--frames", "1", "--print", "main.ts:5:x")).toEqual({
    code: 0,
    stdout: "frame 1: 0\nafter 0\n",
    stderr: "",
  });
  expect(await run("--print", "main.ts:7:x")).toMatchObject({
    code: 2,
    stdout: "",
    stderr: expect.stringContaining("no code that runs"),
  });
});
