import { expect, test } from "vitest";
import { NO_ROWS } from "../../../runner/console/debug/inspect/rows.ts";
import { PrintPoint, printFrames } from "../../../runner/console/debug/search/prints.ts";
import { looping } from "../../support/carts/test-cart.ts";
import { debugCart, PATIENT } from "../../support/debug.ts";

const shown = (rows) =>
  rows.map((row) =>
    row.kind === "value"
      ? `${" ".repeat(row.depth)}${row.label} ${row.text}`
      : (row.text ?? `${row.start}-${row.end}/${row.total}`),
  );

const WORLD = looping(
  `class Bat { x = 0; #age = 1; constructor(public id: number) {} get old() { return ++this.#age; }
    fly(by) {
      this.x += by;
    }
  }
  export const world = { bats: [], grid: new Float32Array(4), names: new Map([["a", 1]]), same: 5, list: [] };
  export let frame = 0;
  const slow = (n) => {
    return n;
  };
  function makeCounter() { let count = 0;
    return () => {
      if (frame === 20) count = 7;
      return count;
    };
  }
  const counter = makeCounter();`,
  `"use fast";
  frame++;
  const junk = Array.from({ length: frame % 7 }, () => ({ x: NaN }));
  if (frame <= 60) world.bats.push(new Bat(frame));
  for (const bat of world.bats) bat.fly(frame === 50 && bat.id === 45 ? 0 / 0 : 1);
  if (frame === 10) world.grid[2] = slow(4);
  if (frame === 12) world.grid.fill(slow(9), 3);
  if (frame === 30) world.same = 5;
  if (frame === 40) world.names.set("a", 2);
  let local = counter();
  local += junk.length;
  slow(local);`,
);

test("who changed this finds the statement and the frame", async () => {
  const cart = await debugCart(WORLD);
  for (let frame = 0; frame < 70; frame++) {
    cart.play();
    // As the editor does. It moves the addresses of all that is made later.
    if (frame % 9 === 0) cart.machine.readExports();
  }
  const found = async (text, write = "write") => {
    await cart.go({ kind: "frame", frame: 70 });
    return [await cart.whoChanged(text, write), cart.stop.frame];
  };
  expect(await found("world.bats[44].x")).toEqual(["this.x += by;", 70]);
  expect(await found("world.bats[44].x", "NaN")).toEqual(["this.x += by;", 50]);
  expect(await cart.values(["this.id", "this.x", "by"])).toEqual(["45", "5", "NaN"]);
  expect(await cart.whoChanged("by", "NaN")).toMatch(/^for \(const bat/);
  expect(await found("world.bats[54]")).toEqual([expect.stringContaining("bats.push"), 55]);
  expect(await found("world.bats[54].#age")).toEqual([expect.stringContaining("bats.push"), 55]);
  expect(await found("world.grid[2]")).toEqual(["if (frame === 10) world.grid[2] = slow(4);", 10]);
  expect(await found("world.grid[3]")).toEqual([expect.stringContaining("grid.fill"), 12]);
  expect(await found("world.same")).toEqual([expect.stringContaining("world.same = 5"), 30]);
  expect(await found("world.list")).toEqual([expect.stringContaining("export const world"), 0]);
  expect(await found("frame")).toEqual(["frame++;", 70]);
  await cart.hit("return count");
  expect([await cart.whoChanged("count"), cart.stop.frame]).toEqual(["if (frame === 20) count = 7;", 20]);
  await cart.hit("slow(local)", "forwards");
  expect([await cart.whoChanged("local"), await cart.whoChanged("local")]).toEqual([
    "local += junk.length;",
    "let local = counter();",
  ]);
});

test("the inspector names classes, pages, filters and runs getters without a trace", async () => {
  const cart = await debugCart(WORLD);
  cart.play(60);
  const idOf = async (label, request = {}) => (await cart.rows(request)).find((row) => row.label === label).id;
  const bats = await idOf("bats");
  const paged = { open: { [bats]: true }, starts: { [bats]: 58 } };
  const open = { ...paged.open, [await idOf("59", paged)]: true };
  const wanted = [
    "world Object",
    " bats Array(60)",
    "58-60/60",
    "  58 Bat { id: 59, x: 2, #age: 1 }",
    "  59 Bat",
    "   id 60",
    "   x 1",
    "   #age 1",
    "   old 2",
  ];
  for (const _again of [1, 2]) expect(shown(await cart.rows({ ...paged, open })).slice(1, 10)).toEqual(wanted);
  expect(shown(await cart.rows({ filter: "nan" }))).toEqual(["world.bats[44].x NaN"]);
  expect(shown(cart.debug.glance({ ...NO_ROWS, watches: ["frame++ + 1", "nothing"] })).slice(0, 5)).toEqual([
    "Watches",
    "frame++ + 1 61",
    "nothing ReferenceError: 'nothing' is not defined",
    "Exports",
    "frame 60",
  ]);
  await cart.hit("this.x += by");
  expect(shown(await cart.rows()).slice(0, 4)).toEqual(["Local", "this Bat { id: 60, x: 0, #age: 1 }", "by 1", "File"]);
});

test("a changed value is part of the play from then on, even when that is run again", async () => {
  const cart = await debugCart(WORLD);
  cart.play(5);
  await cart.debug.change(cart.viewpoint(), ["world", ".grid", ".0"], "1 / 4", PATIENT);
  await cart.debug.change(cart.viewpoint(), ["world", ".same"], "{ deep: [frame] }", PATIENT);
  await expect(cart.debug.change(cart.viewpoint(), ["frame"], "nothing", PATIENT)).rejects.toThrow("ReferenceError");
  cart.play(3);
  await cart.hit("this.x += by", "backwards", "this.id === 1 && frame === 7");
  await cart.debug.change(cart.viewpoint(), ["by"], "by + 50", PATIENT);
  cart.play(2);
  const texts = [];
  const point = new PrintPoint({
    ...cart.lineOf("slow(local)"),
    expression: "[world.bats[0].x, world.grid[0], world.same.deep?.[0]].join()",
  });
  cart.debug.history.waypoints.forgetAfter(-1);
  await cart.debug.run(
    printFrames(cart.debug.history, point, 5, 9, 1, (_, printed) => texts.push(JSON.parse(printed.some[0].text))),
    PATIENT,
  );
  expect(texts).toEqual(["5,0,", "6,0.25,5", "57,0.25,5", "58,0.25,5", "59,0.25,5"]);
});

test("a long search reports progress, can be cancelled, and leaves the game where it was", async () => {
  const cart = await debugCart(WORLD);
  cart.play(70);
  const reports = [];
  const errand = {
    firstSliceMs: 0,
    isCancelled: () => reports.length === 5,
    onProgress: (progress) => reports.push([progress.done, cart.machine.frame]),
  };
  await expect(
    cart.debug.go({ kind: "write", viewpoint: { level: 0 }, path: ["world.list"], write: "write" }, NO_ROWS, errand),
  ).rejects.toThrow("Cancelled");
  expect(reports).toEqual([1, 2, 3, 4, 5].map((done) => [done, 70]));
  cart.timeline.seek(50);
  while (cart.timeline.stepRecorded());
  expect(cart.timeline.outOfStep).toBeUndefined();
});
