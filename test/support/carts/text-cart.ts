import { opening, startCart } from "../machine.ts";

/** `[left, top, right, bottom]` of all that is not black, or null. */
function inkOf({ width, data }) {
  let ink = null;
  for (let pixel = 0; pixel < data.length / 4; pixel++) {
    if (data[pixel * 4] + data[pixel * 4 + 1] + data[pixel * 4 + 2] === 0) continue;
    const [x, y] = [pixel % width, Math.floor(pixel / width)];
    const [left, top, right] = ink ?? [x, y, x];
    ink = [Math.min(left, x), top, Math.max(right, x + 1), y + 1];
  }
  return ink;
}

/** A 100 x 80 cart whose `setup` makes a `font`. `run` runs code there; `draw` does so on black, and gives the ink's bounds. */
export async function startTextCart(setup, files = {}) {
  const runner = `export const run = (code) => new Function("S", "sm", "font", code)(S, sm, font);`;
  const cart = await startCart({ ...files, "main.ts": `${opening(100, 80)} ${setup} ${runner}` });
  const run = (code) => cart.call("run", code);
  const draw = (code) => {
    run(`sm.smRenderBegin2D(); sm.smClrscr(0xff000000); ${code}; sm.smRenderEnd();`);
    return inkOf(cart.machine.screen());
  };
  return { ...cart, run, draw };
}
