import { LEFT_OUT } from "../../sdk/protocol/values.ts";

// vitest's own five seconds are too few for a long play or a busy machine.
const [BASE_TIMEOUT_MS, TIMEOUT_MS_PER_FRAME] = [60_000, 20];
const MAX_FIELDS = 12;
const MAX_DEPTH = 3;
const MAX_STRING_LENGTH = 80;

function keySource(key: string): string {
  return /^[a-z_$][\w$]*$/i.test(key) ? key : JSON.stringify(key);
}

/** Source for the plain, small part of a value; undefined if it has none. */
function literalOf(value: unknown, depth: number): string | undefined {
  if (typeof value === "number") return Object.is(value, -0) ? "-0" : `${value}`;
  if (typeof value === "boolean" || value === null) return `${value}`;
  if (typeof value === "string") return isWhole(value) ? JSON.stringify(value) : undefined;
  if (depth === MAX_DEPTH || !value || Object.getPrototypeOf(value) !== Object.prototype) return undefined;
  const indent = "  ".repeat(depth + 1);
  const fields = Object.entries(value).flatMap(([key, item]) => {
    const literal = key === "__proto__" ? undefined : literalOf(item, depth + 1);
    return literal === undefined ? [] : [`${indent}  ${keySource(key)}: ${literal},\n`];
  });
  return fields.length > 0 ? `{\n${fields.slice(0, MAX_FIELDS).join("")}${indent}}` : undefined;
}

function isWhole(text: string): boolean {
  return text.length <= MAX_STRING_LENGTH && text !== LEFT_OUT;
}

export interface RecordedPlay {
  readonly title: string;
  /** The replay's file name. It lies beside the test, one folder into the cart. */
  readonly replay: string;
  readonly frames: number;
  readonly exports: unknown;
}

/** A vitest file that plays a replay and expects the game to end up as it did. */
export function testSource({ title, replay, frames, exports }: RecordedPlay): string {
  const expected = literalOf(exports, 0);
  return `import { loadCart } from "smelt-console/test";
import { expect, test } from "vitest";

test(${JSON.stringify(title)}, async () => {
  const replay = new URL(${JSON.stringify(encodeURIComponent(replay))}, import.meta.url);
  const cart = await loadCart(new URL("..", import.meta.url), { replay });

  // Throws at the first checked frame whose drawing or exports differ from the recording.
  cart.playReplay();

  expect(cart.frame).toBe(${frames});
${expected ? `  expect(cart.exports).toMatchObject(${expected});\n` : ""}  cart.dispose();
}, ${BASE_TIMEOUT_MS + frames * TIMEOUT_MS_PER_FRAME});
`;
}
