import { expect, test } from "vitest";
import { opening, startCart } from "../../support/machine.ts";

const MARK = 0x5eed_cafe;
const memoryOf = ({ machine }) => machine.insides.sandbox.engine.instance.memory;
const LOOP = "sm.smUpdateFunc(() => {}); await sm.smMainLoop();";

test("a cart that gets another's memory finds nothing of it, even from before a restore, and the other cannot run", async () => {
  const first = await startCart(
    `${opening()} export const fill = () => void (globalThis.kept = new Int32Array(1e6).fill(${MARK})); ${LOOP}`,
  );
  const before = first.machine.snapshot();
  first.call("fill");
  first.machine.restore(before);
  expect(new Int32Array(memoryOf(first).buffer).includes(MARK)).toBe(true);
  first.machine.dispose();
  first.machine.dispose();

  const [second, third] = [await startCart(`${opening()} ${LOOP}`), await startCart(`${opening()} ${LOOP}`)];
  expect([second, third].map((cart) => memoryOf(cart) === memoryOf(first))).toEqual([true, false]);
  expect(new Int32Array(memoryOf(second).buffer).includes(MARK)).toBe(false);
  for (const use of [first.step, first.exports, () => first.machine.restore(before), () => first.machine.snapshot()])
    expect(() => use()).toThrow(/disposed of/);
});
