import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { get } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { openCart } from "../../../runner/formats/cart/cart.ts";
import { packagePath } from "../../../runner/node/installation.ts";
import { serveSite } from "../../../runner/node/serve/server.ts";

function makeFolder() {
  const root = mkdtempSync(join(tmpdir(), "smelt-"));
  onTestFinished(() => rmSync(root, { recursive: true }));
  return root;
}

/** Serves a folder that has a private file beside it, and a link to that file. */
async function serveFolder() {
  const root = makeFolder();
  mkdirSync(join(root, "site/play"), { recursive: true });
  writeFileSync(join(root, "site/play/index.html"), "player");
  writeFileSync(join(root, "site-private.txt"), "private");
  symlinkSync(join(root, "site-private.txt"), join(root, "site/link.txt"));
  const server = await serveSite({ folder: join(root, "site"), port: 0 });
  onTestFinished(() => server.close());
  return server;
}

/** Unlike fetch, this sends the path and the Host as they are given. */
async function statusOf(server, path, headers = {}) {
  const [response] = await once(get(server.url, { path, headers }), "response");
  return response.resume().statusCode;
}

test("it serves a folder's index on loopback", async () => {
  const { url } = await serveFolder();
  expect(url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/$/);
  const response = await fetch(`${url}play?cart=a`);
  expect([response.url, await response.text()]).toEqual([`${url}play/?cart=a`, "player"]);
  expect(response.headers.get("Content-Type")).toContain("text/html");
});

test("it serves nothing outside the folder, and nothing under another host's name", async () => {
  const server = await serveFolder();
  for (const path of ["/../site-private.txt", "/..%2Fsite-private.txt", "/link.txt", "/%00", "/%E0"]) {
    expect(await statusOf(server, path)).toBe(404);
  }
  expect(await statusOf(server, "/play/", { Host: "localhost.example" })).toBe(403);
  expect(await statusOf(server, "/play/", { Host: "localhost:8080" })).toBe(200);
});

test("a port in use is named", async () => {
  const port = Number(new URL((await serveFolder()).url).port);
  await expect(serveSite({ port })).rejects.toThrow(`Port ${port} is in use`);
});

test("smelt play prints its address, and serves the cart as it now is", async () => {
  const folder = join(makeFolder(), "my game #1");
  mkdirSync(folder);
  writeFileSync(join(folder, "main.ts"), 'console.log("first");');
  const child = spawn(process.execPath, [packagePath("runner/node/smelt.js"), "play", folder, "--port", "0"]);
  onTestFinished(() => void child.kill());
  const address = new URL(/http\S+/.exec(String((await once(child.stdout, "data"))[0]))[0]);
  writeFileSync(join(folder, "main.ts"), 'console.log("second");');
  const response = await fetch(new URL(address.searchParams.get("cart"), address));
  expect(openCart(new Uint8Array(await response.arrayBuffer()), "cart").program.code).toContain("second");
});
