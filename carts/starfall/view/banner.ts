// A headline across the middle of the screen.
import { clamp, easeOut } from "../maths.ts";
import { faded, WHITE } from "../sprites.ts";
import { MIDDLE, SECOND } from "../system.ts";
import { large, shade, small } from "./text.ts";

const SHOW_TIME = 2.4 * SECOND;
const FADE_TIME = 0.35 * SECOND;
const TOP = 336;
const TALL = 84;

const banner = { title: "", detail: "", colour: WHITE, framesLeft: 0 };

export function announce(title: string, detail: string, colour: number = WHITE): void {
  Object.assign(banner, { title, detail, colour, framesLeft: SHOW_TIME });
}

export function clearBanner(): void {
  banner.framesLeft = 0;
}

export function updateBanner(): void {
  banner.framesLeft = Math.max(banner.framesLeft - 1, 0);
}

export function drawBanner(): void {
  const { title, detail, colour, framesLeft } = banner;
  if (framesLeft === 0) return;
  const arrival = easeOut((SHOW_TIME - framesLeft) / FADE_TIME);
  const opacity = arrival * clamp(framesLeft / FADE_TIME);
  shade(TOP, TALL, faded(0x060414, opacity * 0.55));
  for (const y of [TOP, TOP + TALL]) shade(y, 1, faded(colour, opacity * 0.6));
  large(title, MIDDLE + (1 - arrival) * 80, TOP + 14, faded(colour, opacity));
  small(detail, MIDDLE - (1 - arrival) * 80, TOP + 54, faded(WHITE, opacity));
}
