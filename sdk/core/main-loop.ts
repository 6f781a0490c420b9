import { connect } from "../bridge/host.ts";
import { shared } from "../bridge/link.ts";
import { wrongArgument } from "../bridge/misuse.ts";
import { clearTasks, hasTasks, noteLoopEnded, runFrameRequests, runTimers } from "../globals/timers.ts";
import type { InputEvent } from "../protocol/input.ts";
import { Header, Numbers } from "../protocol/shared-memory.ts";
import { WINDOW_CALLS } from "../protocol/tables/core-calls.ts";
import { agePads, applyPadEvent, pressPadKeysAgain } from "./gamepad.ts";
import { ageInput, applyInputEvent, releaseAllKeys } from "./input.ts";

/** A function that the main loop calls. Returning true ends the loop from an update, and refuses a quit. */
export type smHook = () => unknown;

/** An object that stands in for an `smHook`. */
export interface smHandler {
  /** Called as the hook would be. */
  handlerFunc(): unknown;
}

/** The main loop, its hooks and its clock. Each hook holds one function and one handler; the function runs first. */
export interface LoopFunctions {
  /** Runs the game, frame by frame. Await it: it resolves when an update returns true or the user quits. */
  smMainLoop(): Promise<void>;
  /** Sets what runs every frame. Return true from it to end the main loop. Null clears it. */
  smUpdateFunc(func: smHook | smHandler | null): void;
  /** Sets what runs when the game gains focus. */
  smFocFunc(func: smHook | smHandler | null): void;
  /** Sets what runs when the game loses focus. */
  smUnFocFunc(func: smHook | smHandler | null): void;
  /** Sets what runs when the user asks to quit. Return true from it to keep running. */
  smQuitFunc(func: smHook | smHandler | null): void;
  /** Whether the game has focus. */
  smIsActive(): boolean;
  /** Pass true to keep updating without focus. By default, updates wait until focus is back. */
  smNoSuspend(keepRunning: boolean): void;
  /**
   * Steps the game `fps` times a second whatever the display does; 60 unless you call this. `FPS_VSYNC` and `FPS_FREE`
   * step once per displayed frame instead, by the time that has passed. Without a display they step 1/60 s, and
   * in a video at its rate, which is the last fixed one.
   */
  smSetFPS(fps: number): void;
  /** Updates per second of the console's clock, counted once a second; 0 during the first. */
  smGetFPS(): number;
  /** Seconds from the last frame to this one. */
  smGetDelta(): number;
  /** Milliseconds on the console's clock since `smInit`. It stands still within a frame. */
  smGetTime(): number;
}

class Hook {
  func: smHook | null = null;
  handler: smHandler | null = null;

  constructor(private readonly setter: string) {}

  set(value: smHook | smHandler | null): void {
    if (value === null) this.func = this.handler = null;
    else if (typeof value === "function") this.func = value;
    else if (typeof value?.handlerFunc === "function") this.handler = value;
    else throw wrongArgument(this.setter, "its argument", "a function or an object with handlerFunc()", value);
  }

  /** Whether either part returned true. An update that does so is the last, so its handler is not run. */
  run(stopAtTrue: boolean): boolean {
    const { func } = this;
    const first = isYes(func?.());
    return (first && stopAtTrue) || isYes(this.handler?.handlerFunc()) || first;
  }
}

// Only true counts, so that `() => score++` does not end the game.
function isYes(result: unknown): boolean {
  return result === true;
}

const host = connect(WINDOW_CALLS);
const update = new Hook("smUpdateFunc");
const focus = new Hook("smFocFunc");
const unfocus = new Hook("smUnFocFunc");
const quit = new Hook("smQuitFunc");
/** Rounding must not put off the count for a whole frame. */
const ALMOST_A_SECOND = 1 - 1e-9;

let initTime: number | null = null;
let endLoop: (() => void) | null = null;
let active = true;
let runsUnfocused = false;
let inputWasSeen = false;
let quitOutsideLoop = false;
/** The rest of a frame that waits for promise jobs to run. */
let unfinishedFrame: Generator<void> | undefined;
let fps = 0;
let countedFrames = 0;
let countedSeconds = 0;

