import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { packagePath } from "../../../runner/node/installation.ts";
import { folderWith, rawPack } from "./samples.ts";

function smelt(cwd, line) {
  return spawnSync(process.execPath, [packagePath("runner/node/smelt.js"), ...line.split(" ")], {
    cwd,
    encoding: "utf8",
  });
}

test("packing twice in place gives the same bytes, which run and unpack", () => {
  const folder = folderWith({ "main.ts": 'console.log("hi");', "art/a.txt": "a" });
  const pack = () => [smelt(folder, "pack . -f game.dtp").status, readFileSync(join(folder, "game.dtp"))];
  const first = pack();
  expect(pack()).toEqual([0, first[1]]);
  expect(smelt(folder, "run game.dtp").stdout).toBe("hi\n");
  expect(smelt(folder, "unpack game.dtp -f out").status).toBe(0);
  expect(readdirSync(join(folder, "out"), { recursive: true }).sort()).toEqual(["art", "art/a.txt", "main.ts"]);
});

test("a cart that does not compile leaves the old pack", () => {
  const folder = folderWith({ "cart/main.ts": "\nlet = = 1;", "game.dtp": "good" });
  expect(smelt(folder, "pack cart -f game.dtp")).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/^main\.ts:2:7/),
  });
  expect(readFileSync(join(folder, "game.dtp"), "utf8")).toBe("good");
});

test("a name that the SDK lacks is refused at its line, with the likely one", () => {
  const main =
    'import { smSwarm as S, writeSave,\n  smEntity2d } from "smelt";\nconsole.log(S, writeSave, smEntity2d);';
  expect(smelt(folderWith({ "cart/main.ts": main }), "pack cart")).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/^main\.ts:2:3: "smelt" has no smEntity2d\. The nearest names are "smEntity2D"/),
  });
});

test("an .anm takes the folder as it is, without gzip or its earlier self", () => {
  const meta = "S,a,a.png,0,0,1,1";
  const folder = folderWith({ "a.png": "png", "content.meta": meta, "out.anm": "old", ".DS_Store": "" });
  expect(smelt(folder, "pack . -f out.anm")).toMatchObject({ status: 0, stderr: "" });
  expect(new Uint8Array(readFileSync(join(folder, "out.anm")))).toEqual(
    rawPack(["a.png", "png"], ["content.meta", meta]),
  );
});

test("ls gives sizes and CRCs, keeps names as text, and reports a bad CRC", () => {
  const folder = folderWith({ "a.dtp": rawPack(["a\x1b[2J\nb", "123456789"], ["z", "", { crc: 1 }]) });
  const { status, stdout, stderr } = smelt(folder, "ls a.dtp");
  expect(stdout).toContain("9  cbf43926  a\\x1b[2J\\nb\n");
  expect([status, stderr]).toEqual([1, "a.dtp: it is corrupt: the CRC of z does not match\n"]);
});

test.each([
  ["../escaped", "leaves its folder"],
  ["link/escaped", "symbolic link"],
  ["first/inner", "both a file and a folder"],
  ["mine", "add --force"],
])("unpack refuses %s, and writes nothing", (path, cause) => {
  const folder = folderWith({ "a.dtp": rawPack(["first", "1"], [path, "2"]), "out/mine": "work" });
  symlinkSync("..", join(folder, "out/link"));
  expect(smelt(folder, "unpack a.dtp -f out")).toMatchObject({ status: 1, stderr: expect.stringContaining(cause) });
  expect([readdirSync(folder), readdirSync(join(folder, "out"))]).toEqual([
    ["a.dtp", "out"],
    ["link", "mine"],
  ]);
});

test("unpack --force replaces files, and plants no hidden ones", () => {
  const folder = folderWith({ "a.dtp": rawPack(["mine", "new"], [".git/config", ""]), "a/mine": "old" });
  expect(smelt(folder, "unpack a.dtp --force").stderr).toContain("left out the hidden file .git/config");
  expect([readFileSync(join(folder, "a/mine"), "utf8"), existsSync(join(folder, "a/.git"))]).toEqual(["new", false]);
});
