import { onTestFinished } from "vitest";
import { cartFromFiles } from "../../runner/formats/cart/cart.ts";
import { createHeadlessMachine } from "../../runner/node/headless.ts";
import { unpackValue } from "../../sdk/protocol/values.ts";

/** A cart's files from text or bytes; a lone string is main.ts. */
export function filesOf(sources) {
  const entries = Object.entries(typeof sources === "string" ? { "main.ts": sources } : sources);
  return new Map(
    entries.map(([path, data]) => [path, typeof data === "string" ? new TextEncoder().encode(data) : data]),
  );
}

/** Compiles a cart and makes a real machine for it, not yet started. It lasts until the test ends. */
export async function prepareCart(sources, options = {}) {
  const log = [];
  const cart = cartFromFiles(filesOf(sources), "test-cart");
  const machine = await createHeadlessMachine(cart, { onLog: (entry) => log.push(entry), ...options });
  onTestFinished(() => machine.dispose());
  return {
    machine,
    log,
    /** The texts of one log stream: "out", "err" or "warning". */
    lines: (stream = "out") => log.filter((entry) => entry.stream === stream).map((entry) => entry.text),
    exports: () => unpackValue(machine.readExports()),
    call: (name, ...args) => unpackValue(machine.callExport([name], args)),
    step(frames = 1) {
      for (let frame = 0; frame < frames; frame++) machine.step();
    },
    /** Steps one frame with these input events. */
    send: (...events) => machine.step({ events }),
    /** The screen's [r, g, b] at a pixel. */
    pixel(x, y) {
      const { width, data } = machine.screen();
      return [...data.subarray((y * width + x) * 4, (y * width + x) * 4 + 3)];
    },
  };
}

export async function startCart(sources, options) {
  const cart = await prepareCart(sources, options);
  cart.machine.start();
  return cart;
}

/** One line that opens a small screen as `sm`, with the whole SDK as `S`. */
export function opening(width = 64, height = 48) {
  return `import * as S from "smelt"; const sm = S.smGetInterface(3); sm.smVidMode(${width}, ${height}, true); sm.smInit();`;
}

/** Runs `body` as a function in the sandbox, after `opening`, and returns a copy of its result. */
export async function evaluate(body, files = {}) {
  const cart = await startCart({ ...files, "main.ts": `${opening()} export const result = (() => { ${body} })();` });
  return cart.exports().result;
}
