import { readSave, writeSave } from "smelt";

const START_LIVES = 4;
/** Each new ship has at least this many. */
export const START_BOMBS = 2;
export const POINTS = { graze: 50, dust: 5, pickUp: 500, pattern: 10_000, flawless: 30_000, life: 25_000, bomb: 5_000 };

export type Scene = "title" | "playing" | "paused" | "gameOver" | "victory";

interface Tally {
  /** Frames since the run began. */
  clock: number;
  score: number;
  graze: number;
  /** Counting the ship in play. */
  lives: number;
  bombs: number;
  power: number;
  /** Ships lost and bombs used. */
  slips: number;
  flawlessPatterns: number;
  isRecord: boolean;
}

interface State extends Tally {
  scene: Scene;
  sceneClock: number;
  /** In the pause menu. */
  choice: "resume" | "quit";
  best: number;
}

export const state: State = { scene: "title", sceneClock: 0, choice: "resume", best: loadBest(), ...freshTally() };

export function freshTally(): Tally {
  return {
    clock: 0,
    score: 0,
    graze: 0,
    lives: START_LIVES,
    bombs: START_BOMBS,
    power: 0,
    slips: 0,
    flawlessPatterns: 0,
    isRecord: false,
  };
}

function loadBest(): number {
  const best = readSave<unknown>("best", 0);
  return typeof best === "number" && Number.isSafeInteger(best) && best > 0 ? best : 0;
}

export function saveBest(): void {
  if (state.score <= state.best) return;
  state.best = state.score;
  state.isRecord = true;
  writeSave("best", state.best);
}

export function victoryBonus(): number {
  return state.lives * POINTS.life + state.bombs * POINTS.bomb;
}
