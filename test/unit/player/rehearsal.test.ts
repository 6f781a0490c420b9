import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { cartFromFiles } from "../../../runner/formats/cart/cart.ts";
import { Rehearsal } from "../../../runner/player/compiler/rehearsal.ts";
import { filesOf } from "../../support/machine.ts";

beforeEach(() => vi.useFakeTimers());
afterEach(() => vi.useRealTimers());

const cart = cartFromFiles(filesOf("export const a = 1; // last"), "a");

function rehearsalTaking(ms) {
  const texts = [];
  const rehearsal = new Rehearsal(({ files }) => {
    texts.push(new TextDecoder().decode(files.get("main.ts")));
    return new Promise((resolve) => setTimeout(resolve, ms));
  });
  rehearsal.startSoon(cart);
  return { rehearsal, texts };
}

test("after a quiet while it builds a dozen pretended edits, and never again", async () => {
  const { rehearsal, texts } = rehearsalTaking(100);
  await vi.advanceTimersByTimeAsync(1900);
  expect(texts).toEqual([]);
  await vi.advanceTimersByTimeAsync(60_000);
  rehearsal.startSoon(cart);
  await vi.advanceTimersByTimeAsync(60_000);
  expect([texts.length, new Set(texts).size, texts[0]]).toEqual([13, 13, "export const a = 1; // last\n// 1"]);
});

test("a real build stops it, and a large cart soon uses its time up", async () => {
  const [stopped, large] = [rehearsalTaking(100), rehearsalTaking(3000)];
  await vi.advanceTimersByTimeAsync(2050);
  stopped.rehearsal.stop();
  await vi.advanceTimersByTimeAsync(60_000);
  expect([stopped.texts.length, large.texts.length]).toEqual([1, 2]);
});
