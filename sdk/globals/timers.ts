// setTimeout, setInterval and requestAnimationFrame. They live in the sandbox, so snapshots hold them.
import { shared } from "../bridge/link.ts";
import { wrongArgument } from "../bridge/misuse.ts";
import { Numbers } from "../protocol/shared-memory.ts";
import { type Queued, TimerQueue } from "./timer-queue.ts";

interface Task {
  readonly callback: (...args: never[]) => unknown;
  /** How many main loops had ended when it, or the task that it stems from, was set. */
  readonly era: number;
}

interface Timer extends Task, Queued {
  readonly id: number;
  readonly args: readonly unknown[];
  readonly delay: number;
  readonly repeats: boolean;
  /** How long a chain of timers led to it. */
  depth: number;
}

/** As on the web, a chain of timers slows to one in 4 ms after the first few, so a frame cannot be held up for ever. */
const [FREE_DEPTH, CHAINED_DELAY_MS] = [5, 4];
/** Times are rounded to this many parts of a millisecond, so that 100 ms is always six frames of 1/60 s. */
const PARTS_OF_MS = 1e6;

const { apply } = Reflect;
const { max, round } = Math;
const { numbers } = shared;
const resolved = Promise.resolve();
const timers = new Map<number, Timer>();
const queue = new TimerQueue<Timer>();
const frameRequests = new Map<number, Task>();
let lastId = 0;
let lastOrder = 0;
let era = 0;
let tasksOfThisEra = 0;
/** The task whose callback, or whose promise jobs, are running. */
let running: (Task & { readonly depth?: number }) | undefined;
let lastFrameMs = 0;

function rounded(ms: number): number {
  return round(ms * PARTS_OF_MS) / PARTS_OF_MS;
}

function checkCallback(caller: string, callback: unknown): void {
  if (typeof callback !== "function") throw wrongArgument(caller, "callback", "a function", callback);
}

function keep<T extends Task>(tasks: Map<number, T>, id: number, task: T): number {
  tasks.set(id, task);
  if (task.era === era) tasksOfThisEra++;
  return id;
}

function drop<T extends Task>(tasks: Map<number, T>, id: number): T | undefined {
  const task = tasks.get(id);
  tasks.delete(id);
  if (task?.era === era) tasksOfThisEra--;
  return task;
}

function schedule(timer: Timer): void {
  const depth = running?.depth ?? 0;
  timer.due = rounded(numbers[Numbers.timeMs] + max(timer.delay, depth > FREE_DEPTH ? CHAINED_DELAY_MS : 0));
  timer.depth = depth + 1;
  timer.order = ++lastOrder;
  queue.add(timer);
}

function addTimer(callback: Task["callback"], ms: number, args: unknown[], repeats: boolean): number {
  checkCallback(repeats ? "setInterval" : "setTimeout", callback);
  const [delay, id] = [ms | 0, ++lastId];
  const timer = { id, callback, args, delay, repeats, era: running?.era ?? era, due: 0, order: 0, index: -1, depth: 0 };
  schedule(timer);
  return keep(timers, id, timer);
}

function clearTimer(id = 0): void {
  const timer = drop(timers, id | 0);
  if (timer) queue.remove(timer);
}

function requestFrame(callback: Task["callback"]): number {
  return keep(frameRequests, ++lastId, { callback, era: running?.era ?? era });
}

function cancelFrameRequest(id = 0): void {
  drop(frameRequests, id | 0);
}

export const timerGlobals = {
  setTimeout: (callback: Task["callback"], ms = 0, ...args: unknown[]): number => addTimer(callback, ms, args, false),
  setInterval: (callback: Task["callback"], ms = 0, ...args: unknown[]): number => addTimer(callback, ms, args, true),
  clearTimeout: clearTimer,
  clearInterval: clearTimer,
  requestAnimationFrame(callback: Task["callback"]): number {
    checkCallback("requestAnimationFrame", callback);
    return requestFrame(callback);
  },
  cancelAnimationFrame: cancelFrameRequest,
  // Where there is no window, animejs takes this for its frame loop.
  setImmediate(callback: Task["callback"], ...args: unknown[]): number {
    checkCallback("setImmediate", callback);
    return requestFrame(() => apply(callback, undefined, args));
  },
  clearImmediate: cancelFrameRequest,
  queueMicrotask(callback: () => unknown): void {
    checkCallback("queueMicrotask", callback);
    resolved.then(() => {
      callback();
    });
  },
};

export function hasTasks(): boolean {
  return timers.size > 0 || frameRequests.size > 0;
}

/** A library's ticker never stops by itself, so what was set before the main loop ended does not keep a cart running. */
export function hasTasksSinceLoopEnded(): boolean {
  return tasksOfThisEra > 0;
}

export function noteLoopEnded(): void {
  era++;
  tasksOfThisEra = 0;
}

export function clearTasks(): void {
  for (const id of timers.keys()) clearTimer(id);
  for (const id of frameRequests.keys()) drop(frameRequests, id);
}

/**
 * Runs the timers that fell due since the last frame, and yields after each for its promise jobs. Each sees the clock at
 * its own moment, so that order and rates are the web's whatever the frame rate. Those held up by a pause run late, once.
 */
export function* runTimers(isPaused: boolean): Generator<void> {
  const frameMs = numbers[Numbers.timeMs];
  for (let timer = queue.first; !isPaused && timer && timer.due <= rounded(frameMs); timer = queue.first) {
    queue.remove(timer);
    if (!timer.repeats) drop(timers, timer.id);
    numbers[Numbers.timeMs] = timer.due === rounded(frameMs) ? frameMs : max(timer.due, lastFrameMs);
    running = timer;
    apply(timer.callback, globalThis, timer.args);
    yield;
    if (timers.has(timer.id)) schedule(timer);
  }
  running = undefined;
  numbers[Numbers.timeMs] = lastFrameMs = frameMs;
}

/** Runs what was requested before now, and yields after each. */
export function* runFrameRequests(): Generator<void> {
  for (const id of [...frameRequests.keys()]) {
    running = drop(frameRequests, id);
    if (!running) continue;
    apply(running.callback, undefined, [numbers[Numbers.timeMs]]);
    yield;
  }
  running = undefined;
}
