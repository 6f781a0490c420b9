import fc from "fast-check";
import { expect, test } from "vitest";
import { readQmprc } from "../../../runner/formats/storage/qmprc.ts";
import { damaged, expectOnlyOurErrors, FUZZ } from "../../support/fuzz.ts";

const SAMPLE = `[Audio]
wwidth=1
not a setting "

[Visualization]
; a comment
wwidth=1280
font1=/fonts/Café.ttf
`;

function read(contents) {
  const entries = readQmprc(Buffer.from(contents), "qmprc");
  return Object.fromEntries([...entries].map(([key, { value }]) => [key, value]));
}

test.each([
  ["as it is", SAMPLE],
  ["with a byte order mark", `\ufeff${SAMPLE.slice(SAMPLE.indexOf("[Vis"))}`],
  ["with CRLF", SAMPLE.replaceAll("\n", "\r\n")],
  ["in UTF-16", Buffer.from(`\ufeff${SAMPLE}`, "utf16le")],
  ["in big-endian UTF-16 without a mark", Buffer.from(SAMPLE, "utf16le").swap16()],
  [
    "with Latin-1 in another section",
    Buffer.concat([Buffer.from("[Old]\nDir=André\n", "latin1"), Buffer.from(SAMPLE)]),
  ],
  ["with spaces", SAMPLE.replace(/[[\]=]|$/gm, " $&\t")],
  ["with whole paths for keys", "Visualization/wwidth=1280\n[General]\nfov=1\nVisualization\\font1=/fonts/Café.ttf"],
])("reads only the Visualization section of a file %s", (_, contents) => {
  expect(read(contents)).toEqual({ wwidth: "1280", font1: "/fonts/Café.ttf" });
});

test.each([
  ['" a;b, c "', " a;b, c "],
  ["two  words ; a comment", "two  words"],
  ["\\x80cc\\x666f.png", "背景.png"],
  ['say \\"hi\\"\\t\\101\\\\', 'say "hi"\tA\\'],
  ["C:\\Users\\me", "C:\\Users\\me"],
  ["#ff8800", "#ff8800"],
  ["a=b", "a=b"],
  ["@@home", "@home"],
  ["@Invalid()", ""],
  ["", ""],
])("the value %s", (text, value) => {
  expect(read(`[Visualization]\nmy%20key=${text}`)).toEqual({ "my key": value });
});

test.each([
  ["[Visualization\n", /qmprc: line 1 has no \]/],
  ["[Visualization]\nflat", /line 2 must be key=value: "flat"/],
  ['[Visualization]\na="b', /line 2 has no closing quotation mark/],
  [Buffer.from("[Visualization]\na=é", "latin1"), /line 2 is not UTF-8/],
])("names the line of a mistake in %j", (contents, message) => {
  expect(() => read(contents)).toThrow(message);
});

test("any text comes back from Qt's quotes and escapes", () => {
  const escaped = (unit) => `\\x${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
  const written = (text) =>
    `"${text
      .replace(/^@/, "@@")
      .replace(/["\\]/g, "\\$&")
      .replace(/[^ -~]/g, escaped)}"`;
  const texts = fc.oneof(fc.string(), fc.string({ unit: "binary" }));
  const comesBack = (text) => read(`[Visualization]\na = ${written(text)} ; note`).a === text;
  fc.assert(fc.property(texts, comesBack), FUZZ);
});

test("a damaged file gives values or a message", () => {
  expectOnlyOurErrors(damaged(Buffer.from(SAMPLE), Buffer.from(SAMPLE, "utf16le")), (bytes) => readQmprc(bytes, "rc"));
});
