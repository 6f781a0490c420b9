// What a cart could send the host if it bypassed the SDK: mostly plausible, so that it gets past the first check.
import fc from "fast-check";
import { CODE_BITS, COMMAND_LENGTHS, Command, VERTEX_WORDS } from "../../sdk/protocol/commands.ts";

const EDGES = [-1, -0, 0.5, 1e-40, 255, 256, 8193, 65_536, 2 ** 24, 2 ** 31, -(2 ** 31), 2 ** 32, 1e9, 3e38, -1e308];
const NOT_FINITE = [Number.NaN, Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
const pick = (values) => fc.noBias(fc.constantFrom(...values));
const weighted = (...pairs) => fc.noBias(fc.oneof(...pairs.map(([weight, arbitrary]) => ({ weight, arbitrary }))));

const anyNumber = weighted([6, pick([0, 1, 2, 3, 4])], [2, fc.nat(70)], [2, pick(EDGES)]);
const anyFloat = weighted([12, anyNumber], [1, pick(NOT_FINITE)]);
const bitsOf = (number) => new Int32Array(Float32Array.of(number).buffer)[0];
const anyWord = weighted([6, anyFloat.map(bitsOf)], [4, fc.nat(5)], [1, fc.integer()]);
const words = (length) => fc.array(anyWord, { minLength: length, maxLength: length });

const command = pick(Object.values(Command)).chain((code) => {
  if (code !== Command.primitives) {
    return fc
      .tuple(fc.nat(3), words(COMMAND_LENGTHS[code] - 1))
      .map(([slot, rest]) => [code | (slot << CODE_BITS), ...rest]);
  }
  const count = weighted([12, fc.constant(12)], [1, anyWord]);
  return fc
    .tuple(pick([2, 3, 4]), fc.nat(3), anyWord, count, words(12 * VERTEX_WORDS))
    .map((parts) => [code, ...parts.flat()]);
});

/** Commands, the style slots that they name, and sometimes a false length. */
export const anyStream = fc.record({
  commands: fc.array(weighted([30, command], [1, words(3)]), { maxLength: 12, size: "max" }).map((list) => list.flat()),
  styles: fc.array(fc.tuple(fc.nat(3), words(15)), { minLength: 4, maxLength: 4 }).map((slots) => slots.flat(2)),
  length: fc
    .option(anyWord, { nil: undefined, freq: 2 })
    .chain((lie) => weighted([8, fc.constant()], [1, fc.constant(lie)])),
});

const LOOKS = ["texture", "kinds", "blend", "z"];
const BULLET = `x y angle speed accel minSpeed maxSpeed turn homing gravityX gravityY drag age life kind tag color
  endColor scale endScale rotation spin aim count offset spread`.split(/\s+/);
const FILTER = ["tag", "kind", "minAge", "maxAge"];
const KEYS = {
  options: [...LOOKS, ...LOOKS, "bounds", "edge", "margin", "capacity"],
  values: BULLET,
  filter: FILTER,
  query: [...FILTER, "remove", "limit", "removeOther", "reach"],
};

const shaped = (...keys) => fc.record(Object.fromEntries(keys.map((key) => [key, anyNumber])));
const anyField = weighted(
  [10, anyNumber],
  [1, shaped("min", "max")],
  [1, shaped("at", "length")],
  [1, shaped("x", "y", "w", "h")],
  [1, fc.array(shaped("x", "y", "w", "h", "radius", "centreX"), { maxLength: 3 })],
  [1, pick(["remove", "bounce", "wrap", "ignore"])],
  [1, fc.jsonValue({ maxDepth: 2 })],
);

function argument(key, kind, { handles, files }) {
  if (kind === "boolean") return fc.boolean();
  if (kind === "float") return anyFloat;
  if (kind === "number") return key in handles ? weighted([8, pick(handles[key])], [1, anyNumber]) : anyNumber;
  if (kind === "string") {
    const likely = key === "field" ? BULLET : [...files.keys(), "", "../a", "__proto__", "utf-8", "1", "a\nb\t\ud800"];
    return weighted([4, pick(likely)], [1, fc.string({ unit: "binary" })]);
  }
  if (kind === "bytes") {
    const ofWords = pick([0, 1, 6, 16, 24, 36]).chain(words);
    const indices = fc.array(fc.nat(3), { maxLength: 12 });
    const arrays = weighted([key === "indices" ? 1 : 9, ofWords], [3, indices]).map(
      (list) => new Uint8Array(Int32Array.from(list).buffer),
    );
    return weighted([key === "data" ? 8 : 1, pick([...files.values()])], [8, arrays], [1, fc.uint8Array()]);
  }
  const options = fc.dictionary(pick(KEYS[key] ?? ["any"]), anyField, { maxKeys: 3 });
  return weighted([8, options], [1, fc.jsonValue({ maxDepth: 2 })]);
}

/** A call of any of the tables. `world` has the live handles by the name of their parameter, and the cart's files. */
export function anyCall(tables, world) {
  const calls = tables.flatMap(Object.entries).map(([name, { parameters }]) => {
    const values = Object.entries(parameters).map(([key, kind]) => argument(key, kind, world));
    return fc.tuple(fc.constant(name), ...values);
  });
  return fc.noBias(fc.oneof(...calls));
}
