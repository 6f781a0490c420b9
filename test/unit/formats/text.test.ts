import { expect, test } from "vitest";
import { findPath, normalisePath } from "../../../runner/base/paths.ts";
import { plainText } from "../../../runner/base/plain-text.ts";
import { decodeText, linesOf } from "../../../runner/base/text.ts";
import { filesOf } from "../../support/machine.ts";
import { SAVED_AS } from "./samples.ts";

test.each(Object.entries(SAVED_AS))("reads text saved as %s", (_, save) => {
  const lines = linesOf(decodeText(save("first é\nsecond 弾幕 🚀\n"), "a.txt").trimEnd());
  expect(lines).toEqual(["first é", "second 弾幕 🚀"]);
});

test("refuses a legacy code page, naming the line", () => {
  expect(() => decodeText(Buffer.from("a\nb\ncafé\n", "latin1"), "a.txt")).toThrow("a.txt: line 3 is not UTF-8");
});

test("refuses UTF-32 and half a UTF-16 character", () => {
  expect(() => decodeText(Uint8Array.of(0xff, 0xfe, 0, 0, 65, 0, 0, 0), "a.txt")).toThrow("not UTF-8 or UTF-16");
  expect(() => decodeText(Uint8Array.of(0xff, 0xfe, 65), "a.txt")).toThrow("damaged UTF-16");
});

test("spells out what a terminal would obey", () => {
  expect(plainText("\x1b[2J\x9b\x07a\rb\u202e")).toBe("\\x1b[2J\\x9b\\x07a\\x0db\\u202e");
  expect(plainText("a\tb\r\nc 👩‍🚀 é")).toBe("a\tb\nc 👩‍🚀 é");
});

test("gives a path one spelling", () => {
  expect(normalisePath(".\\art//old/../cafe\u0301.png")).toBe("art/café.png");
});

test.each(["../a", "a/../../b", "..\\a", "/etc/passwd", "C:\\a", "\\\\host\\a", "a\0b"])(
  "refuses the path %j",
  (path) => {
    expect(() => normalisePath(path)).toThrow(/leaves its folder|absolute|zero byte/);
  },
);

test("finds the only match in another letter case, with a warning", () => {
  const files = filesOf({ "Ship.png": "", "a.txt": "", "A.txt": "" });
  const warnings = [];
  const find = (path) => findPath(files, path, (message) => warnings.push(message));
  expect([find("./A.txt"), find("none"), find("ship.PNG")]).toEqual(["A.txt", undefined, "Ship.png"]);
  expect(warnings).toEqual([expect.stringContaining("using Ship.png")]);
  expect(() => find("a.TXT")).toThrow("could mean a.txt or A.txt");
});
