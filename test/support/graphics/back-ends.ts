import { afterAll, beforeAll } from "vitest";
import { ChromiumBackend } from "../../../runner/node/webgl/chromium-backend.ts";
import { startCart } from "../machine.ts";

/** One Chromium that draws for all the tests of a file. */
export function useChromiumBackend() {
  let backend;
  beforeAll(async () => {
    backend = await ChromiumBackend.launch();
  });
  afterAll(() => backend?.close());
  return () => backend;
}

/** For `describe.each`: each back end's `start` gives a started cart with an asynchronous `screen`. */
export function useBothBackEnds() {
  const chromium = useChromiumBackend();
  return [
    {
      name: "software",
      async start(sources) {
        const cart = await startCart(sources);
        return { ...cart, screen: async () => cart.machine.screen() };
      },
    },
    {
      name: "WebGL2",
      async start(sources) {
        const cart = await startCart(sources, { backend: chromium() });
        return { ...cart, screen: () => chromium().screenOf(cart.machine) };
      },
    },
  ];
}

/** The share of pixels that differ by more than `tolerance` in red, green or blue. */
export function differingShare(actual, expected, tolerance) {
  if (actual.width !== expected.width || actual.height !== expected.height) return 1;
  let count = 0;
  for (let at = 0; at < actual.data.length; at += 4) {
    if ([0, 1, 2].some((k) => Math.abs(actual.data[at + k] - expected.data[at + k]) > tolerance)) count++;
  }
  return count / (actual.width * actual.height);
}
