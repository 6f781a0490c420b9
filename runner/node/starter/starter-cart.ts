/** The game that `smelt new` starts an author with. */
export const STARTER_MAIN = `import {
  ALIGN_CENTER,
  ALIGN_LEFT,
  SMELT_APILEVEL,
  SMK_LEFT,
  SMK_RIGHT,
  SMK_SPACE,
  SMKST_HIT,
  SMKST_KEEP,
  smEntity2D,
  smGetInterface,
  smTTFont,
} from "smelt";

const WIDTH = 640;
const HEIGHT = 480;
const PADDLE_Y = 440;
const PADDLE_WIDTH = 96;
const PADDLE_SPEED = 480;
const STAR_SIZE = 18;

const sm = smGetInterface(SMELT_APILEVEL);
sm.smVidMode(WIDTH, HEIGHT, true);
sm.smInit();

// Tests, replays and the editor can see whatever this file exports.
export const state = { x: WIDTH / 2, star: newStar(), score: 0, lives: 3 };

const paddle = box(PADDLE_WIDTH, 14, 0xff5ec8f2);
const star = box(STAR_SIZE, STAR_SIZE, 0xffffd35c);
const font = new smTTFont(18);

function box(width: number, height: number, colour: number): smEntity2D {
  const entity = new smEntity2D(0, 0, 0, width, height);
  entity.setCentre(width / 2, height / 2);
  entity.setColor(colour);
  return entity;
}

function newStar(): { x: number; y: number } {
  return { x: 40 + Math.random() * (WIDTH - 80), y: 0 };
}

function isDown(key: number): boolean {
  const keyState = sm.smGetKeyState(key);
  return keyState === SMKST_HIT || keyState === SMKST_KEEP;
}

function play(seconds: number): void {
  if (isDown(SMK_LEFT)) state.x -= PADDLE_SPEED * seconds;
  if (isDown(SMK_RIGHT)) state.x += PADDLE_SPEED * seconds;
  state.x = Math.min(Math.max(state.x, PADDLE_WIDTH / 2), WIDTH - PADDLE_WIDTH / 2);

  state.star.y += (180 + 12 * state.score) * seconds;
  if (state.star.y < PADDLE_Y) return;
  if (Math.abs(state.star.x - state.x) <= (PADDLE_WIDTH + STAR_SIZE) / 2) state.score++;
  else state.lives--;
  state.star = newStar();
}

function draw(): void {
  sm.smRenderBegin2D();
  sm.smClrscr(0xff141a2e);
  paddle.render(state.x, PADDLE_Y);
  font.printf(16, 12, 0xffffffff, ALIGN_LEFT, "Score %d    Lives %d", state.score, state.lives);
  if (state.lives > 0) star.render(state.star.x, state.star.y, state.star.y / 40);
  if (state.lives === 0) say("Game over. Press Space to play again");
  else if (state.score === 0) say("Catch the stars with the arrow keys");
  sm.smRenderEnd();
}

function say(text: string): void {
  font.printf(WIDTH / 2, HEIGHT / 2, 0xff9aa7cf, ALIGN_CENTER, "%s", text);
}

sm.smUpdateFunc(() => {
  if (state.lives > 0) play(sm.smGetDelta());
  else if (sm.smGetKeyState(SMK_SPACE) === SMKST_HIT) Object.assign(state, { score: 0, lives: 3 });
  draw();
});
await sm.smMainLoop();
`;

export const STARTER_TEST = `import { loadCart, SMK_LEFT, SMK_RIGHT, SMK_SPACE } from "smelt-console/test";
import { expect, onTestFinished, test, vi } from "vitest";

// The first load starts the compiler, which takes a while on a busy machine.
vi.setConfig({ testTimeout: 60_000 });

async function start() {
  const cart = await loadCart<typeof import("../main.ts")>(new URL("..", import.meta.url), { seed: 1 });
  onTestFinished(() => cart.dispose());
  return cart;
}

test("catching a star scores", async () => {
  const cart = await start();
  const { x, star } = cart.exports.state;
  const key = star.x < x ? SMK_LEFT : SMK_RIGHT;
  cart.press(key);
  cart.stepUntil(() => Math.abs(cart.exports.state.x - star.x) < 10);
  cart.release(key);
  cart.stepUntil(() => cart.exports.state.score === 1);
  expect(cart.exports.state.lives).toBe(3);
});

test("Space starts again after three misses", async () => {
  const cart = await start();
  cart.stepUntil(() => cart.exports.state.lives === 0);
  cart.tap(SMK_SPACE);
  cart.step();
  expect(cart.exports.state).toMatchObject({ score: 0, lives: 3 });
});
`;
