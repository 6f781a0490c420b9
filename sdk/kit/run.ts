import { wrong } from "./checks.ts";
import { readSticks } from "./controls.ts";
import { drawOn } from "./draw/canvas.ts";
import { drawGroup } from "./draw/order.ts";
import { runScenes, type Scene, setScene } from "./scenes.ts";
import { openScreen, type ScreenOptions, screen, sm } from "./screen.ts";

let isStopping = false;

/**
 * Opens the screen and runs the game, 60 frames a second. Each frame starts cleared and ready for drawing, with the
 * kit's helpers or SMELT's own.
 * @param game The first scene, or a function to call in every frame with the seconds since the last.
 * @returns A promise for the game's end.
 * @example
 * await run((dt) => {
 *   hero.x += axis("left", "right") * 120 * dt;
 *   rect(hero.x, 240, 32, 32);
 * });
 */
export function run(game: Scene | ((dt: number) => void), options?: ScreenOptions): Promise<void> {
  if (typeof game !== "function" && typeof game !== "object") {
    throw wrong("run", "game", "a scene, or a function as in run((dt) => { ... })", game);
  }
  openScreen(options);
  isStopping = false;
  if (typeof game !== "function") setScene(game);
  const frame = (): void => {
    if (screen.background !== null) sm.smClrscr(screen.background);
    if (typeof game === "function") drawGroup(() => game(sm.smGetDelta()));
    runScenes();
  };
  sm.smUpdateFunc(() => {
    readSticks();
    drawOn(null, frame);
    return isStopping;
  });
  return sm.smMainLoop();
}

/**
 * Ends `run` after this frame.
 * @example if (pressed("escape")) stop();
 */
export function stop(): void {
  isStopping = true;
}
