import fc from "fast-check";
import { expect, test } from "vitest";
import { numberedFolders, parseReceiverCommand, substitute } from "../../../runner/node/video/receiver-command.ts";
import { expectOnlyOurErrors, FUZZ } from "../../support/fuzz.ts";

const VALUES = { width: 320, height: 200, rate: 29.97, output: "out.mp4" };
const wordsOf = (text, values) => substitute(parseReceiverCommand(text), { ...VALUES, ...values });
const tricky = fc.string({ unit: fc.constantFrom(..."%\\ whriofa\"';$😀"), minLength: 1 });

test.each([
  ["  a  %wx%h\t%r %o ", ["a", "320x200", "29.97", "out.mp4"]],
  ["a %i", "a -f rawvideo -pixel_format rgba -video_size 320x200 -framerate 29.97 -i pipe:".split(" ")],
  ["my\\ program two\\ \\ spaces \\ ", ["my program", "two  spaces", " "]],
  ["a 100%% 100\\% %%w \\%w %%%w", ["a", "100%", "100%", "%w", "%w", "%320"]],
  ["a %04d.png C:\\clips\\ % \\", ["a", "%04d.png", "C:\\clips %", "\\"]],
  ["a 'b c' $HOME;d", ["a", "'b", "c'", "$HOME;d"]],
  ["a %f", ["a", "%f"]],
])("the command %s", (text, words) => {
  expect(wordsOf(text)).toEqual(words);
});

test("a frame's number has six digits from 000000, also in the output name, where nothing else is replaced", () => {
  expect(wordsOf("a %f %o", { frame: 0, output: "%w/%f-%f.png" })).toEqual(["a", "000000", "%w/000000-000000.png"]);
  expect(wordsOf("a %f %%f", { frame: 1234567 })).toEqual(["a", "1234567", "%f"]);
});

test("folders are made only for arguments that are plainly paths", () => {
  const text = "a out/%f.png /tmp/b/c%f of=d/%f -e/%f png:g/%f cat\\ >h/%f i/%f/j k/l %f.png %w/%f";
  expect(numberedFolders(parseReceiverCommand(text))).toEqual(["out", "/tmp/b"]);
});

test("any words come back from the escapes", () => {
  const escaped = (word) => word.replace(/[ %]/g, "\\$&");
  // A backslash has no escape, so one cannot end a word.
  const words = fc.array(
    tricky.filter((word) => !word.endsWith("\\")),
    { minLength: 1 },
  );
  fc.assert(
    fc.property(words, (given) => void expect(wordsOf(given.map(escaped).join(" "))).toEqual(given)),
    FUZZ,
  );
});

test("any output name stays one argument, as it is", () => {
  const check = (output) => void expect(wordsOf("a %o <%o>", { output })).toEqual(["a", output, `<${output}>`]);
  fc.assert(fc.property(tricky, check), FUZZ);
});

test("any text gives a command or a message", () => {
  expect(() => wordsOf(" ")).toThrow(/name a program/);
  expectOnlyOurErrors(fc.oneof(tricky, fc.string({ unit: "binary" })), wordsOf);
});
