import { gunzipSync, gzipSync, crc32 as zlibCrc32 } from "node:zlib";
import fc from "fast-check";
import { expect, test } from "vitest";
import { crc32 } from "../../../runner/base/crc32.ts";
import { isPack, packFiles, readPack, writePack } from "../../../runner/formats/archive/dtp.ts";
import { damaged, expectOnlyOurErrors, FUZZ } from "../../support/fuzz.ts";
import { readOriginal, testWithOriginals } from "../../support/inputs/original-files.ts";
import { filesOf } from "../../support/machine.ts";
import { numbered, rawPack } from "./samples.ts";

const plain = rawPack(["a.txt", "first"], ["b/é.txt", "second"]);
const files = filesOf({ "a.txt": "first", "b/é.txt": "second" });
const open = (bytes) => packFiles(readPack(bytes, "x.dtp"));

testWithOriginals("opens the real blr3.dtp, and every CRC checks", () => {
  const pack = readPack(readOriginal("blr3.dtp"), "blr3.dtp");
  expect([...packFiles(pack)].map(([path, bytes]) => [path, bytes.length])).toEqual([
    ["FreeMono.ttf", 592632],
    ["lcdfont.anm", 7811],
    ["menu.anm", 141246],
    ["ss.anm", 18487],
    ["test.lsb", 1911],
  ]);
  expect(pack.entries[0].crc).toBe(0x96226836);
});

test("writes the documented layout, whatever the order of the files", () => {
  expect(writePack(new Map([...files].reverse()), { gzip: false })).toEqual(plain);
  const zipped = writePack(files, { gzip: true });
  expect(new Uint8Array(gunzipSync(zipped))).toEqual(plain);
  expect([...zipped.subarray(4, 8)], "the time stamp").toEqual([0, 0, 0, 0]);
});

test("reads plain, gzipped and many-member packs alike", () => {
  const members = Buffer.concat([...plain].map((byte) => gzipSync(Uint8Array.of(byte))));
  for (const bytes of [plain, gzipSync(plain), members]) {
    expect(isPack(bytes)).toBe(true);
    expect(open(bytes)).toEqual(files);
  }
  expect([isPack(gzipSync("other")), isPack(Uint8Array.of(0x1f, 0x8b)), isPack(new Uint8Array())]).toEqual([
    false,
    false,
    false,
  ]);
});

test("reads members that end anywhere in a long stream", () => {
  const noise = Uint8Array.from({ length: 40_000 }, (_, index) => crc32(Uint8Array.of(index, index >> 8)));
  const pack = writePack(new Map([["noise", noise]]), { gzip: false });
  for (let cut = 16_340; cut < 16_390; cut++) {
    const bytes = Buffer.concat([gzipSync(pack.subarray(0, cut), { level: 0 }), gzipSync(pack.subarray(cut))]);
    expect(readPack(bytes, "x.dtp").read("noise").length).toBe(noise.length);
  }
});

test("lists clean paths in byte order", () => {
  const pack = readPack(rawPack(["😀", ""], ["～", ""], [".\\a\\b", ""], ["Z", ""]), "x.dtp");
  expect(pack.entries.map(({ path }) => path)).toEqual(["Z", "a/b", "～", "😀"]);
});

test("refuses a pack cut short at any byte", () => {
  for (const whole of [plain, gzipSync(plain)]) {
    for (let length = 3; length < whole.length; length++) {
      expect(() => open(whole.subarray(0, length)), `${length} bytes`).toThrow(/^x\.dtp: .*truncated/);
    }
  }
});

test.each([
  ["nothing", new Uint8Array(), "empty"],
  ["another format", Buffer.from("<html>"), "not a pack"],
  ["a lying size", rawPack(["a", "x", { size: 0xffffffff }]), "a ends at byte"],
  ["a lying offset", rawPack(["a", "x", { offset: 0xfffffff0 }]), "a ends at byte"],
  ["overlapping files", rawPack(["a", "xyz"], ["b", "", { size: 3, offset: 32 }]), "overlap"],
  ["a duplicate path", rawPack(["a", "1"], ["./a", "2"]), "holds a twice"],
  ["a path that climbs out", rawPack(["a/../../b", ""]), "leaves its folder"],
  ["an empty path", rawPack(["", ""]), "no name"],
  ["a path that is not UTF-8", rawPack([Buffer.of(0xe9), ""]), "not UTF-8"],
  ["bytes after the gzip stream", Buffer.concat([gzipSync(plain), Buffer.alloc(700)]), "corrupt"],
  ["a wrong gzip CRC", gzipSync(plain).map((byte, at, all) => (at === all.length - 6 ? ~byte : byte)), "gzip CRC"],
])("refuses %s", (_, bytes, cause) => {
  expect(() => readPack(bytes, "x.dtp")).toThrow(new RegExp(`^x\\.dtp: .*${cause}`));
});

test("checks a file's CRC when it is read", () => {
  const pack = readPack(rawPack(["good", "1"], ["bad", "2", { crc: 7 }]), "x.dtp");
  expect(pack.read("good")).toEqual(Uint8Array.of(49));
  expect(() => pack.read("bad")).toThrow("the CRC of bad does not match");
});

test("stops a gzip bomb of 64 GiB at the limit", () => {
  const bomb = Buffer.concat([gzipSync(plain), ...Array(4096).fill(gzipSync(Buffer.alloc(16 << 20)))]);
  expect(() => open(bomb)).toThrow("more than the limit of 256 MiB");
});

test("refuses to write what the format cannot hold", () => {
  const write = (sources) => writePack(filesOf(sources), { gzip: false });
  expect(open(write(numbered(255, (n) => [`f${n}`, ""]))).size).toBe(255);
  expect(() => write(numbered(256, (n) => [`f${n}`, ""]))).toThrow("255 files at most");
  expect(() => write({ ["é".repeat(128)]: "" })).toThrow("255 bytes at most");
});

test("whatever is written is read back, with zlib's CRCs", () => {
  const contents = fc.dictionary(
    fc.stringMatching(/^[a-zé弾]{1,8}(\/[a-z]{1,4})?$/),
    fc.uint8Array({ minLength: 1, maxLength: 99 }),
  );
  const property = fc.property(contents, fc.boolean(), (sources, gzip) => {
    const pack = readPack(writePack(filesOf(sources), { gzip }), "x.dtp");
    expect(packFiles(pack)).toEqual(filesOf(sources));
    for (const { path, crc } of pack.entries) expect(crc).toBe(zlibCrc32(sources[path]));
  });
  fc.assert(property, FUZZ);
});

test("a damaged pack gives files or our own error", () => {
  expectOnlyOurErrors(damaged(plain, gzipSync(plain), Buffer.concat([gzipSync(plain), gzipSync(plain)])), open);
});
