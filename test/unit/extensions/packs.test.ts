import { expect, test } from "vitest";
import { crc32 } from "../../../runner/base/crc32.ts";
import { packFiles, readPack, writePack } from "../../../runner/formats/archive/dtp.ts";
import { readOriginal, testWithOriginals } from "../../support/inputs/original-files.ts";
import { filesOf, opening, startCart } from "../../support/machine.ts";
import { expectExpressions } from "./expressions.ts";

const pack = (files, gzip = true) => writePack(filesOf(files), { gzip });
const letters = pack({ "b.txt": "bee", "Z.txt": "zed!", "dir/é.txt": "123456789" });
const READER = `const pack = new S.smDtpFileR(), text = (path) => new TextDecoder().decode(pack.getFilePtr(path));`;

test("smDtpFileR walks and reads a pack", () =>
  expectExpressions(
    READER,
    [
      [`[pack.openDtp("letters.dtp"), pack.getFirstFile(), pack.getLastFile()]`, [true, "Z.txt", "dir/é.txt"]],
      [`["Z.txt", "dir/é.txt", "none"].map((path) => pack.getNextFile(path))`, ["b.txt", null, null]],
      [`["b.txt", "Z.txt", "none"].map((path) => pack.getPrevFile(path))`, ["Z.txt", null, null]],
      [`["Z.txt", "./z.TXT", "none", "../up"].map((path) => pack.getFileSize(path))`, [4, 4, 0, 0]],
      [`[pack.getFileCRC("dir/é.txt"), pack.getFileCRC("none")]`, [0xcbf43926, 0]],
      [String.raw`[text("b.txt"), text("DIR\\é.txt"), pack.getFilePtr("none")]`, ["bee", "123456789", null]],
      [`(pack.getFilePtr("b.txt").fill(0), pack.releaseFilePtr("b.txt"), text("b.txt"))`, "bee"],
      [`[pack.openDtpFromMemory(S.readFile("plain.anm")), text("only"), pack.getFileSize("b.txt")]`, [true, "one", 0]],
      ["(pack.closeDtp(), pack.closeDtp(), pack.getFirstFile())", null],
      [`pack.getFilePtr("only")`, /no pack is open/],
      [`pack.openDtpFromMemory("plain.anm")`, /must be a Uint8Array/],
    ],
    { "letters.dtp": letters, "plain.anm": pack({ only: "one" }, false) },
  ));

test("a bad pack is refused with its name and the cause", async () => {
  const corrupt = pack({ "a.txt": "abc" }, false);
  corrupt[corrupt.length - 1]++;
  const cart = await startCart({
    "cut.dtp": letters.subarray(0, 30),
    "outer.dtp": pack({ "corrupt.dtp": corrupt }),
    "main.ts": `import * as S from "smelt"; ${READER}
      export const results = [pack.openDtp("none.dtp"), pack.openDtp("cut.dtp"), pack.openDtp("outer.dtp"),
        pack.openDtpFromMemory(pack.getFilePtr("corrupt.dtp")), pack.getFilePtr("a.txt")];`,
  });
  expect(cart.exports().results).toEqual([false, false, true, true, null]);
  expect(cart.lines("warning")).toEqual([
    expect.stringMatching(/^none.dtp: .*no such file/),
    expect.stringMatching(/^cut.dtp: .*truncated/),
    expect.stringMatching(/^outer.dtp\/corrupt.dtp: .*CRC of a.txt/),
  ]);
});

test("packs nest eight deep and no further", async () => {
  let nested = letters;
  for (let depth = 0; depth < 10; depth++) nested = pack({ in: nested });
  const cart = await startCart({
    nested,
    "main.ts": `import * as S from "smelt"; ${READER}
      export let depth = Number(pack.openDtp("nested"));
      while (pack.openDtpFromMemory(pack.getFilePtr("in"))) depth++;`,
  });
  expect(cart.exports().depth).toBe(8);
  expect(cart.lines("warning")).toEqual([expect.stringContaining("8 deep")]);
});

