import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { packFiles, readPack } from "../../../runner/formats/archive/dtp.ts";
import { folderWith } from "../../support/carts/test-cart.ts";
import { packOf } from "../../support/pages/player.ts";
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

test("only an export with a relay carries online play, and it may reach nothing else", async () => {
  const folder = folderWith({ "game.dtp": await packOf({ "main.ts": "", "cart.json": '{ "relay": "a note" }' }) });
  async function exported(name, ...flags) {
    const { stderr } = await runNode(folder, [SMELT, "export", "game.dtp", "-f", name, ...flags]);
    const page = readFileSync(join(folder, name), "utf8");
    const parts = packFiles(readPack(Buffer.from(/id="console">([^<]*)/.exec(page)[1], "base64"), name));
    const scripts = [page, ...[...parts.values()].map((bytes) => Buffer.from(bytes).toString())];
    const isOnline = scripts.some((script) => /new WebSocket|Play together|#join=/.test(script));
    return { stderr, isOnline, connects: /Policy" content="default-src 'none'.*?(?:connect-src (.*))?"/.exec(page)[1] };
  }
  expect(await Promise.all([exported("plain.html"), exported("online.html", "--relay", "relay.example/a")])).toEqual([
    { stderr: expect.stringContaining('"relay" is ignored'), isOnline: false, connects: undefined },
    { stderr: "", isOnline: true, connects: "wss://relay.example/a/relay" },
  ]);
});
