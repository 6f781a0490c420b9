import { expect } from "vitest";
import { evaluate } from "../../support/machine.ts";

/** Numbers match to nine places, in arrays and objects too; a pattern matches the message of an error. */
function matcherOf(expected) {
  if (expected instanceof RegExp) return { threw: expect.stringMatching(expected) };
  if (typeof expected === "number") return expect.closeTo(expected, 9);
  if (Array.isArray(expected)) return expected.map(matcherOf);
  if (typeof expected !== "object" || expected === null) return expected;
  return Object.fromEntries(Object.entries(expected).map(([key, value]) => [key, matcherOf(value)]));
}

/** Runs `setUp` and then each `[expression, expected]`, in order, in one real sandbox. */
export async function expectExpressions(setUp, cases, files = {}) {
  const results = await evaluate(
    `${setUp}
    const attempt = (run) => { try { return run(); } catch (error) { return { threw: error.message }; } };
    return [${cases.map(([expression]) => `attempt(() => (${expression}))`)}];`,
    files,
  );
  for (const [index, [expression, expected]] of cases.entries()) {
    expect.soft(results[index], expression).toEqual(matcherOf(expected));
  }
}
