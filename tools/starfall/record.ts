// Usage: tsx tools/starfall/record.ts [seed]
// Has the bot play Starfall, and keeps a win as the replay that the cart's tests play. Run it after changing the game.
import { loadCart, SMK_ENTER } from "../../runner/node/testing/index.ts";
import { fromRoot } from "../build/target.ts";
import { buildTargets } from "../build/targets.ts";
import { flyOn, type Starfall } from "./pilot.ts";

const TITLE_FRAMES = 120;
const RESULTS_FRAMES = 180;

await buildTargets(["firmware"]);
const cart = await loadCart<Starfall>(fromRoot("carts/starfall"), { seed: Number(process.argv[2] ?? 1) });
cart.step(TITLE_FRAMES);
cart.tap(SMK_ENTER);
cart.step();
while (cart.read("state").scene === "playing") flyOn(cart);
cart.step(RESULTS_FRAMES);

const { scene, score, graze, lives, bombs } = cart.read("state");
console.log(`${scene} after ${cart.frame} frames: score ${score}, graze ${graze}, ${lives} ships, ${bombs} bombs`);
if (scene === "victory") cart.saveReplay(fromRoot("carts/starfall/test/victory.smreplay"));
else process.exitCode = 1;
cart.dispose();
