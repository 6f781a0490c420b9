import { type Point, sprite } from "smelt/kit";

type Kind = "sink" | "splash" | "bump" | "puff";

/** Every effect's animation ends on an empty frame by then. */
const SECONDS = 0.7;
const effects: { kind: Kind; x: number; y: number; since: number }[] = [];

export function burst(kind: Kind, { x, y }: Point): void {
  effects.push({ kind, x, y, since: performance.now() / 1000 });
}

export function drawEffects(): void {
  const now = performance.now() / 1000;
  while (effects.length > 0 && now > effects[0].since + SECONDS) effects.shift();
  for (const { kind, x, y, since } of effects) sprite(kind, x, y, { time: now - since });
}
