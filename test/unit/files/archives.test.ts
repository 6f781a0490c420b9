import { readdirSync } from "node:fs";
import { join } from "node:path";
import { Zip, ZipDeflate, zipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { packFiles, readPack } from "../../../runner/formats/archive/dtp.ts";
import { openCart } from "../../../runner/formats/cart/cart.ts";
import { readCart } from "../../../runner/node/cart-source/read-cart.ts";
import { extractFiles } from "../../../runner/node/disk/extract-files.ts";
import { damaged, expectOnlyOurErrors } from "../../support/fuzz.ts";
import { bytesOf, caseFiles } from "../../support/inputs/case-files.ts";
import { filesOf, opening, startCart } from "../../support/machine.ts";
import { folderWith, rawPack } from "../formats/samples.ts";

const textsOf = ({ files }) =>
  Object.fromEntries([...files].map(([path, bytes]) => [path, new TextDecoder().decode(bytes)]));

describe("a zip", () => {
  const ZIPS = caseFiles("files/zips");
  const zipOf = (sources) => Buffer.from(zipSync(Object.fromEntries(filesOf(sources))));
  const open = (sources) => openCart(zipOf(sources), "x.zip");
  /** With one 16-bit field changed in the record of its last file. */
  function patched(sources, at, value) {
    const zip = zipOf(sources);
    zip.writeUInt16LE(value, zip.lastIndexOf("PK\x01\x02") + at);
    return zip;
  }

  test.each(Object.keys(ZIPS))("%s holds its cart", (name) => {
    expect(textsOf(openCart(ZIPS[name], name))["main.ts"]).toMatch(/^console.log\("ok"\)/);
  });

  test("has its names from Windows, and its links followed", () => {
    expect([...openCart(ZIPS["explorer-cp437-unused-file.zip"], "x").files.keys()]).toContain(
      "Liesmich für Tester.txt",
    );
    const texts = textsOf(openCart(ZIPS["symlink.zip"], "x"));
    expect([texts["AGENTS.md"], texts["README.md"].length > 1000]).toEqual([texts["README.md"], true]);
  });

  test("may be streamed, with sizes that follow the data", () => {
    const pieces = [];
    const [zip, file] = [new Zip((_, piece) => pieces.push(piece)), new ZipDeflate("main.ts")];
    zip.add(file);
    file.push(bytesOf("streamed"), true);
    zip.end();
    expect(textsOf(openCart(bytesOf(...pieces), "x"))).toEqual({ "main.ts": "streamed" });
  });

  test("of a repository has its cart further down, with packages from above", () => {
    const cart = open({
      "repo/README.md": "",
      "repo/node_modules/dice/index.js": "far",
      "repo/node_modules/other/main.js": "",
      "repo/games/ship/cart.json": '{ "entry": "src/main.ts" }',
      "repo/games/ship/src/main.ts": 'import "dice";',
    });
    expect([...cart.files.keys()]).toEqual(["cart.json", "node_modules/dice/index.js", "src/main.ts"]);
    expect(cart.warnings).toEqual([expect.stringMatching(/its folder repo\/games\/ship\/, .* repo\/README.md$/)]);
    expect(() => open({ "a/main.ts": "", "b/main.ts": "" })).toThrow("more than one cart, such as a/ and b/");
  });

  test.each([
    ["needs a password", 8, 1],
    ["is compressed with LZMA, which is not supported", 10, 14],
    ["does not match", 16, 7],
    ["more than the limit of 256 MiB", 26, 0x7000],
  ])("goes on without a file that %s, unless that is its entry or manifest", (cause, at, value) => {
    const cart = openCart(patched({ "main.ts": "1", "notes.txt": "2" }, at, value), "x.zip");
    expect([textsOf(cart), cart.warnings]).toEqual([
      { "main.ts": "1" },
      [expect.stringMatching(`notes.txt.* ${cause}`)],
    ]);
    for (const vital of [
      { "other.ts": "", "main.ts": "1" },
      { "main.ts": "", "cart.json": "{}" },
    ]) {
      expect(() => openCart(patched(vital, at, value), "x.zip")).toThrow(cause);
    }
  });

  test("gives no file outside its cart, by a path or by a link", () => {
    const link = (target) => [bytesOf(target), { os: 3, attrs: 0o120777 << 16 }];
    const files = {
      "main.ts": bytesOf(""),
      "../up": bytesOf(""),
      root: link("/etc/hosts"),
      out: link("../x"),
      self: link("self"),
    };
    const cart = openCart(zipSync(files), "x.zip");
    expect([[...cart.files.keys()], cart.warnings.length]).toEqual([["main.ts"], 4]);
  });

  test.each([
    ["7-Zip archive", bytesOf("7z\xbc\xaf\x27\x1c")],
    ["tar archive", bytesOf("game/", new Uint8Array(252), "ustar")],
    ["end of a split zip", ZIPS["zip64.zip"].subarray(100)],
    ["split zip", bytesOf("PK\x07\x08PK\x03\x04")],
  ])("is told from another archive: %s", (kind, bytes) => expect(() => openCart(bytes, "x")).toThrow(kind));

  test("that is damaged gives a cart or our own error", () => {
    expectOnlyOurErrors(damaged(...Object.values(ZIPS)), (bytes) =>
      expect(openCart(bytes, "x").files.size).toBeLessThan(4),
    );
  });
});

describe("a pack of the original's with ../ in its names", () => {
  const files = caseFiles("files/dtp-parent-path");

  test("stays in its cart's folder, and is read by those names", async () => {
    const main = `${opening()} const pack = new S.smDtpFileR();
      export const found = [pack.openDtp("up.dtp"), pack.getFirstFile(), pack.getFilePtr("..\\\\main.ts").length];`;
    const onDisk = await readCart(folderWith({ ...files, "main.ts": main }));
    expect((await startCart(Object.fromEntries(onDisk.files))).exports().found).toEqual([true, "../main.ts", 760]);
  });

  test.each([
    ["../main.ts", files["up.dtp"]],
    ["/home/a.png", rawPack(["/home/a.png", "1"], ["a", "2"])],
    ["C:/art/a.png", rawPack(["C:\\art\\a.png", "1"], ["a", "2"])],
    ["../../a", rawPack(["./..\\../a", "1"], ["a", "2"])],
  ])("lists %s, and is neither unpacked nor run", async (path, bytes) => {
    const pack = readPack(bytes, "up.dtp");
    expect(pack.entries[0].path).toBe(path);
    const folder = folderWith();
    await expect(extractFiles(join(folder, "a/b/c"), packFiles(pack), { replaces: true })).rejects.toThrow(path);
    expect(readdirSync(folder)).toEqual([]);
    expect(() => openCart(bytes, "up.dtp")).toThrow(path);
  });
});
