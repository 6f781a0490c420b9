// The title, the pause menu and the results.
import { ALIGN_LEFT, ALIGN_RIGHT } from "smelt";
import { PATTERNS } from "../game/patterns.ts";
import { drawDeparture } from "../game/ship.ts";
import { state, victoryBonus } from "../game/state.ts";
import { clamp, easeOut } from "../maths.ts";
import { RESULTS_DELAY } from "../scenes.ts";
import { faded, GOLD, LILAC, MINT, PINK, SKY, sprite, WHITE } from "../sprites.ts";
import { HEIGHT, MIDDLE, SECOND } from "../system.ts";
import { large, scoreText, shade, small } from "./text.ts";

const NIGHT = 0xff060414;
const LINE = 26;
const SUNRISE = { x: MIDDLE, y: 500 };
const HELP = [
  ["", "KEYS", "PAD"],
  ["MOVE", "ARROWS", "STICK"],
  ["FIRE", "Z", "A"],
  ["FOCUS", "SHIFT", "X OR L"],
  ["BOMB", "X", "B"],
  ["PAUSE", "ENTER", "START"],
];

const logo = sprite("logo");

function pulse(): number {
  return 1.1 + 0.4 * Math.cos(state.sceneClock / 10);
}

function drawHelp(top: number): void {
  for (const [row, [action, key, button]] of HELP.entries()) {
    const [y, colour] = [top + row * 22, row === 0 ? LILAC : WHITE];
    small(action, MIDDLE - 150, y, SKY, ALIGN_LEFT);
    small(key, MIDDLE - 36, y, colour, ALIGN_LEFT);
    small(button, MIDDLE + 84, y, colour, ALIGN_LEFT);
  }
}

export function drawTitle(): void {
  const arrival = easeOut(state.sceneClock / SECOND);
  logo.setColor(faded(WHITE, arrival));
  logo.render(MIDDLE, 100 + 30 * arrival);
  if (state.best > 0) small(`BEST ${scoreText(state.best)}`, MIDDLE, 206, faded(GOLD, arrival));
  shade(480, 80, faded(NIGHT, 0), faded(NIGHT, 0.7));
  shade(560, HEIGHT - 560, faded(NIGHT, 0.7));
  large("PRESS FIRE", MIDDLE, 512, faded(GOLD, pulse()));
  drawHelp(568);
}

export function drawPause(): void {
  shade(0, HEIGHT, faded(NIGHT, 0.86));
  large("PAUSED", MIDDLE, 190);
  for (const [row, choice] of ["resume", "quit"].entries()) {
    const [y, isChosen] = [262 + row * 32, choice === state.choice];
    small(choice.toUpperCase(), MIDDLE - 36, y, isChosen ? GOLD : LILAC, ALIGN_LEFT);
    if (isChosen) small(">", MIDDLE - 56, y, GOLD);
  }
  drawHelp(390);
  small("GRAZE BULLETS TO EARN BOMBS", MIDDLE, 560, MINT);
  small("A QUICK BOMB UNDOES A HIT", MIDDLE, 560 + LINE, MINT);
}

export function drawResults(): void {
  const won = state.scene === "victory";
  const arrival = easeOut(state.sceneClock / (SECOND / 2));
  const top = won ? 70 : 190;
  const rows = [
    ["GRAZE", `${state.graze}`],
    ["FLAWLESS", `${state.flawlessPatterns}/${PATTERNS.length}`],
    ...(won ? [["SHIPS AND BOMBS", `+${victoryBonus()}`]] : []),
    ["BEST", scoreText(state.best)],
  ];
  if (won) shade(0, SUNRISE.y, faded(NIGHT, arrival * 0.7), faded(NIGHT, 0));
  else shade(0, HEIGHT, faded(NIGHT, arrival * 0.8));
  if (won) drawDeparture(SUNRISE, easeOut(state.sceneClock / (8 * SECOND)));
  large(won ? "DAWN BREAKS" : "GAME OVER", MIDDLE, top, faded(won ? GOLD : PINK, arrival));
  small(won ? "VICTORY! THE SKY IS WHOLE AGAIN" : "THE STARS GO ON FALLING", MIDDLE, top + 42, faded(WHITE, arrival));
  for (const [row, [label, value]] of rows.entries()) {
    const [y, opacity] = [top + 96 + row * LINE, (state.sceneClock - 15 - row * 10) / 10];
    small(label, MIDDLE - 150, y, faded(LILAC, opacity), ALIGN_LEFT);
    small(value, MIDDLE + 150, y, faded(WHITE, opacity), ALIGN_RIGHT);
  }
  const scoreY = top + 116 + rows.length * LINE;
  large(
    scoreText(Math.round(state.score * clamp(state.sceneClock / RESULTS_DELAY))),
    MIDDLE,
    scoreY,
    faded(WHITE, arrival),
  );
  if (state.sceneClock <= RESULTS_DELAY) return;
  if (state.isRecord) small("NEW HIGH SCORE!", MIDDLE, scoreY + 40, GOLD);
  small("PRESS FIRE", MIDDLE, HEIGHT - 70, faded(WHITE, pulse()));
}
