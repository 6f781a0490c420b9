import { bindings } from "./input.ts";
import { stack } from "./scenes.ts";
import { screen } from "./screen.ts";
import { tracks, volume } from "./sound.ts";
import { jobs } from "./time/jobs.ts";

/**
 * What the kit keeps for itself: the screen, the bindings, the scenes, the jobs and the music. Export it from
 * `main.ts` to watch it in the editor. It is for reading, and a later release may add to it.
 * @example console.log(kitState.jobs.length, "tweens, timers and scripts");
 */
export const kitState: Readonly<
  Record<"screen" | "volume", object> & Record<"bindings" | "scenes" | "jobs" | "music", readonly object[]>
> = {
  screen,
  bindings,
  scenes: stack,
  jobs,
  music: tracks,
  volume,
};
