import { readdirSync, readFileSync } from "node:fs";
import * as S from "smelt-console/test";
import { afterAll, beforeEach, expect, onTestFinished, test } from "vitest";

const FOLDER = new URL("..", import.meta.url);
const STAGE = { x: 208, y: 84, w: 728, h: 360 };

const cart = await S.loadCart(FOLDER);
const start = cart.snapshot();
const titles: string[] = cart.read("titles");
beforeEach(() => cart.restore(start));
afterAll(() => cart.dispose());

const pageTitle = () => titles[cart.read("state").page];

function turnTo(title) {
  const ahead = titles.indexOf(title);
  for (let turn = 0; turn < ahead; turn++) {
    // Two keys in turn, as one needs a frame to come up again.
    cart.tap(turn % 2 ? S.SMK_RIGHT : S.SMK_DOWN);
    cart.step();
  }
  expect(pageTitle()).toBe(title);
}

/** Presses on the page's own screen, drags a little, and lets go. */
function play(x, y) {
  cart.moveMouse(STAGE.x + x, STAGE.y + y);
  cart.press(S.SMK_LBUTTON);
  cart.step(3);
  cart.moveMouseBy(40, 0);
  cart.step(3);
  cart.release(S.SMK_LBUTTON);
  cart.step();
}

/** The pixels of the page's own screen. */
function demo() {
  const { width, data } = cart.screen();
  const pixels = new Uint32Array(data.buffer, data.byteOffset, data.length / 4);
  return new Uint32Array(STAGE.w * STAGE.h).map(
    (_, at) => pixels[(STAGE.y + Math.floor(at / STAGE.w)) * width + STAGE.x + (at % STAGE.w)],
  );
}

test.each(titles)("%s changes when it is played with", (title) => {
  turnTo(title);
  const opened = cart.snapshot();
  cart.step(7);
  const untouched = demo();

  cart.restore(opened);
  cart.pressPad(S.SMPAD_B);
  cart.pressPad(S.SMPAD_Y);
  play(100, 100);
  // The cursor, in its two places, accounts for at most 800 of these.
  expect(demo().filter((pixel, at) => pixel !== untouched[at]).length).toBeGreaterThan(1000);
  expect(cart.messages).toEqual([]);
});

test("every file in pages/ is a page, and shows code that fits its box", () => {
  const files = readdirSync(new URL("pages", FOLDER));
  expect(files).toHaveLength(titles.length);
  for (const file of files) {
    const source = readFileSync(new URL(`pages/${file}`, FOLDER), "utf8");
    expect(source).toContain(`file: "${file}"`);
    const parts = [...source.matchAll(/\/\/ show\n([\s\S]*?)\n *\/\/ hide/g)].map(([, code]) => code);
    const lines = parts.join("\n\n").split("\n");
    expect(lines.length, file).toBeGreaterThan(3);
    expect(lines.length, file).toBeLessThanOrEqual(10);
  }
});

test("the buttons, the contents and the direction pad turn pages, and the stick only points", () => {
  cart.click(830, 40);
  cart.step(2);
  expect(pageTitle()).toBe("Saves");
  cart.click(60, 130);
  cart.step(2);
  expect(pageTitle()).toBe("Entities in 3D");
  cart.pressPad(S.SMPAD_RIGHT);
  cart.step();
  cart.releasePad(S.SMPAD_RIGHT);
  cart.moveAxis(S.SMAXIS_LEFTX, -1);
  cart.step(120);
  expect(pageTitle()).toBe("Anm files");
  expect(cart.read("state").hand.x).toBe(0);
});

test("a drawing is packed for the player to keep", () => {
  turnTo("Writing packs");
  play(100, 100);
  expect(Object.keys(cart.outputs)).toEqual(["drawing.svg", "souvenir.dtp"]);
  expect(new TextDecoder().decode(cart.outputs["drawing.svg"])).toContain('<circle cx="140" cy="100"');
});

test("a star and the count of visits outlast the run", async () => {
  turnTo("Saves");
  play(50, 300);
  expect(cart.saves.stars).toContainEqual({ x: 50, y: 300 });
  const next = await S.loadCart(FOLDER, { saves: cart.saves });
  onTestFinished(() => next.dispose());
  expect(next.saves).toEqual({ visits: 2, stars: cart.saves.stars });
});
