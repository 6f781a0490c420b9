import { wrong } from "./checks.ts";
import { drawGroup } from "./draw/order.ts";
import { spendPresses } from "./input.ts";
import { sm } from "./screen.ts";
import { cancelJobsOf, setOwner } from "./time/jobs.ts";

/** One screen of a game, such as the title, the play or a menu. It is any object with some of these functions. */
export interface Scene {
  /** Called when it goes on the stack. */
  enter?(): void;
  /** Called in each frame in which it is on top, with the seconds since the last frame. */
  update?(dt: number): void;
  /** Called in each frame in which it is on the stack, after those beneath it. */
  draw?(): void;
  /** Called when it comes off the stack. */
  leave?(): void;
}

/** From the bottom up. Each stay on the stack has an object of its own, which owns the jobs of that stay. */
export const stack: { readonly scene: Scene }[] = [];

function checkScene(caller: string, scene: Scene): void {
  if (typeof scene === "object" && (scene?.update || scene?.draw || scene?.enter)) return;
  throw wrong(caller, "scene", "an object with an update or a draw function", scene);
}

/**
 * Puts a scene on top. Those beneath are still drawn, but their updates, tweens, timers and scripts wait.
 * @example if (pressed("pause")) pushScene(new Menu([{ label: "Resume", choose: popScene }]));
 */
export function pushScene(scene: Scene): void {
  checkScene("pushScene", scene);
  if (stack.length > 0) spendPresses();
  const stay = { scene };
  stack.push(stay);
  setOwner(stay);
  scene.enter?.();
}

/**
 * Ends the scene on top, if there is one, and cancels its tweens, timers and scripts.
 * @example if (pressed("cancel")) popScene();
 */
export function popScene(): void {
  const stay = stack.pop();
  if (!stay) return;
  spendPresses();
  setOwner(stack.at(-1) ?? null);
  cancelJobsOf(stay);
  stay.scene.leave?.();
}

/**
 * Ends every scene, and starts this one.
 * @example
 * const gameOver: Scene = { draw: () => text("Game over", 8, 8) };
 * if (hero.hp <= 0) setScene(gameOver);
 */
export function setScene(scene: Scene): void {
  checkScene("setScene", scene);
  while (stack.length > 0) popScene();
  pushScene(scene);
}

/**
 * The scene on top, if there is one.
 * @example const isInMenu = topScene() instanceof Menu;
 */
export function topScene(): Scene | undefined {
  return stack.at(-1)?.scene;
}

/**
 * Updates the scene on top, then draws them all. `run` does this in every frame; call it from a main loop of your own.
 * @example sm.smUpdateFunc(() => drawOn(null, runScenes));
 */
export function runScenes(): void {
  topScene()?.update?.(sm.smGetDelta());
  for (const { scene } of [...stack]) drawGroup(() => scene.draw?.());
}
