import { ConsoleError } from "../../base/errors.ts";
import { captureState, type Memento } from "../../base/memento.ts";
import { Evaluator } from "../../engine/debug/evaluator.ts";
import { Frames } from "../../engine/debug/functions.ts";
import { HeapPaths } from "../../engine/debug/heap-paths.ts";
import { Modules } from "../../engine/debug/modules.ts";
import { Probe } from "../../engine/debug/probe.ts";
import { Values } from "../../engine/debug/values.ts";
import type { Device } from "../devices/device.ts";
import type { LogEntry } from "../devices/system/log.ts";
import type { Machine } from "../machine.ts";
import { CartCode, type CodeSource, type Loaded } from "./code/cart-code.ts";
import type { Step } from "./code/cart-script.ts";
import type { Moment } from "./types.ts";

export type SetTrap = (offset: number, listener: () => void) => void;

/** What to look out for in one frame. */
export interface Watch {
  /** The moment that it waits for, if any. */
  readonly moment?: Moment;
  /** Called for each of the cart's functions, before the frame. */
  arm?(loaded: Loaded, setTrap: SetTrap): void;
  /** Called after that, and when the cart's code has ended or failed. */
  begin?(): void;
  end?(): void;
  log?(entry: LogEntry): void;
  /** The console is about to draw for the cart, or has. */
  drawing?(isDone: boolean): void;
}

/** Time for the frame to end by itself, which is quicker than stopping it. */
const FINISHING_MS = 25;
const DRAWING_CALL = /render|draw/i;

/** Runs a machine's frames under watch. The machine must have the debugging binary. */
export class Tracer implements Device {
  readonly services = [];
  /** The changes that the user has made in the middle of the next frame. */
  state: readonly (() => Watch)[] = [];
  /** Gives the watches for a frame that is about to run. */
  watchesFor: () => readonly Watch[] = () => [];
  /** The time that the console has spent drawing. It only rises. */
  drawingMs = 0;
  /** During a watched frame: the cart's functions, by the addresses of their bytecode. */
  loaded: ReadonlyMap<number, Loaded> = new Map();
  /** While this is set, the cart's calls to the console fail, and are counted in it. */
  refusedCalls: { count: number } | undefined;
  readonly probe: Probe;
  readonly values: Values;
  readonly frames: Frames;
  readonly modules: Modules;
  readonly evaluator: Evaluator;
  readonly heapPaths: HeapPaths;
  readonly code: CartCode;
  private watches: readonly Watch[] = [];

  /** Make it before the machine has started, and before any snapshot. */
  constructor(
    readonly machine: Machine,
    source: CodeSource,
  ) {
    const { sandbox } = machine.insides;
    const { engine } = sandbox;
    this.probe = new Probe(engine);
    this.values = new Values(engine.memory);
    this.frames = new Frames(engine.memory);
    this.modules = new Modules(engine, this.values);
    this.evaluator = new Evaluator(engine, this.probe, this.values);
    this.heapPaths = new HeapPaths(engine, this.probe.context);
    this.code = new CartCode(source, engine.memory, this.values);
    const isDrawing = new Map<string | undefined, boolean>([[undefined, true]]);
    sandbox.tap = (serve, call) => {
      if (this.refusedCalls) {
        this.refusedCalls.count++;
        throw new ConsoleError("The console is out of reach");
      }
      if (!isDrawing.has(call)) isDrawing.set(call, DRAWING_CALL.test(call ?? ""));
      return isDrawing.get(call) ? this.timeDrawing(serve) : serve();
    };
    machine.addDevice(this);
  }

  /** Runs the cart's start-up. Its functions exist only once it has begun, so they are looked for at every call. */
  start(run: () => void): void {
    const { probe } = this;
    const watches = this.watchesFor();
    const listen = (poll: () => boolean): boolean => {
      const loaded = this.code.load();
      if (loaded.size === 0) probe.pollAfter(1);
      else {
        probe.setPollListener(undefined);
        this.arm(loaded);
      }
      return poll();
    };
    this.watches = watches;
    if (watches.length > 0) {
      probe.setPollListener(listen);
      probe.pollAfter(1);
    }
    try {
      run();
    } finally {
      this.endFrame();
    }
  }

  beginFrame(): void {
    this.watches = [...this.state.map((make) => make()), ...this.watchesFor()];
    if (this.state.length > 0) this.state = [];
    if (this.watches.length > 0) this.arm(this.code.load());
  }

  endFrame(): void {
    const { watches } = this;
    if (watches.length === 0) return;
    this.watches = [];
    try {
      for (const watch of watches) watch.end?.();
    } finally {
      this.tidy();
    }
  }

  abandonFrame(): void {
    this.endFrame();
  }

  /** Call this after evaluating anything between frames. */
  tidy(): void {
    this.evaluator.clear(this.machine.canRestore);
    this.probe.clear(this.machine.canRestore);
  }

  /** Throws what a watch has thrown since this was last called. */
  rethrow(): void {
    const { failure } = this.probe;
    this.probe.failure = undefined;
    if (failure) throw failure.error;
  }

  /** For a frame that will be thrown away: ends it soon, and unwatched. */
  finish(): void {
    this.probe.removeTraps();
    this.machine.insides.sandbox.latch.arm(FINISHING_MS);
  }

  hear(entry: LogEntry): void {
    for (const watch of this.watches) watch.log?.(entry);
  }

  /** Calls a listener before each run of the wanted steps. */
  atSteps(
    isWanted: (step: Step, loaded: Loaded) => boolean,
    listener: (moment: Moment, step: Step, loaded: Loaded) => void,
  ): Watch {
    return {
      arm: (loaded, setTrap) => {
        const { frame } = this.machine;
        for (const { offset, step } of loaded.code.sites) {
          let passes = 0;
          if (isWanted(step, loaded))
            setTrap(offset, () => listener({ frame, step: step.id, pass: passes++ }, step, loaded));
        }
      },
    };
  }

  at(moment: Moment, listener: () => void): Watch {
    const steps = this.atSteps(
      ({ id }) => id === moment.step,
      ({ pass }) => pass === moment.pass && listener(),
    );
    return { ...steps, moment };
  }

  capture(): Memento {
    return captureState(this);
  }

  private arm(loaded: ReadonlyMap<number, Loaded>): void {
    this.loaded = loaded;
    for (const watch of this.watches) {
      for (const each of watch.arm ? loaded.values() : [])
        watch.arm?.(each, (offset, listener) => this.probe.addTrap(each.bytecode, offset, listener));
    }
    for (const watch of this.watches) watch.begin?.();
  }

  private timeDrawing(serve: () => unknown): unknown {
    for (const watch of this.watches) watch.drawing?.(false);
    const startMs = performance.now();
    try {
      return serve();
    } finally {
      this.drawingMs += performance.now() - startMs;
      for (const watch of this.watches) watch.drawing?.(true);
    }
  }
}
