// The way from the title through a run and back.
import { play, playMusic, stopMusic } from "./audio.ts";
import type { Controls } from "./controls.ts";
import { boss } from "./game/boss.ts";
import { clearField, startRun, updateField, updateRun } from "./game/run.ts";
import { ship } from "./game/ship.ts";
import { type Scene, saveBest, state, victoryBonus } from "./game/state.ts";
import { SECOND, sm } from "./system.ts";
import { updateBackdrop } from "./view/backdrop.ts";

/** The last screens ignore the buttons at first, as the player is still pressing them. */
export const RESULTS_DELAY = 1.5 * SECOND;

function enter(scene: Scene): void {
  state.scene = scene;
  state.sceneClock = 0;
}

export function showTitle(): void {
  sm.smChannelStopAll();
  clearField();
  playMusic("title");
  enter("title");
}

function start(): void {
  play("select");
  startRun();
  enter("playing");
}

function finish(scene: "victory" | "gameOver"): void {
  if (scene === "victory") state.score += victoryBonus();
  saveBest();
  stopMusic();
  play(scene === "victory" ? "victory" : "defeat");
  enter(scene);
}

export function pause(): void {
  if (state.scene !== "playing") return;
  // The player may never come back.
  saveBest();
  sm.smChannelPauseAll();
  state.choice = "resume";
  enter("paused");
}

function updatePaused(controls: Controls): void {
  if (controls.nextChoice) {
    state.choice = state.choice === "resume" ? "quit" : "resume";
    play("select");
  }
  if (controls.confirm && state.choice === "quit") showTitle();
  else if (controls.confirm || controls.pause) {
    sm.smChannelResumeAll();
    enter("playing");
  }
}

function updatePlaying(controls: Controls): void {
  updateRun(controls);
  if (ship.status === "lost") finish("gameOver");
  else if (boss.status === "beaten") finish("victory");
  else if (controls.pause) pause();
}

export function updateScene(controls: Controls): void {
  state.sceneClock++;
  if (state.scene === "paused") {
    updatePaused(controls);
    return;
  }
  updateBackdrop();
  updateField();
  if (state.scene === "playing") updatePlaying(controls);
  else if (state.scene === "title" && controls.confirm) start();
  else if (state.sceneClock > RESULTS_DELAY && controls.confirm) showTitle();
}
