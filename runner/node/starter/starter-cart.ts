/** The game that `smelt new` starts an author with. */
export const STARTER_MAIN = `import { axis, circle, clamp, overlaps, pressed, random, rect, run, screen, text } from "smelt/kit";

const PADDLE_SPEED = 480;
const FALL_SPEED = 180;

// Tests, replays and the editor can see whatever this file exports.
export const state = { paddle: { x: 272, y: 432, w: 96, h: 14 }, star: newStar(), score: 0, lives: 3 };

function newStar(): { x: number; y: number; r: number } {
  return { x: random(40, 600), y: 0, r: 10 };
}

function play(dt: number): void {
  const { paddle, star } = state;
  paddle.x = clamp(paddle.x + axis("left", "right") * PADDLE_SPEED * dt, 0, screen.width - paddle.w);
  star.y += (FALL_SPEED + 12 * state.score) * dt;
  if (overlaps(star, paddle)) state.score++;
  else if (star.y > screen.height) state.lives--;
  else return;
  state.star = newStar();
}

function draw(): void {
  const { paddle, star, score, lives } = state;
  rect(paddle.x, paddle.y, paddle.w, paddle.h, 0xff5ec8f2); // 0xAARRGGBB
  if (lives > 0) circle(star.x, star.y, star.r, 0xffffd35c);
  text(\`Score \${score}    Lives \${lives}\`, 16, 12, { size: 24 });
  const hint = lives === 0 ? "Game over. Press Space to play again" : "Catch the stars with the arrow keys";
  if (lives === 0 || score === 0) text(hint, 320, 240, { size: 24, align: "center", color: 0xff9aa7cf });
}

await run(
  (dt) => {
    if (state.lives > 0) play(dt);
    else if (pressed("confirm")) Object.assign(state, { score: 0, lives: 3 });
    draw();
  },
  { width: 640, height: 480, background: 0xff141a2e },
);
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
  const offset = () => cart.exports.state.star.x - (cart.exports.state.paddle.x + 48);
  const key = offset() < 0 ? SMK_LEFT : SMK_RIGHT;
  cart.press(key);
  cart.stepUntil(() => Math.abs(offset()) < 10);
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
