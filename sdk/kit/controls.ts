// The keys, buttons and stick directions that actions are bound to, by name.
import * as smelt from "../index.ts";
import { SMKST_HIT, SMKST_KEEP, SMKST_NONE, SMKST_RELEASE, smGamepad } from "../index.ts";
import { sm } from "./screen.ts";

type NamesAfter<Prefix extends string, Name = keyof typeof smelt> = Name extends `${Prefix}${infer Rest}`
  ? Lowercase<Rest>
  : never;

/**
 * A key such as `"space"`, `"w"` or `"left"` (an `SMK_*` name in lower case), a gamepad's button such as `"pad a"`, a
 * way that a stick leans, or a mouse button. A touch on the picture is `"mouse left"`, and on-screen controls are a pad.
 */
export type Control =
  | NamesAfter<"SMK_">
  | `pad ${NamesAfter<"SMPAD_">}`
  | `${"stick" | "right stick"} ${"left" | "right" | "up" | "down"}`
  | `mouse ${"left" | "right" | "middle"}`;

export interface Reader {
  readonly isOnPad: boolean;
  /** An SMKST_*. */
  state(player: number): number;
  /** How far a stick leans this way, from 0 to 1. */
  lean?(player: number): number;
}

export const PLAYERS = 4;
/** The same lean at which the console has a stick press the arrow keys. */
const PRESSING_LEAN = 0.5;
const DEAD_ZONE = 0.2;

const pads = Array.from({ length: PLAYERS }, (_, player) => new smGamepad(player));
const sticks: StickReader[] = [];
const everConnected: boolean[] = pads.map(() => false);
let sticksReadAt = Number.NEGATIVE_INFINITY;

class StickReader implements Reader {
  readonly isOnPad = true;
  private readonly states: number[] = pads.map(() => SMKST_NONE);

  constructor(
    private readonly axis: number,
    private readonly sign: number,
  ) {
    sticks.push(this);
  }

  lean(player: number): number {
    return Math.max(0, (pads[player].getAxis(this.axis) * this.sign - DEAD_ZONE) / (1 - DEAD_ZONE));
  }

  state(player: number): number {
    return this.states[player];
  }

  read(player: number, followsLastRead: boolean): void {
    const isDown = pads[player].getAxis(this.axis) * this.sign >= PRESSING_LEAN;
    const wasDown = followsLastRead ? [SMKST_HIT, SMKST_KEEP].includes(this.states[player]) : isDown;
    if (isDown) this.states[player] = wasDown ? SMKST_KEEP : SMKST_HIT;
    else this.states[player] = wasDown ? SMKST_RELEASE : SMKST_NONE;
  }
}

/** A stick has no presses of its own, so they are found by comparing one frame with the one before. */
export function readSticks(): void {
  const now = performance.now();
  if (now === sticksReadAt) return;
  const followsLastRead = now - sticksReadAt < 1500 * sm.smGetDelta();
  sticksReadAt = now;
  for (let player = 0; player < PLAYERS; player++) {
    everConnected[player] ||= pads[player].isConnected();
    if (!everConnected[player]) continue;
    for (const stick of sticks) stick.read(player, followsLastRead);
  }
}

function keyReader(key: number): Reader {
  return { isOnPad: false, state: () => sm.smGetKeyState(key) };
}

export const readers = new Map<string, Reader>([
  ["mouse left", keyReader(smelt.SMK_LBUTTON)],
  ["mouse right", keyReader(smelt.SMK_RBUTTON)],
  ["mouse middle", keyReader(smelt.SMK_MBUTTON)],
]);

for (const [constant, code] of Object.entries(smelt)) {
  if (typeof code !== "number") continue;
  const [prefix, name] = constant.toLowerCase().split("_");
  if (prefix === "smk") readers.set(name, keyReader(code));
  if (prefix === "smpad") {
    readers.set(`pad ${name}`, { isOnPad: true, state: (player) => pads[player].getButtonState(code) });
  }
}

for (const [stick, across, down] of [
  ["stick", smelt.SMAXIS_LEFTX, smelt.SMAXIS_LEFTY],
  ["right stick", smelt.SMAXIS_RIGHTX, smelt.SMAXIS_RIGHTY],
] as const) {
  readers.set(`${stick} left`, new StickReader(across, -1)).set(`${stick} right`, new StickReader(across, 1));
  readers.set(`${stick} up`, new StickReader(down, -1)).set(`${stick} down`, new StickReader(down, 1));
}
