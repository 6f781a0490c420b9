import { encodeText } from "../../base/text.ts";
import { DEFAULT_START, NO_INPUT } from "../../console/options.ts";
import { cartFromFiles } from "../../formats/cart/cart.ts";
import { gameOf } from "../open-source.ts";
import { Run } from "./run.ts";
import type { RunServices } from "./run-services.ts";

const CODE = `import { SMELT_APILEVEL, smGetInterface, smTTFont } from "smelt";
const sm = smGetInterface(SMELT_APILEVEL);
sm.smVidMode(16, 16, true);
sm.smInit();
const font = new smTTFont(8);
sm.smUpdateFunc(() => {
  sm.smRenderBegin2D();
  sm.smClrscr(0);
  font.printf(0, 0, 0, 0, "%d", 0);
  sm.smRenderEnd();
});
await sm.smMainLoop();`;
const NO_MAP = JSON.stringify({ version: 3, sources: [], names: [], mappings: "" });

/** Runs a frame of a tiny cart unseen, so that the user's first one finds code, shaders and a WebGL context ready. */
export async function warmUp(services: RunServices): Promise<void> {
  const cart = cartFromFiles(new Map([["main.js", encodeText(CODE)]]), "warm-up");
  const silent: RunServices = { ...services, post: () => {}, guard: (work) => work() };
  const prepared = await Run.prepare(silent, { ...gameOf(cart, { code: CODE, map: NO_MAP }), start: DEFAULT_START });
  const run = prepared.start();
  run.step(NO_INPUT);
  run.present();
  run.dispose();
}
