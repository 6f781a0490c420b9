import { SWARM_RANGE } from "../../../../sdk/protocol/tables/swarm-calls.ts";
import { angleOf, cosine, sine } from "../../../graphics/trigonometry.ts";
import { CartOptions, numberWithin, wrongOption } from "../../cart-options.ts";
import type { Point } from "../crowds/looks.ts";
import type { Bullets } from "./bullets.ts";
import type { Swarm } from "./swarm.ts";
import { readValue, type Value } from "./values.ts";

/** In the order in which they are written: a place before the heading that aims from it, a start before its end. */
const FIELDS = [
  "x",
  "y",
  "angle",
  "speed",
  "accel",
  "minSpeed",
  "maxSpeed",
  "turn",
  "homing",
  "gravityX",
  "gravityY",
  "drag",
  "age",
  "life",
  "kind",
  "tag",
  "color",
  "endColor",
  "scale",
  "endScale",
  "rotation",
  "spin",
] as const;

export type Field = (typeof FIELDS)[number];

export const VALUE_NAMES = [...FIELDS, "aim"] as const;

/** What to give some bullets, all of it checked. */
export interface Changes {
  readonly values: Map<Field, Value>;
  readonly aim: Point | null;
}

const ANGLE_COLUMNS = { angle: ["headingX", "headingY"], rotation: ["rotationX", "rotationY"] } as const;

function readAim(given: unknown): Point {
  const point = new CartOptions<string>("aim", given);
  const [x, y] = ["x", "y"].map((name) => numberWithin(`aim.${name}`, point.get(name), -SWARM_RANGE, SWARM_RANGE));
  return { x, y };
}

export function readChanges(options: CartOptions<string>, arrays: Uint8Array, swarm: Swarm): Changes {
  const values = new Map<Field, Value>();
  for (const field of FIELDS) {
    if (options.has(field)) values.set(field, readValue(field, options.get(field), arrays, swarm));
  }
  return { values, aim: options.has("aim") ? readAim(options.get("aim")) : null };
}

function writeAngles(bullets: Bullets, field: "angle" | "rotation", indices: Int32Array, value: Value): void {
  const [across, down] = ANGLE_COLUMNS[field].map((name) => bullets.numbers(name));
  for (let nth = 0; nth < indices.length; nth++) {
    const angle = value.at(nth);
    across[indices[nth]] = cosine(angle);
    down[indices[nth]] = sine(angle);
  }
}

function writeField(bullets: Bullets, field: Field, indices: Int32Array, value: Value): void {
  if (field === "angle" || field === "rotation") {
    writeAngles(bullets, field, indices, value);
    return;
  }
  const column = field === "color" || field === "endColor" ? bullets.colours(field) : bullets.numbers(field);
  const isWhole = field === "kind" || field === "tag";
  for (let nth = 0; nth < indices.length; nth++) column[indices[nth]] = isWhole ? value.at(nth) | 0 : value.at(nth);
  const end = field === "color" ? "endColor" : field === "scale" && "endScale";
  if (!end || !bullets.has(end)) return;
  const [starts, ends] = [bullets.words(field), bullets.words(end)];
  for (const index of indices) ends[index] = starts[index];
}

/** The bullets' angles, measured from the direction in which each sees `aim`. */
function aimed(bullets: Bullets, indices: Int32Array, aim: Point, angle: Value | undefined): Value {
  const [x, y] = [bullets.numbers("x"), bullets.numbers("y")];
  return { at: (nth) => angleOf(aim.x - x[indices[nth]], aim.y - y[indices[nth]]) + (angle?.at(nth) ?? 0) };
}

export function applyChanges(bullets: Bullets, indices: Int32Array, { values, aim }: Changes): void {
  for (const field of FIELDS) {
    const given = values.get(field);
    if (given?.length === 0) continue;
    const value = field === "angle" && aim ? aimed(bullets, indices, aim, given) : given;
    if (value) writeField(bullets, field, indices, value);
  }
}

/** Changes bullets in flight. Their last paths stay as they were, but one that is put in a new place has none. */
export function steer({ bullets, state }: Swarm, indices: Int32Array, changes: Changes): void {
  const { values, aim } = changes;
  const isPlaced = values.has("x") || values.has("y");
  const affectsPaths = isPlaced || aim || values.has("angle") || values.has("speed");
  if (affectsPaths && indices.length > 0) bullets.recordSteps(state.lastUpdate?.seconds ?? 0);
  if (isPlaced && indices.length > 0) {
    const [stepX, stepY] = [bullets.numbers("stepX"), bullets.numbers("stepY")];
    for (let nth = 0; nth < indices.length; nth++) stepX[indices[nth]] = stepY[indices[nth]] = 0;
  }
  applyChanges(bullets, indices, changes);
}

/** One field of some bullets, as 32-bit words. */
export function readField(bullets: Bullets, name: string, indices: Int32Array): Float32Array | Int32Array {
  const field = FIELDS.find((candidate) => candidate === name);
  if (!field) throw wrongOption("field", `one of ${FIELDS.join(", ")}`, name);
  if (field === "angle" || field === "rotation") {
    const [across, down] = ANGLE_COLUMNS[field].map((column) => bullets.numbers(column));
    return new Float32Array(indices.length).map((_, nth) => angleOf(across[indices[nth]], down[indices[nth]]));
  }
  const column = bullets.words(field);
  const words = new Int32Array(indices.length);
  for (let nth = 0; nth < words.length; nth++) words[nth] = column[indices[nth]];
  return words;
}
