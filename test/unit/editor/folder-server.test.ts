import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { request } from "node:http";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { text } from "node:stream/consumers";
import { expect, onTestFinished, test } from "vitest";
import { packagePath } from "../../../runner/node/installation.ts";
import { EditedFolder } from "../../../runner/node/serve/edited-folder.ts";
import { folderRoutes } from "../../../runner/node/serve/routes.ts";
import { serveSite } from "../../../runner/node/serve/server.ts";
import { revisionOf } from "../../../runner/site/revision.ts";
import { packOf } from "../../support/pages/editor.ts";

const SMELT = packagePath("runner/node/smelt.js");
const revision = (contents) => revisionOf(Buffer.from(contents));

/** A cart's folder, with a neighbour that must stay out of reach. */
function makeFolders(files = {}) {
  const parent = mkdtempSync(join(tmpdir(), "smelt-edit-"));
  onTestFinished(() => rmSync(parent, { recursive: true }));
  for (const [path, contents] of Object.entries({ "main.ts": "one", "../other/secret.txt": "secret", ...files })) {
    mkdirSync(dirname(join(parent, "cart", path)), { recursive: true });
    writeFileSync(join(parent, "cart", path), contents);
  }
  return { cart: join(parent, "cart"), other: join(parent, "other") };
}

async function serve(files) {
  const folders = makeFolders(files);
  const warnings = [];
  const folder = new EditedFolder(folders.cart, (warning) => warnings.push(warning));
  const server = await serveSite({ port: 0, handle: folderRoutes(folder) });
  onTestFinished(() => server.close());
  async function send(method, route, { body, ...extra } = {}) {
    const given = Object.entries({ "x-smelt-editor": folder.id, "x-smelt-over": "none", ...extra });
    const headers = Object.fromEntries(given.filter(([, value]) => value !== undefined));
    const [response] = await once(request(server.url + route, { method, headers }).end(body), "response");
    return { status: response.statusCode, text: await text(response), headers: response.headers };
  }
  return {
    ...folders,
    warnings,
    send,
    file: (method, path, options) => send(method, `api/file?${new URLSearchParams({ path })}`, options),
    list: async () => JSON.parse((await send("GET", "api/folder")).text).files.map(([path]) => path),
  };
}

test("writes only over the revision that the editor has seen", async () => {
  const { cart, file } = await serve();
  expect((await file("PUT", "main.ts", { body: "two", "x-smelt-over": revision("stale") })).status).toBe(412);
  expect((await file("DELETE", "main.ts")).status).toBe(412);
  const racing = ["a", "b"].map((body) => file("PUT", "main.ts", { body, "x-smelt-over": revision("one") }));
  expect((await Promise.all(racing)).map(({ status }) => status).sort()).toEqual([200, 412]);

  await file("PUT", "deep/er/ś.ts", { body: "new" });
  expect(readFileSync(join(cart, "deep/er/ś.ts"), "utf8")).toBe("new");
  await file("DELETE", "deep/er/ś.ts", { "x-smelt-over": revision("new") });
  expect(readdirSync(cart)).toEqual(["main.ts"]);
});

test("lists what would be packed, with the packages that the cart imports", async () => {
  const { list, file } = await serve({
    "main.ts": 'import "used";',
    ".git/config": "",
    "game.dtp": packOf("// an earlier build"),
    "game.html": "",
    "node_modules/used/package.json": "{}",
    "node_modules/used/index.js": "console.log(1);",
    "node_modules/unused/index.js": "",
  });
  expect((await list()).sort()).toEqual(["main.ts", "node_modules/used/index.js", "node_modules/used/package.json"]);
  expect((await file("GET", "node_modules/used/index.js")).text).toBe("console.log(1);");
  await file("PUT", "page.html", { body: "made in the editor" });
  expect(await list()).toContain("page.html");
});

test.each([
  ["another Host", { host: "example.test" }],
  ["another Origin", { origin: "http://example.test" }],
  ["another port's Origin", { origin: "http://127.0.0.1:1" }],
  ["a sandboxed page", { origin: "null" }],
  ["a cross-site fetch", { "sec-fetch-site": "cross-site" }],
  ["a plain form or link", { "x-smelt-editor": undefined }],
  ["a tab left from another folder", { "x-smelt-editor": "folder-other" }],
])("refuses %s", async (_, headers) => {
  const { cart, file, send } = await serve();
  const answers = [
    await send("GET", "api/folder", headers),
    await send("OPTIONS", "api/file", headers),
    await file("GET", "main.ts", headers),
    await file("PUT", "new.ts", { body: "x", ...headers }),
  ];
  expect(answers.map(({ status }) => status)).toEqual([403, 403, 403, 403]);
  expect(answers[1].headers["access-control-allow-origin"]).toBeUndefined();
  expect(readdirSync(cart)).toEqual(["main.ts"]);
});

test("reaches nothing outside the folder, by path or by link, and no hidden file", async () => {
  const { cart, other, file, list, warnings } = await serve({ ".env": "secret" });
  symlinkSync(other, join(cart, "linked"));
  symlinkSync(join(other, "secret.txt"), join(cart, "link.txt"));
  symlinkSync(join(other, "missing.txt"), join(cart, "dangling.txt"));
  symlinkSync(join(other, "missing"), join(cart, "dangling"));
  const existing = [
    "../other/secret.txt",
    "..\\other\\secret.txt",
    join(other, "secret.txt"),
    "linked/secret.txt",
    "link.txt",
    ".env",
  ];
  for (const path of existing) {
    for (const method of ["GET", "PUT", "DELETE"]) {
      const body = method === "PUT" ? "changed" : undefined;
      expect((await file(method, path, { body, "x-smelt-over": revision("secret") })).status, `${method} ${path}`).toBe(
        400,
      );
    }
  }
  for (const path of [
    "linked/new/file.txt",
    "dangling.txt",
    "dangling/file.txt",
    ".git/hooks/pre-commit",
    "",
    "a\0b",
  ]) {
    expect((await file("PUT", path, { body: "new" })).status, path).toBe(400);
  }
  expect(readdirSync(other)).toEqual(["secret.txt"]);
  expect(readFileSync(join(other, "secret.txt"), "utf8")).toBe("secret");
  expect(existsSync(join(cart, ".git"))).toBe(false);
  expect(await list()).toEqual(["main.ts"]);
  expect(warnings.join()).toContain("link.txt: a symbolic link leads out");
});

test("smelt edit serves a folder on loopback, and refuses what is not one", async () => {
  const { cart } = makeFolders();
  const child = spawn(process.execPath, [SMELT, "edit", cart, "--port", "0", "--no-open"]);
  onTestFinished(() => void child.kill());
  const [url] = /http:\/\/127\.0\.0\.1:\d+\//.exec(String(await once(child.stdout, "data")));
  expect((await fetch(url, { redirect: "manual" })).headers.get("location")).toBe("?folder");

  const { status, stderr } = spawnSync(process.execPath, [SMELT, "edit", join(cart, "main.ts")], { encoding: "utf8" });
  expect([status, stderr]).toEqual([1, expect.stringContaining("main.ts: this is not a folder")]);
});
