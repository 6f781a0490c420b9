// The loops that every swarm runs in every frame, four bullets at a time in WebAssembly's SIMD, whose arithmetic is
// exactly specified. In JavaScript they took twice as long. `npm run kernels` assembles them into the console's source.
import { writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import loadWabt from "wabt";
import { firstWordOf, MEMORY_WORDS, type Slot, SPRITES_AT } from "../runner/console/devices/swarm/kernel-layout.ts";
import { SPRITE_WORDS } from "../runner/graphics/sprites.ts";
import { fromRoot } from "./build/target.ts";

export const KERNEL_FILE = fromRoot("runner/console/devices/swarm/kernel-code.ts");
const PAGE_WORDS = 16_384;

const get = (name: string): string => `(local.get $${name})`;
const set = (name: string, value: string): string => `(local.set $${name} ${value})`;
const advanceBy = (name: string, step: number): string => set(name, `(i32.add ${get(name)} (i32.const ${step}))`);
const load = (slot: Slot): string => `(v128.load offset=${firstWordOf(slot) * 4} ${get("at")})`;
const store = (slot: Slot, value: string): string =>
  `(v128.store offset=${firstWordOf(slot) * 4} ${get("at")} ${value})`;
const all = (value: number): string => `(v128.const f32x4 ${`${value} `.repeat(4)})`;
const splat = (name: string): string => `(f32x4.splat ${get(name)})`;
const locals = (type: string, names: string): string => names.replace(/\w+/g, (name) => `(local $${name} ${type})`);
const [add, sub, mul, below, above, atLeast, equal] = ["add", "sub", "mul", "lt", "gt", "ge", "eq"].map(
  (operation) => (a: string, b: string) => `(f32x4.${operation} ${a} ${b})`,
);

/** Runs `body` with `at` as the byte offset of each four bullets. The last four may pass `count`, which is at least 1. */
function forEachFour(...body: string[]): string {
  const hasMore = `(i32.lt_u ${get("at")} (i32.mul ${get("count")} (i32.const 4)))`;
  return `(loop $next ${body.join("\n")} ${advanceBy("at", 16)} (br_if $next ${hasMore}))`;
}

/** 1 - square / d1 + square^2 / d2 - ... */
function series(divisors: readonly number[]): string {
  return [1, ...divisors]
    .map((divisor) => all(1 / divisor))
    .reduceRight((rest, term) => sub(term, mul(get("square"), rest)));
}

const keepIfStill = (slot: Slot, turned: string): string =>
  store(slot, `(v128.bitselect ${load(slot)} ${mul(get(turned), get("mend"))} ${equal(get("turns"), all(0))})`);

const TURN = `(func (export "turn") (param $count i32) (param $turnsPerRate f32)
  (local $at i32) ${locals("v128", "turns half square halfSin halfCos sin cos x y mend")}
  ${forEachFour(
    set("turns", mul(load("rate"), splat("turnsPerRate"))),
    set("half", mul(sub(get("turns"), `(f32x4.nearest ${get("turns")})`), all(Math.PI))),
    set("square", mul(get("half"), get("half"))),
    set("halfSin", mul(get("half"), series([6, 120, 5040, 362_880, 39_916_800]))),
    set("halfCos", series([2, 24, 720, 40_320, 3_628_800, 479_001_600])),
    set("sin", mul(add(get("halfSin"), get("halfSin")), get("halfCos"))),
    set("cos", sub(all(1), mul(add(get("halfSin"), get("halfSin")), get("halfSin")))),
    set("x", sub(mul(load("across"), get("cos")), mul(load("down"), get("sin")))),
    set("y", add(mul(load("across"), get("sin")), mul(load("down"), get("cos")))),
    // One step of Newton's method, so that rounding never adds up to a change of length.
    set("mend", sub(all(1.5), mul(all(0.5), add(mul(get("x"), get("x")), mul(get("y"), get("y")))))),
    keepIfStill("across", "x"),
    keepIfStill("down", "y"),
  )})`;

const IS_OUTSIDE_OR_OLD = [
  below(get("x"), splat("left")),
  above(get("x"), splat("right")),
  below(get("y"), splat("top")),
  above(get("y"), splat("bottom")),
  atLeast(add(get("age"), splat("slack")), load("life")),
].reduce((a, b) => `(v128.or ${a} ${b})`);

const LIST_BULLETS = `(block $done (loop $lane
  (br_if $done (i32.eqz ${get("lanes")}))
  (i32.store offset=${firstWordOf("listed") * 4} (i32.mul ${get("listed")} (i32.const 4))
    (i32.add (i32.div_u ${get("at")} (i32.const 4)) (i32.ctz ${get("lanes")})))
  ${advanceBy("listed", 1)}
  ${set("lanes", `(i32.and ${get("lanes")} (i32.sub ${get("lanes")} (i32.const 1)))`)}
  (br $lane)))`;

const ADVANCE = `(func (export "advance") (param $count i32) (param $seconds f32) (param $slack f32)
  (param $left f32) (param $top f32) (param $right f32) (param $bottom f32) (result i32)
  ${locals("i32", "at lanes listed")} ${locals("v128", "distance x y age")}
  ${forEachFour(
    set("distance", mul(load("speed"), splat("seconds"))),
    set("x", add(load("x"), mul(load("headingX"), get("distance")))),
    set("y", add(load("y"), mul(load("headingY"), get("distance")))),
    set("age", add(load("age"), splat("seconds"))),
    ...(["x", "y", "age"] as const).map((slot) => store(slot, get(slot))),
    set("lanes", `(i32x4.bitmask ${IS_OUTSIDE_OR_OLD})`),
    LIST_BULLETS,
  )} ${get("listed")})`;

/** Writes two columns as words `word` and `word + 1` of four sprites. */
function storePairs(word: number, first: string, second: string): string {
  const pairs = [0, 2].flatMap((sprite) => {
    const bytes = [sprite, sprite + 4, sprite + 1, sprite + 5].flatMap((lane) => [0, 1, 2, 3].map((k) => lane * 4 + k));
    const stores = [0, 1].map((half) => {
      const offset = (SPRITES_AT + (sprite + half) * SPRITE_WORDS + word) * 4;
      return `(v128.store64_lane offset=${offset} ${half} ${get("to")} ${get("pairs")})`;
    });
    return [set("pairs", `(i8x16.shuffle ${bytes.join(" ")} ${get("first")} ${get("second")})`), ...stores];
  });
  return [set("first", first), set("second", second), ...pairs].join("\n");
}

const PACK = `(func (export "pack") (param $count i32) (param $to i32)
  (local $at i32) ${locals("v128", "first second pairs")}
  ${forEachFour(
    storePairs(0, load("x"), load("y")),
    storePairs(2, mul(load("across"), load("scale")), mul(load("down"), load("scale"))),
    storePairs(4, load("color"), `(i32x4.trunc_sat_f32x4_s ${load("kind")})`),
    advanceBy("to", 4 * SPRITE_WORDS * 4),
  )})`;

export async function kernelSource(): Promise<string> {
  const memory = `(memory (export "memory") ${Math.ceil(MEMORY_WORDS / PAGE_WORDS)})`;
  const module = (await loadWabt()).parseWat("kernels.wat", `(module ${memory} ${TURN} ${ADVANCE} ${PACK})`);
  module.validate();
  const lines = Buffer.from(module.toBinary({}).buffer)
    .toString("base64")
    .replace(/.{116}/g, "$&\n");
  return `// Written by \`npm run kernels\` from tools/swarm-kernels.ts.\nexport const KERNEL_CODE = \`\n${lines}\`;\n`;
}

if (process.argv[1] === fileURLToPath(import.meta.url)) writeFileSync(KERNEL_FILE, await kernelSource());