export function isLooping(): boolean {
  return endLoop !== null;
}

/** Whether the user quit a cart that was waiting for a timer, and so had no main loop to end. */
export function hasQuit(): boolean {
  return quitOutsideLoop;
}

export function isSuspended(): boolean {
  return !active && !runsUnfocused;
}

export function openLoop(): void {
  initTime ??= shared.numbers[Numbers.timeMs];
}

function stopLoop(): void {
  if (endLoop) noteLoopEnded();
  endLoop?.();
  endLoop = null;
}

export function closeLoop(): void {
  stopLoop();
  initTime = null;
  fps = countedFrames = countedSeconds = 0;
}

export function clearHooks(): void {
  for (const hook of [update, focus, unfocus, quit]) hook.set(null);
  runsUnfocused = false;
}

function setFocus(gained: boolean): void {
  if (gained === active) return;
  active = gained;
  if (gained) pressPadKeysAgain();
  else releaseAllKeys();
  (gained ? focus : unfocus).run(false);
}

function applyEvent(event: InputEvent, wasLooping: boolean): void {
  if (event.type === "focus") setFocus(event.active);
  else if (event.type === "quit") {
    if (quit.run(false)) return;
    stopLoop();
    quitOutsideLoop ||= !wasLooping;
    if (quitOutsideLoop) clearTasks();
  } else {
    applyPadEvent(event);
    applyInputEvent(event);
  }
}

function countFrame(): void {
  countedFrames++;
  countedSeconds += shared.numbers[Numbers.delta];
  if (countedSeconds < ALMOST_A_SECOND) return;
  fps = Math.fround(countedFrames / countedSeconds);
  countedFrames = countedSeconds = 0;
}

function takeInput(events: readonly InputEvent[]): void {
  const wasLooping = isLooping();
  // Input waits for an update to see it, so the keys let go on losing focus are reported when the game resumes.
  if (inputWasSeen) {
    ageInput();
    agePads();
  }
  for (let index = 0; index < events.length; index++) applyEvent(events[index], wasLooping);
  inputWasSeen = (isLooping() || !wasLooping) && !isSuspended();
}

function runUpdate(): void {
  if (!inputWasSeen || !isLooping()) return;
  countFrame();
  if (update.run(true)) stopLoop();
}

function* frameWithTasks(events: readonly InputEvent[]): Generator<void> {
  yield* runTimers(isSuspended());
  takeInput(events);
  if (inputWasSeen) yield* runFrameRequests();
  runUpdate();
}

/** Runs a frame, or its next part: as on the web, promise jobs run after each timer, and only the host can run them. */
export function runFrame(events: readonly InputEvent[]): void {
  if (!unfinishedFrame && !hasTasks()) {
    takeInput(events);
    runUpdate();
    return;
  }
  unfinishedFrame ??= frameWithTasks(events);
  if (unfinishedFrame.next().done) unfinishedFrame = undefined;
  else shared.header[Header.frameUnfinished] = 1;
}

export const loopFunctions: LoopFunctions = {
  smMainLoop() {
    if (initTime === null) throw new Error("smMainLoop: call smInit first");
    if (!update.func && !update.handler) throw new Error("smMainLoop: set an update function with smUpdateFunc first");
    if (endLoop) throw new Error("smMainLoop: the main loop is already running. Await it before starting another");
    return new Promise<void>((resolve) => {
      endLoop = resolve;
    });
  },
  smUpdateFunc: (func) => update.set(func),
  smFocFunc: (func) => focus.set(func),
  smUnFocFunc: (func) => unfocus.set(func),
  smQuitFunc: (func) => quit.set(func),
  smIsActive: () => active,
  smNoSuspend(keepRunning) {
    runsUnfocused = !!keepRunning;
  },
  smSetFPS: (rate) => host.smSetFPS({ fps: rate }),
  smGetFPS: () => fps,
  smGetDelta: () => shared.numbers[Numbers.delta],
  smGetTime: () => (initTime === null ? 0 : shared.numbers[Numbers.timeMs] - initTime),
};
