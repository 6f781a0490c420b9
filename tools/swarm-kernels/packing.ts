// From columns to the sprites that the back ends draw.
import { FACINGS_AT, SPRITES_AT } from "../../runner/console/devices/swarm/kernel-layout.ts";
import { SPRITE_WORDS } from "../../runner/graphics/sprites.ts";
import { advanceBy, both, doubles, get, kernel, narrow, set, shuffle, singles, widen } from "./wat.ts";

const { add, sub, mul, equal, all, squaredLength, forEach, load } = singles;

/** Writes two columns as words `word` and `word + 1` of four sprites. */
function storePairs(word: number, first: string, second: string): string {
  const pairs = [0, 2].flatMap((sprite) => {
    const stores = [0, 1].map((half) => {
      const offset = (SPRITES_AT + (sprite + half) * SPRITE_WORDS + word) * 4;
      return `(v128.store64_lane offset=${offset} ${half} ${get("to")} ${get("pairs")})`;
    });
    return [
      set("pairs", shuffle([sprite, sprite + 4, sprite + 1, sprite + 5], get("first"), get("second"))),
      ...stores,
    ];
  });
  return [set("first", first), set("second", second), ...pairs].join("\n");
}

/** The facings of the kinds of two of the four bullets, as x, y, x, y. */
function facingsFrom(lane: number): string {
  const [first, second] = [lane, lane + 1].map(
    (nth) => `(i32.shl (i32x4.extract_lane ${nth} ${get("kind")}) (i32.const 3))`,
  );
  const table = `offset=${FACINGS_AT * 4}`;
  return `(v128.load64_lane ${table} 1 ${second} (v128.load64_zero ${table} ${first}))`;
}

/** A sum over locals of four bullets, in either precision. */
type Formula = (lanes: typeof singles, local: (name: string) => string) => string;

function inDoubles(formula: Formula): string {
  const low = formula(doubles, (name) => widen(get(name)));
  const high = formula(doubles, (name) => widen(shuffle([2, 3, 2, 3], get(name), get(name))));
  return shuffle([0, 1, 4, 5], narrow(low), narrow(high));
}

/** Turns `cos` and `sin` by `byX` and `byY`. */
function turnBy(workOut: (formula: Formula) => string): string {
  const cos = workOut(({ sub, mul }, of) => sub(mul(of("cos"), of("byX")), mul(of("sin"), of("byY"))));
  const sin = workOut(({ add, mul }, of) => add(mul(of("cos"), of("byY")), mul(of("sin"), of("byX"))));
  return [set("turned", cos), set("sin", sin), set("cos", get("turned"))].join("\n");
}

/** Turns `cos` and `sin` by the angle from each bullet's facing to its heading. */
const TURN_TO_HEADINGS = [
  set("first", facingsFrom(0)),
  set("second", facingsFrom(2)),
  set("facingX", shuffle([0, 2, 4, 6], get("first"), get("second"))),
  set("facingY", shuffle([1, 3, 5, 7], get("first"), get("second"))),
  // 1 for a kind with no facing, and otherwise 0. Facings lie along the axes, so `byX` and `byY` are exact.
  set("upright", sub(all(1), squaredLength("facingX", "facingY"))),
  set("byX", add(add(mul(load("headingX"), get("facingX")), mul(load("headingY"), get("facingY"))), get("upright"))),
  set("byY", sub(mul(load("headingY"), get("facingX")), mul(load("headingX"), get("facingY")))),
  // With no rotation or scale of their own, the products are exact in 32 bits.
  `(if (i32x4.all_true ${both(equal(get("cos"), all(1)), equal(get("sin"), all(0)))})
    (then ${turnBy((formula) => formula(singles, get))}) (else ${turnBy(inDoubles)}))`,
];

function packing(name: string, turn: readonly string[]): string {
  return kernel(
    name,
    { parameters: { to: "i32" } },
    forEach(
      set("kind", `(i32x4.trunc_sat_f32x4_s ${load("kind")})`),
      set("cos", mul(load("rotationX"), load("scale"))),
      set("sin", mul(load("rotationY"), load("scale"))),
      ...turn,
      storePairs(0, load("x"), load("y")),
      storePairs(2, get("cos"), get("sin")),
      storePairs(4, load("color"), get("kind")),
      advanceBy("to", 4 * SPRITE_WORDS * 4),
    ),
  );
}

export const PACKING = [packing("pack", []), packing("packFacing", TURN_TO_HEADINGS)];
