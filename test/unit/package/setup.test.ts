import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, onTestFinished, test } from "vitest";
import { packagePath } from "../../../runner/node/installation.ts";
import { runNode } from "../../support/processes.ts";

const TOOL = { name: "@demo/tool", version: "1.2.3" };

test("the lock file names no registry", () => {
  expect(readFileSync(packagePath("package-lock.json"), "utf8")).not.toContain('"resolved"');
});

test("set-up fetches only tarballs, and outlasts a download that breaks off", async () => {
  const folder = mkdtempSync(join(tmpdir(), "smelt-setup-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  const write = (path, value) => writeFileSync(join(folder, path), JSON.stringify(value));
  for (const name of ["package", "project"]) mkdirSync(join(folder, name));
  write("package/package.json", TOOL);
  const tarball = execFileSync("tar", ["-cz", "package"], { cwd: folder });
  const integrity = `sha512-${createHash("sha512").update(tarball).digest("base64")}`;
  const project = { name: "project", devDependencies: { [TOOL.name]: TOOL.version } };
  write("project/package.json", project);
  const locked = { version: TOOL.version, integrity, dev: true };
  write("project/package-lock.json", {
    lockfileVersion: 3,
    packages: { "": project, [`node_modules/${TOOL.name}`]: locked },
  });

  const requests = [];
  const registry = createServer((request, response) => {
    requests.push(request.url);
    response.writeHead(200, { "content-length": tarball.length });
    if (requests.length > 1) response.end(tarball);
    else response.write(tarball.subarray(0, 20), () => response.socket.destroy());
  }).listen(0, "127.0.0.1");
  onTestFinished(() => registry.close());
  await once(registry, "listening");

  const script = `import { installPackages } from "${pathToFileURL(packagePath("tools/setup/packages.js"))}";
    console.log(await installPackages(process.cwd()));`;
  const result = await runNode(join(folder, "project"), ["--input-type=module", "-e", script], {
    npm_config_registry: `http://127.0.0.1:${registry.address().port}/`,
    npm_config_cache: join(folder, "cache"),
    npm_config_update_notifier: "false",
  });

  expect(result).toMatchObject({ stdout: "true\n", stderr: expect.stringContaining("try 2 of") });
  expect(requests).toEqual(["/@demo/tool/-/tool-1.2.3.tgz", "/@demo/tool/-/tool-1.2.3.tgz"]);
  expect(readdirSync(join(folder, "project")).sort()).toEqual(["node_modules", "package-lock.json", "package.json"]);
  expect(JSON.parse(readFileSync(join(folder, "project/node_modules/@demo/tool/package.json")))).toEqual(TOOL);
});
