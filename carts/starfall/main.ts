// Starfall. The rules are in game/ and the scenery in view/. Numbers to tune stand at the top of each file:
// try game/patterns.ts while the boss is on screen.
import { readControls } from "./controls.ts";
import { pause, showTitle, updateScene } from "./scenes.ts";
import { sm } from "./system.ts";
import { drawFrame } from "./view/frame.ts";

// For tests to look at.
export { boss } from "./game/boss.ts";
export { bullets } from "./game/bullets.ts";
export { enemies } from "./game/enemies.ts";
export { pickUps } from "./game/pick-ups.ts";
export { ship } from "./game/ship.ts";
export { state } from "./game/state.ts";

showTitle();
sm.smUnFocFunc(pause);
sm.smUpdateFunc(() => {
  updateScene(readControls());
  drawFrame();
});
await sm.smMainLoop();
