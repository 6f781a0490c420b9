import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { folderWith } from "../../support/carts/test-cart.ts";
import { runNode, SMELT } from "../../support/processes.ts";

test("an export that cannot be made leaves the files as they were", async () => {
  const folder = folderWith({ "game/main.ts": "const a = ;", "game.html": "old" });
  const attempt = (...args) => runNode(folder, [SMELT, "export", ...args]);
  expect(await attempt("game")).toMatchObject({ code: 1, stderr: expect.stringContaining("main.ts:1:11") });
  expect(await attempt("game", "-f", "game/main.ts")).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("-f game.html"),
  });
  expect(await attempt("missing")).toMatchObject({ code: 1, stderr: expect.stringMatching(/^missing: /) });
  expect(readdirSync(folder, { recursive: true }).sort()).toEqual(["game", "game.html", join("game", "main.ts")]);
  expect(readFileSync(join(folder, "game.html"), "utf8")).toBe("old");
});
