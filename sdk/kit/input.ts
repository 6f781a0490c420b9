import { SMKST_HIT, SMKST_KEEP, SMKST_RELEASE, smGamepad } from "../index.ts";
import { unknownName, wrong } from "./checks.ts";
import { type Control, PLAYERS, type Reader, readers, readSticks } from "./controls.ts";
import type { Point } from "./maths.ts";
import { sm } from "./screen.ts";

/** The name of an action: one that every cart has, one from `bind`, or a single control. */
export type Action = "left" | "right" | "up" | "down" | "confirm" | "cancel" | "pause" | Control | (string & {});

/** For each player, the controls of each action. */
export const bindings: Record<string, readonly Control[]>[] = Array.from({ length: PLAYERS }, () => ({}));
let padsPressKeys = true;
let pressesSpentAt = Number.NaN;

function checkPlayer(caller: string, player: number): void {
  if (!Number.isInteger(player) || !bindings[player]) throw wrong(caller, "player", "0, 1, 2 or 3", player);
  if (player === 0 || !padsPressKeys) return;
  // Otherwise every player's pad would also press the first player's keys.
  padsPressKeys = false;
  smGamepad.setKeyMapping(false);
}

function readerOf(control: string): Reader {
  const reader = readers.get(control);
  if (reader) return reader;
  throw unknownName("bind", "control", control, [...readers.keys()], 'Controls are like "space" or "pad a"');
}

/**
 * Says which controls do each action, in place of those that did. Every cart starts with `left`, `right`, `up` and
 * `down` (arrows, W A S D, direction pad and stick), `confirm` (Enter, Space, Z, pad A), `cancel` (Escape, X, pad B)
 * and `pause` (Escape, P, Start).
 * @param player From 0 to 3. Without one, the keys go to player 0, and the pad's controls to each player's own pad.
 * @example
 * bind({ jump: ["space", "pad a"], fire: ["x", "mouse left", "pad x"] });
 * bind({ left: ["left"], right: ["right"] }, 0);
 * bind({ left: ["a"], right: ["d"] }, 1);
 */
export function bind(actions: Readonly<Record<string, readonly Control[]>>, player?: number): void {
  if (typeof actions !== "object") throw wrong("bind", "actions", 'an object, as in { jump: ["space"] }', actions);
  if (player !== undefined) checkPlayer("bind", player);
  for (const [action, controls] of Object.entries(actions)) {
    if (!Array.isArray(controls)) throw wrong("bind", action, 'an array of controls, as in ["space"]', controls);
    const onPad = controls.filter((control) => readerOf(control).isOnPad);
    bindings.forEach((own, index) => {
      if (index === (player ?? 0)) own[action] = [...controls];
      else if (player === undefined) own[action] = onPad;
      else if (!Object.hasOwn(own, action)) own[action] = [];
    });
  }
}

bind({
  left: ["left", "a", "pad left", "stick left"],
  right: ["right", "d", "pad right", "stick right"],
  up: ["up", "w", "pad up", "stick up"],
  down: ["down", "s", "pad down", "stick down"],
  confirm: ["enter", "space", "z", "pad a"],
  cancel: ["escape", "x", "pad b"],
  pause: ["escape", "p", "pad start"],
});

function readersOf(caller: string, action: string, player: number): Reader[] {
  checkPlayer(caller, player);
  readSticks();
  const own = bindings[player];
  if (Object.hasOwn(own, action)) return own[action].map(readerOf);
  if (readers.has(action)) return [readerOf(action)];
  const fix = `Add it with bind({ ${JSON.stringify(action)}: ["space", "pad a"] })`;
  throw unknownName(caller, "action", action, [...Object.keys(own), ...readers.keys()], fix);
}

/** A bit for each SMKST_* that one of the controls is in. */
function statesOf(controls: readonly Reader[], player: number): number {
  return controls.reduce((states, control) => states | (1 << control.state(player)), 0);
}

const [HIT, KEEP, RELEASE] = [1 << SMKST_HIT, 1 << SMKST_KEEP, 1 << SMKST_RELEASE];

/** So that one press does not also act on the scene that it opened. */
export function spendPresses(): void {
  pressesSpentAt = performance.now();
}

/**
 * Whether an action is held.
 * @example if (down("right")) hero.x += 90 * dt;
 */
export function down(action: Action, player = 0): boolean {
  return (statesOf(readersOf("down", action, player), player) & (HIT | KEEP)) !== 0;
}

/**
 * Whether an action began in this frame. After a change of scene it is false for the rest of the frame.
 * @example if (pressed("confirm")) play("jump");
 */
export function pressed(action: Action, player = 0): boolean {
  const states = statesOf(readersOf("pressed", action, player), player);
  return (states & (HIT | KEEP)) === HIT && pressesSpentAt !== performance.now();
}

/**
 * Whether an action ended in this frame.
 * @example if (released("confirm")) hero.speedY /= 2;
 */
export function released(action: Action, player = 0): boolean {
  return (statesOf(readersOf("released", action, player), player) & (HIT | KEEP | RELEASE)) === RELEASE;
}

function strengthOf(action: Action, player: number): number {
  const controls = readersOf("axis", action, player);
  const lean = controls.reduce((most, control) => Math.max(most, control.lean?.(player) ?? 0), 0);
  return lean || (statesOf(controls, player) & (HIT | KEEP) ? 1 : 0);
}

/**
 * From -1 while one action is held to 1 while the other is. A stick gives the values between.
 * @example hero.x += axis("left", "right") * 90 * dt;
 */
export function axis(negative: Action, positive: Action, player = 0): number {
  return strengthOf(positive, player) - strengthOf(negative, player);
}

/**
 * Where the actions `left`, `right`, `up` and `down` point. It is never longer than 1, so diagonals are no faster.
 * @example
 * const { x, y } = direction();
 * walls.move(hero, x * 90 * dt, y * 90 * dt);
 */
export function direction(player = 0): Point {
  const [x, y] = [axis("left", "right", player), axis("up", "down", player)];
  const length = Math.max(Math.hypot(x, y), 1);
  return { x: x / length, y: y / length };
}

/**
 * Where the mouse or a finger is, in screen pixels.
 * @example if (pressed("mouse left")) Object.assign(hero, camera.toWorld(pointer()));
 */
export function pointer(): Point {
  return sm.smGetMouse2f();
}
