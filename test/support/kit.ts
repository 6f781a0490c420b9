import { loadCart } from "smelt-console/test";
import { afterAll, beforeAll, beforeEach } from "vitest";
import { encodePng } from "../../runner/formats/image/encode.ts";

export const [BLACK, WHITE, RED, GREEN, BLUE] = [0xff000000, 0xffffffff, 0xffff0000, 0xff00ff00, 0xff0000ff];
const INKS = { " ": 0, w: WHITE, r: RED, g: GREEN, b: BLUE };

const MAIN = `
  import * as S from "smelt";
  import * as kit from "smelt/kit";
  Object.assign(globalThis, kit, { S, loadMap: S.loadMap, RED: ${RED}, GREEN: ${GREEN}, BLUE: ${BLUE}, log: [], each() {} });
  export const evaluate = (code, ...args) => new Function("args", code)(args);
  await kit.run((dt) => globalThis.each(dt), { width: 64, height: 48, pixelArt: true });`;

/** A PNG with a pixel for each of the letters w, r, g and b. */
export function pngOf(...rows) {
  const bytesOf = (ink) => [16, 8, 0, 24].map((shift) => (INKS[ink] >>> shift) & 255);
  const data = Uint8Array.from([...rows.join("")].flatMap(bytesOf));
  return encodePng({ width: rows[0].length, height: rows.length, data });
}

/** One 64 x 48 cart for a whole file, set back before each test. Its code sees the kit as globals, and "smelt" as `S`. */
export function kitCart(files = {}) {
  const kit = {
    cart: undefined,
    /** Runs a function's body in the sandbox, with the further arguments as `args`. */
    run: (code, ...args) => kit.cart.call("evaluate", code, ...args),
    get: (expression) => kit.run(`return ${expression}`),
    /** Has `run` call this code in every frame. */
    each: (code) => kit.run(`each = (dt) => { ${code} }`),
    /** Draws one frame, and gives it. */
    draw(code) {
      kit.each(code);
      kit.cart.step();
      return kit.cart.screen();
    },
    /** A part of the screen in the letters of `pngOf`, with "?" for any other colour. */
    rows(left, top, width, height) {
      const { data, width: stride } = kit.cart.screen();
      const inkAt = (x, y) => {
        const [red, green, blue] = data.subarray((y * stride + x) * 4);
        const colour = (BLACK | (red << 16) | (green << 8) | blue) >>> 0;
        return colour === BLACK ? " " : (Object.keys(INKS).find((ink) => INKS[ink] === colour) ?? "?");
      };
      return Array.from({ length: height }, (_, y) =>
        Array.from({ length: width }, (_, x) => inkAt(left + x, top + y)).join(""),
      );
    },
  };
  let start;
  beforeAll(async () => {
    const more = typeof files === "function" ? files() : files;
    kit.cart = await loadCart({ ...more, "main.ts": MAIN }, { timeLimits: { frameMs: 30_000 } });
    kit.cart.step();
    start = kit.cart.snapshot();
  });
  beforeEach(() => kit.cart.restore(start));
  afterAll(() => kit.cart.dispose());
  return kit;
}
