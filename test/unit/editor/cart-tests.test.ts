import { once } from "node:events";
import { existsSync, mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { request } from "node:http";
import { tmpdir } from "node:os";
import { dirname, join, sep } from "node:path";
import { createInterface } from "node:readline";
import { text } from "node:stream/consumers";
import { setTimeout } from "node:timers/promises";
import { expect, onTestFinished, test } from "vitest";
import { placeIn } from "../../../editor/tests/output-lines.ts";
import { EditedFolder } from "../../../runner/node/serve/edited-folder.ts";
import { folderRoutes } from "../../../runner/node/serve/routes.ts";
import { serveSite } from "../../../runner/node/serve/server.ts";

// The real vitest is run in test/browser/editor/room.test.ts. Here a script in its place shows how it is started.
const VITEST = "node_modules/vitest/vitest.mjs";
const ECHO = `import { writeFileSync } from "node:fs";
writeFileSync("ran", "");
console.log("\\x1b[31m" + JSON.stringify([process.cwd(), ...process.argv.slice(2)]));`;

async function serve(files, { cart = "", ...options } = {}) {
  const root = realpathSync(mkdtempSync(join(tmpdir(), "smelt tests $(x)-")));
  for (const [path, contents] of Object.entries({ [join(cart, "main.ts")]: "", ...files })) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), contents);
  }
  const folder = new EditedFolder(join(root, cart), () => {});
  const server = await serveSite({ port: 0, handle: folderRoutes(folder, options) });
  onTestFinished(() => server.close().finally(() => rmSync(root, { recursive: true })));
  async function ask({ method = "POST", query = "", body, ...extra } = {}) {
    const given = Object.entries({ "x-smelt-editor": folder.id, origin: server.url.slice(0, -1), ...extra });
    const headers = Object.fromEntries(given.filter(([, value]) => value !== undefined));
    return (await once(request(`${server.url}api/tests${query}`, { method, headers }).end(body), "response"))[0];
  }
  const run = async (asked) =>
    (await text(await ask(asked)))
      .trim()
      .split("\n")
      .map((line) => JSON.parse(line));
  return { root, ask, run };
}

test("the folder's place alone decides what runs, and its output comes as plain text", async () => {
  const { root, run } = await serve({ [VITEST]: ECHO });
  expect(await run({ query: "?path=--config=x&args=y", body: '{ "program": "z" }' })).toEqual([
    { line: JSON.stringify([root, "run", "--reporter=verbose"]) },
    { outcome: "passed" },
  ]);
  const within = await serve({ [VITEST]: `${ECHO} process.exitCode = 1;` }, { cart: "-game" });
  expect(await within.run()).toEqual([
    { line: JSON.stringify([within.root, "run", "--reporter=verbose", join(within.root, "-game") + sep]) },
    { outcome: "failed" },
  ]);
});

test("only the editor's own POST runs tests, and none with --no-tests", async () => {
  const { root, ask } = await serve({ [VITEST]: ECHO });
  const strangers = [
    { origin: "http://localhost:1" },
    { origin: "null" },
    { origin: undefined },
    { "sec-fetch-site": "same-site" },
    { "x-smelt-editor": undefined },
    { "x-smelt-editor": "" },
    { "x-smelt-editor": "folder-other" },
    { host: "elsewhere.invalid" },
  ];
  for (const headers of strangers) expect((await ask(headers)).statusCode, JSON.stringify(headers)).toBe(403);
  for (const method of ["GET", "OPTIONS"]) expect((await ask({ method })).statusCode).toBe(405);
  const closed = await serve({ [VITEST]: ECHO }, { runsTests: false });
  expect(await text(await closed.ask())).toContain("--no-tests");
  expect([root, closed.root].map((folder) => existsSync(join(folder, "ran")))).toEqual([false, false]);
});

test("a folder without vitest is told how to get it", async () => {
  expect(await text(await (await serve({})).ask())).toContain("Run npm install");
});

test("one run goes at a time, and leaving ends it with its workers", async () => {
  const stuck = `import { spawn } from "node:child_process";
const worker = 'let n = 0; setInterval(() => ++n > 3000 ? process.exit() : fs.writeFileSync("beat", ""), 10); process.on("SIGTERM", () => {}); console.log("working")';
spawn(process.execPath, ["-e", worker], { stdio: "inherit" });`;
  const { root, ask, run } = await serve({ [VITEST]: stuck });
  const first = await ask();
  await once(
    createInterface({ input: first }).on("error", () => {}),
    "line",
  );
  expect((await ask()).statusCode).toBe(409);
  writeFileSync(join(root, VITEST), "");
  first.destroy();
  await expect.poll(() => run().catch(() => [])).toEqual([{ outcome: "passed" }]);
  rmSync(join(root, "beat"), { force: true });
  await setTimeout(100);
  expect(existsSync(join(root, "beat"))).toBe(false);
});

test("endless output stops the run", async () => {
  const { run } = await serve({ [VITEST]: 'setInterval(() => console.log("x".repeat(200_000)));' });
  expect((await run()).at(-1)).toEqual({ outcome: "failed", reason: "Stopped after 1 MiB of output" });
});

test("a place in the output is found among the cart's files", () => {
  const files = new Set(["main.ts", "test/my game.test.ts"]);
  expect(placeIn(" ❯ carts\\a\\test\\my game.test.ts:3:14", files)).toMatchObject({
    path: "test/my game.test.ts",
    line: 3,
    column: 14,
  });
  expect(placeIn("    at update (main.ts:7:2)", files)).toMatchObject({ start: 15, end: 26 });
  expect(placeIn(" ❯ node_modules/x/main.ts:1:1", files)).toBeUndefined();
});
