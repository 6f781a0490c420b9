"use fast";

import { loadSounds, loadSprites, nineSlice, sortedByY, sprite, text, textDefaults } from "smelt/kit";
import { drawEffects } from "./effects.ts";
import { drawFloe } from "./floe.ts";
import { fish, type Penguin, penguins } from "./penguins.ts";
import { players } from "./players.ts";

export const NAMES = ["Red", "Gold", "Green", "Violet"];
const COLOURS = [0xffff6a5e, 0xffffcf40, 0xff5ee08a, 0xffc490ff];
const [NAVY, PALE] = [0xff12294a, 0xffb8dcf4];
const LOOKS = NAMES.map((name) => {
  const [front, back, slide, swim, tag] = ["front", "back", "slide", "swim", "tag"].map((pose) => `${name} ${pose}`);
  return { front, back, slide, swim, tag, scores: [0, 1, 2, 3].map((wins) => `${name} score ${wins}`) };
});

loadSprites("art/sprites.anm");
loadSounds();
Object.assign(textDefaults, { align: "center", size: 15 });

function drawPenguin(penguin: Penguin, now: number): void {
  const { x, y, heading, size: scale, seat } = penguin;
  const look = LOOKS[seat];
  if (penguin.isOut) {
    if (penguin.wet > 0.5 && penguin.wet < 3)
      sprite(look.swim, x, y + Math.sin(now * 5) * 1.5, { scale: Math.min((3 - penguin.wet) * 4, 1) });
  } else if (penguin.resting > 0.5) sprite(look.slide, x, y - 5, { angle: heading, scale });
  else {
    const isWalking = penguin.wishX !== 0 || penguin.wishY !== 0;
    const angle = isWalking ? Math.sin(now * 20 + seat) * 0.17 : Math.sin(now * 3 + seat) * 0.03;
    const pose = Math.sin(heading) < -0.4 ? look.back : look.front;
    sprite(pose, x, y, { angle, scale, flipX: Math.cos(heading) < 0, anchorY: 0.86 });
  }
}

/** With `showsTags`, each person's penguin is pointed out. */
export function drawWorld(showsTags: boolean): void {
  const now = performance.now() / 1000;
  sprite("sea", 320 + Math.sin(now * 0.7) * 5, 180 + Math.sin(now * 1.1) * 2);
  drawFloe();
  if (fish.isThere)
    sprite("fish", fish.x, fish.y - Math.abs(Math.sin(now * 6)) * 8, { angle: Math.sin(now * 12) * 0.4 });
  for (const penguin of sortedByY(penguins)) drawPenguin(penguin, now);
  drawEffects();
  if (!showsTags) return;
  for (const { x, y, seat } of penguins)
    if (players[seat].isHuman) sprite(LOOKS[seat].tag, x, y - 50 + Math.sin(now * 8) * 2);
}

export function drawScores(): void {
  for (const { seat } of penguins) sprite(LOOKS[seat].scores[players[seat].wins], 140 + seat * 120, 24);
}

export function drawBanner(heading: string, seat?: number, offset = 0): void {
  const color = seat === undefined ? 0xffffffff : COLOURS[seat];
  text(heading, 320, 76 + offset, { size: 44, color, outline: 5, outlineColor: NAVY });
}

function labelOf(seat: number, hasRobots: boolean): string {
  if (players[seat].isHuman) return `Player ${seat + 1}`;
  return (hasRobots ? "Robot" : "Free") + (seat < 2 ? `: ${"ZF"[seat]} joins` : "");
}

export function drawLobby(hasRobots: boolean, canStart: boolean): void {
  sprite("logo", 320, 46 + Math.sin(performance.now() / 600) * 2);
  for (const { x, y, seat } of penguins) {
    nineSlice("panel", x - 56, y + 9, 112, 24);
    text(labelOf(seat, hasRobots), x, y + 12, { size: 14, color: players[seat].isHuman ? COLOURS[seat] : PALE });
  }
  const hasHuman = players.some(({ isHuman }) => isHuman);
  const prompt = !hasHuman ? "Press Z or A to join" : canStart ? "Press Z or A to start" : "Waiting for a rival";
  nineSlice("panel", 216, 170, 208, 52);
  text(prompt, 320, 175, { size: 18 });
  text(`X or B: robots are ${hasRobots ? "on" : "off"}`, 320, 199, { size: 13, color: PALE });
  text("Keep moving! Arrows steer and Z dashes. A second player here has W A S D and F.", 320, 339, {
    size: 13,
    outline: 2,
    outlineColor: NAVY,
  });
}
