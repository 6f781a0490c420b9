import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { expect, test } from "vitest";
import { LIMITS } from "../../../runner/base/limits.ts";
import { decodeReplay, encodeReplay, isReplay } from "../../../runner/formats/replay/replay.ts";
import { NO_INPUT } from "../../../runner/formats/replay/replay-input.ts";
import { damaged, expectOnlyOurErrors, FUZZ } from "../../support/fuzz.ts";

// JSON has no -0, on the way into the sandbox as in the file.
const real = (min, max) => fc.double({ min, max, noNaN: true }).map((value) => value + 0);
const event = (type, fields = {}, optional = {}) =>
  fc.record({ type: fc.constant(type), ...fields, ...optional }, { requiredKeys: ["type", ...Object.keys(fields)] });
const pad = fc.nat(3);
const events = fc.oneof(
  event("key", { key: fc.nat(255), down: fc.boolean() }, { char: fc.nat(0x10ffff), flags: fc.nat(127) }),
  event("move", { x: real(-1e6, 1e6), y: real(-1e6, 1e6) }),
  event("moveBy", { x: real(-100, 100), y: real(-100, 100) }),
  event("wheel", { amount: real(-9, 9) }),
  event("hover", { over: fc.boolean() }),
  event("focus", { active: fc.boolean() }),
  event("releaseAll"),
  event("quit"),
  event("padConnect", { pad, connected: fc.boolean() }),
  event("padButton", { pad, button: fc.nat(15), down: fc.boolean() }),
  event("padAxis", { pad, axis: fc.nat(3), value: real(-1, 1) }),
);
const text = fc.string({ unit: "binary" });
const mapOf = (values) => fc.array(fc.tuple(text, values), { maxLength: 3 }).map((pairs) => new Map(pairs));
const hash = fc.nat(0xffffffff);
const frame = fc.record(
  { events: fc.array(events, { maxLength: 3 }), delta: real(0, 0.2) },
  { requiredKeys: ["events"] },
);
const replays = fc.record({
  cart: fc.record({ hash: text, title: text }),
  start: fc.record({ seed: hash, date: fc.integer(), saves: mapOf(text), options: mapOf(text) }),
  frames: fc.array(fc.oneof(fc.constant(NO_INPUT), frame), { minLength: 1 }),
  checks: fc.array(fc.record({ frame: fc.constant(1), drawing: hash, exports: mapOf(hash) }), { maxLength: 1 }),
});

const CONTENT = {
  cart: { hash: "h", title: "t" },
  start: { seed: 1, date: 0, saves: [["k", "1"]], options: [] },
  frames: [2, [0.01, { type: "key", key: 65, down: true }]],
  checks: [{ frame: 3, drawing: 0, exports: [["state", 1]] }],
};
const wrap = (json, version = 1) => Buffer.concat([Buffer.from("SMREPLAY"), Buffer.of(version), gzipSync(json)]);
const fileWith = (changes) => wrap(JSON.stringify({ ...CONTENT, ...changes }));
const withEvent = (event) => fileWith({ frames: [2, [null, event]] });

test("a replay reads back exactly", () => {
  fc.assert(
    fc.property(replays, (replay) => {
      const bytes = encodeReplay(replay);
      expect(isReplay(bytes)).toBe(true);
      expect(decodeReplay(bytes, "a.smreplay")).toEqual(replay);
    }),
    FUZZ,
  );
});

test("an idle hour takes under 200 bytes, and a run past the limit is refused", () => {
  const replay = decodeReplay(fileWith({}), "a");
  expect(encodeReplay({ ...replay, frames: Array(216_000).fill(NO_INPUT) }).length).toBeLessThan(200);
  expect(() => encodeReplay({ ...replay, frames: Array(LIMITS.replayFrames + 1).fill(NO_INPUT) })).toThrow("too long");
});

test.each([
  ["another kind of file", Buffer.from("hello"), "not a replay"],
  ["a newer version", wrap("{}", 2), "version 2, and needs a newer"],
  ["a bare signature", Buffer.from("SMREPLAY"), "no version"],
  ["a cut file", fileWith({}).subarray(0, 60), "truncated"],
  ["a gzip bomb", wrap(Buffer.alloc(LIMITS.replayBytes + 1)), "more than the limit"],
  ["endless idle frames", fileWith({ frames: [1e15] }), `over ${LIMITS.replayFrames} frames`],
  ["a key out of range", withEvent({ type: "key", key: 256, down: true }), 'in frame 3, "key" of a key event must'],
  ["a pad out of range", withEvent({ type: "padConnect", pad: 4, connected: true }), "from 0 to 3"],
  ["an axis past its end", withEvent({ type: "padAxis", pad: 0, axis: 0, value: 1.5 }), "from -1 to 1"],
  ["a place that is no number", withEvent({ type: "move", x: "1", y: 0 }), '"x" of a move event'],
  ["a field of another event", withEvent({ type: "hover", over: true, pad: 9 }), "does not belong"],
  ["an unknown event", withEvent({ type: "constructor" }), "no known kind"],
  ["a negative delta", fileWith({ frames: [[-1]] }), "the delta of frame 1"],
  ["a check past the end", fileWith({ frames: [2] }), "the frame of a check"],
  ["a seed out of range", fileWith({ start: { ...CONTENT.start, seed: -1 } }), "start.seed"],
])("%s is refused by name", (_, bytes, cause) => {
  const decode = () => decodeReplay(bytes, "bad.smreplay");
  expect(decode).toThrow(/^bad\.smreplay: /);
  expect(decode).toThrow(cause);
});

const readAndWrite = (bytes) => encodeReplay(decodeReplay(bytes, "fuzz"));

test("damaged bytes give a replay or one of our errors", () => {
  expectOnlyOurErrors(damaged(fileWith({})), readAndWrite);
});

test("any JSON in any place gives a replay or one of our errors", () => {
  const placesIn = (value) =>
    typeof value === "object" ? Object.keys(value).flatMap((key) => [[value, key], ...placesIn(value[key])]) : [];
  const values = fc.oneof(fc.jsonValue(), fc.integer({ min: -2, max: 300 }));
  expectOnlyOurErrors(fc.tuple(fc.nat(), values), ([index, value]) => {
    const content = structuredClone(CONTENT);
    const places = placesIn(content);
    const [owner, key] = places[index % places.length];
    owner[key] = value;
    readAndWrite(fileWith(content));
  });
});
