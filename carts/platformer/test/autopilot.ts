import { SMK_RIGHT, SMK_SPACE, type TestCart } from "smelt-console/test";

/** Each move is some keys, held for some frames. */
const MOVES: readonly (readonly [keys: number[], frames: number])[] = [
  [[SMK_RIGHT], 8],
  [[SMK_RIGHT, SMK_SPACE], 24],
  [[SMK_RIGHT, SMK_SPACE], 8],
];

function play(cart: TestCart, keys: number[], frames: number): void {
  cart.press(...keys);
  cart.step(frames);
  cart.release(SMK_SPACE);
  do cart.step(4);
  while (!cart.read("game").fox.onGround);
}

/**
 * Plays with the keys alone until the fox is home, and says whether it got there. It tries each move in turn, and goes
 * back to a snapshot when one ends in a tumble or gets nowhere. So it copes with most edits of the level.
 */
export function runHome(cart: TestCart, visited = new Set<string>()): boolean {
  const { fox, tumbles, isHome } = cart.read("game");
  const place = `${Math.round(fox.x / 8)},${fox.y}`;
  if (isHome) return true;
  if (tumbles > 0 || visited.has(place)) return false;
  visited.add(place);

  const before = cart.snapshot();
  return MOVES.some(([keys, frames]) => {
    cart.restore(before);
    play(cart, keys, frames);
    return runHome(cart, visited);
  });
}
