import { expect, test } from "vitest";
import { InputQueue } from "../../../runner/player/worker/input-queue.ts";

const key = (code, down) => ({ type: "key", key: code, down });

function queueOf(...events) {
  const queue = new InputQueue();
  for (const event of events) queue.push(event);
  return queue;
}

test("movements merge, but not across a click", () => {
  const [move, by] = [(x) => ({ type: "move", x, y: 0 }), (x) => ({ type: "moveBy", x, y: 1 })];
  expect(queueOf(move(1), move(2), key(1, true), move(3), by(1), by(2)).take()).toEqual([
    move(2),
    key(1, true),
    move(3),
    { type: "moveBy", x: 3, y: 2 },
  ]);
});

test("a tap during a pause does nothing, and a key still held is pressed", () => {
  const queue = queueOf(key(65, true), key(65, false), { type: "wheel", amount: 1 }, key(66, true));
  queue.collapse();
  expect(queue.take()).toEqual([key(65, false), key(66, true)]);
});

test("after a jump in time, what is held now is pressed again", () => {
  const pad = { type: "padButton", pad: 0, button: 1, down: true };
  const queue = queueOf(key(65, true), pad, { type: "releaseAll" }, key(66, true));
  queue.take();
  queue.resynchronise();
  expect(queue.take()).toEqual([{ type: "focus", active: true }, pad, key(66, true)]);
});

test("input that nobody takes stays bounded", () => {
  const queue = queueOf(...Array.from({ length: 5000 }, (_, at) => key(65, at % 2 === 0)));
  const events = queue.take();
  expect(events.length).toBeLessThanOrEqual(512);
  expect(events.at(-1)).toEqual(key(65, false));
});
