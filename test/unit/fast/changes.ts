import { expect } from "vitest";

/** `f` is called 30 times, then `change` runs, then `f` 30 times more, and then `undo`. */
const scriptOf = (setUp, change = "", undo = "") => `(() => { "use fast";
  ${setUp}
  const out = [];
  const play = () => { for (let n = 0; n < 30; n++) try { out.push(String(f(n))); } catch (error) { out.push(error + error.stack); } };
  play(); ${change}; try { play(); } finally { ${undo}; }
  return out.join("\\n");
})()`;

/** Both twins must give the same results, and leave the same memory in use. */
export function expectAlike({ fast, slow }, ...parts) {
  const before = fast.fast.stats.compilations;
  expect(fast.run(scriptOf(...parts)).replaceAll("use fast", "use slow")).toBe(slow.run(scriptOf(...parts)));
  expect(fast.fast.stats.compilations).toBeGreaterThan(before);
  expect(fast.fast.stats.errors).toEqual([]);
  expect(fast.blocksInUse()).toBe(slow.blocksInUse());
}