test("an open pack counts in the budget, takes no cart memory, and is part of a snapshot", async () => {
  const size = 24 << 20;
  const cart = await startCart({
    "cart.json": `{ "memory": 16 }`,
    "big.dtp": pack({ zeros: new Uint8Array(size), note: "kept" }),
    "main.ts": `import * as S from "smelt"; ${READER}
      pack.openDtp("big.dtp");
      pack.openDtp("big.dtp");
      export const close = () => pack.closeDtp(), note = () => text("note");`,
  });
  const { budget } = cart.machine.devices;
  expect(Math.round(budget.usedBytes / size)).toBe(1);
  const open = cart.machine.snapshot();
  cart.call("close");
  expect(budget.usedBytes).toBe(0);
  cart.machine.restore(open);
  expect(cart.call("note")).toBe("kept");
});

test("smDtpFileW writes what was added, as it was then, and starts afresh", async () => {
  const cart = await startCart({
    "a.txt": "from the cart",
    "main.ts": `import * as S from "smelt"; ${READER}
      const writer = new S.smDtpFileW();
      S.writeFile("made", Uint8Array.of(1));
      export const added = [writer.addFile("one", "a.txt"), writer.addFile("sub/two", "made")];
      S.writeFile("made", Uint8Array.of(2));
      export const refused = [writer.addFile("one", "a.txt"), writer.addFile("x", "none"), writer.addFile("../x", "a.txt"),
        writer.addFile("x".repeat(256), "a.txt"), writer.writeDtp("../out.dtp")];
      export const written = [writer.writeDtp("out.dtp"), writer.writeDtp("empty.dtp")];
      export const readBack = pack.openDtp("out.dtp") && text("one");
      pack.closeDtp();
      export let most = 0;
      while (writer.addFile("file" + most, "made")) most++;
      writer.writeDtp("full.dtp");`,
  });
  const { outputs, budget } = cart.machine.devices;
  const filesIn = (path) => packFiles(readPack(outputs.read(path), path));
  expect(cart.exports()).toEqual({
    added: [true, true],
    refused: Array(5).fill(false),
    written: [true, true],
    readBack: "from the cart",
    most: 255,
  });
  expect(cart.lines("warning")).toHaveLength(6);
  expect([...outputs.read("out.dtp").subarray(0, 2)]).toEqual([0x1f, 0x8b]);
  expect(filesIn("out.dtp")).toEqual(filesOf({ one: "from the cart", "sub/two": Uint8Array.of(1) }));
  expect([filesIn("empty.dtp").size, filesIn("full.dtp").size, budget.usedBytes]).toEqual([0, 255, 0]);
});

testWithOriginals("a cart holding the real blr3.dtp checks every CRC and draws cyan_bullet", async () => {
  const cart = await startCart({
    "blr3.dtp": readOriginal("blr3.dtp"),
    "main.ts": `${opening()} ${READER}
      pack.openDtp("blr3.dtp");
      export const files = [];
      for (let path = pack.getFirstFile(); path; path = pack.getNextFile(path)) {
        files.push({ path, size: pack.getFileSize(path), crc: pack.getFileCRC(path) });
        S.writeFile(path, pack.getFilePtr(path));
      }
      const anm = new S.smAnmFile();
      anm.loadAnmFromMemory(pack.getFilePtr("ss.anm"));
      const bullet = anm.getTextureInfo("cyan_bullet");
      export const rects = [bullet.rect, anm.getTextureInfo("multifx").rect];
      sm.smRenderBegin2D();
      sm.smClrscr(0xff000000);
      new S.smEntity2D(bullet.tex, bullet.rect).render(0, 0);
      sm.smRenderEnd();`,
  });
  const { files, rects } = cart.exports();
  expect(files.map(({ path, size }) => `${path} ${size}`)).toEqual([
    "FreeMono.ttf 592632",
    "lcdfont.anm 7811",
    "menu.anm 141246",
    "ss.anm 18487",
    "test.lsb 1911",
  ]);
  for (const { path, crc } of files) expect(crc32(cart.machine.outputs.read(path))).toBe(crc);
  expect(rects).toEqual([
    { x: 0, y: 0, w: 24, h: 24 },
    { x: 48, y: 272, w: 48, h: 48 },
  ]);
  const row = Array.from({ length: 24 }, (_, x) => cart.pixel(x, 12));
  expect(row.some(([r, g, b]) => g > r + 50 && b > r + 50)).toBe(true);
  expect(cart.pixel(36, 12)).toEqual([0, 0, 0]);
  expect(cart.lines("warning")).toEqual([]);
});
