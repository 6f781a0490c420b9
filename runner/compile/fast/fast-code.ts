// Decides what to compile and when. A fast function is first only counted, then watched, then compiled, and it is
// compiled again when its guards keep failing. None of this can be seen from the cart. docs/fast.md has the overview.
import { messageOf } from "../../base/errors.ts";
import { KIB, MIB } from "../../base/limits.ts";
import type { Memento } from "../../base/memento.ts";
import { BYTECODE, FRAME } from "../../engine/code-layout.ts";
import { Bytecode } from "../../engine/fast/bytecode.ts";
import { textOfAtom } from "../../engine/fast/objects.ts";
import { type EngineParts, FastRuntime } from "../../engine/fast/runtime.ts";
import { LOOP_TURNS, RECORD, STACK_TOP } from "../../engine/fast/workspace.ts";
import { BYTECODE_FUNCTION, CONTEXT, KIND } from "../../engine/layout.ts";
import type { FastCodeOptions, FastFunctionReport, FastMachine, FastStats } from "./api.ts";
import { CompileBudget, VisitAllowance } from "./budget.ts";
import { compile, type Exit } from "./compile.ts";
import { FastFunction, learnFromFailures, type Unit } from "./fast-function.ts";
import { Frames } from "./frames.ts";
import { forEachFunction } from "./marking.ts";
import { type FlowLoop, NotCompiled } from "./watch/flow.ts";
import { Profile } from "./watch/profile.ts";
import { Watcher } from "./watch/watcher.ts";

/** The ids of functions that have not been looked at, and of those that the directive does not cover. */
const [UNMARKED, NOT_FAST] = [0, 1];
const ENDLESS_FUEL = 2 ** 31 - 1;
const WAITING_FUEL = 20_000;
const MOST_COUNTED = 2_000_000;

/**
 * In instructions run: so many at least, and so many more for each byte or instruction of the function. Compiling an
 * instruction takes about as long as interpreting it a thousand times.
 */
const PACE = {
  usual: { counted: 20_000, countedPerByte: 250, watched: 1000, watchedPerInstruction: 50, exits: 32 },
  eager: { counted: 0, countedPerByte: 0, watched: 0, watchedPerInstruction: 1.5, exits: 3 },
} as const;

/** A function that takes more frames than this to use up its count would never repay its compiling, so it starts again. */
const MOST_COUNTED_FRAMES = 100;
/** Reading the clock takes as long as watching an instruction, so only one in this many is timed. */
const WATCHED_PER_TIMED = 17;
/** A longer time is a pause of the host's, which the others did not have. */
const LONGEST_WATCH_MS = 0.1;

/** Past these, a machine compiles no more. */
const MOST = { units: 4000, wasmBytes: 16 * MIB, watchedBytes: 1 * MIB } as const;
const TOO_MUCH = "the cart has too much fast code";
/** Code that spends more of the time than this on handing over, with nothing left to learn, may be slower than the interpreter. */
const MOST_HANDOVER_SHARE = 0.05;
/** About this much of what a handover costs is seen by the clock here. The rest is in the interpreter. */
const TIMED_SHARE = 0.3;

/**
 * Fast code takes as much of QuickJS's stack as the interpreter, but more of the browser's, of which a Chromium worker has
 * little to spare. So calls that are nested deeper than this are interpreted, and large functions sooner.
 */
const DEEPEST = { stackBytes: 32 * KIB, locals: 48 } as const;
/** Built-ins that compiled code does itself cannot overflow the stack, so it stays this far from the end. */
const STACK_MARGIN = 1 * KIB;

export class FastCode implements FastMachine {
  readonly stats: FastStats = { compilations: 0, compileMs: 0, wasmBytes: 0, exits: 0, errors: [] };
  readonly allowance = new VisitAllowance();
  private readonly runtime: FastRuntime;
  private readonly watcher: Watcher;
  private readonly frames: Frames;
  private watchedBytes = 0;
  private watchedCount = 0;
  private frameCount = 0;
  private readonly budget = new CompileBudget();
  private readonly pace: (typeof PACE)[keyof typeof PACE];
  /** By id. None is ever given out again, so what is known of a function holds in every snapshot that has it. */
  private readonly functions: (FastFunction | undefined)[] = [undefined, undefined];
  private readonly exits: { readonly exit: Exit; readonly unit: Unit }[] = [];

  constructor(
    engine: EngineParts,
    module: WebAssembly.Module,
    private readonly options: FastCodeOptions,
  ) {
    this.runtime = new FastRuntime(engine, module, {
      identify: (bytecode) => this.identify(new Bytecode(engine.memory, bytecode)),
      observe: (frame, pc, operandsEnd) => this.observe(frame, pc, operandsEnd),
      rebuild: (guard) => this.rebuild(guard),
      poll: (guard) => this.poll(guard),
    });
    this.watcher = new Watcher(this.runtime, (id) => this.wake(id));
    this.frames = new Frames(this.runtime);
    this.pace = PACE[options.pace ?? "usual"];
    this.runtime.setRecord(UNMARKED, this.runtime.entries.firstCall, DEEPEST.stackBytes);
  }

  report(): FastFunctionReport[] {
    return this.functions.flatMap((each) => {
      if (!each?.report) return [];
      const state = each.refusal ? "interpreted" : each.whole || each.loops.size > 0 ? "compiled" : "watched";
      return { ...each.report, state, reason: each.refusal };
    });
  }

  beginFrame(): void {
    this.frameCount++;
  }

  emptyCaches(): void {
    this.runtime.emptyShapeCaches();
  }

  /** Compiled code and its records outlive a restore. They are written again, as a fault may have left some half changed. */
  capture(): Memento {
    return {
      holds: [],
      restore: (): void => {
        for (const each of this.functions) if (each) this.writeRecord(each);
      },
    };
  }

  markLoaded(script: string): void {
    for (const bytecode of this.allBytecode()) {
      if (textOfAtom(this.runtime.memory, bytecode.names.script) === script)
        this.mark(bytecode, bytecode.isOrdinary, false);
    }
  }

  markAgain(): void {
    for (const bytecode of this.allBytecode()) {
      if (!bytecode.isOrdinary || bytecode.id === UNMARKED || this.functions[bytecode.id]?.isCovered) continue;
      const isFast = this.isInFastFile(bytecode);
      if (isFast !== (bytecode.id !== NOT_FAST)) this.mark(bytecode, isFast, false);
    }
  }

  private allBytecode(): Bytecode[] {
    const { memory } = this.runtime;
    return memory.collectablesOf(KIND.bytecode).map((address) => new Bytecode(memory, address));
  }

  private isInFastFile(bytecode: Bytecode): boolean {
    return this.options.isFast(textOfAtom(this.runtime.memory, bytecode.names.script), () => bytecode.position);
  }

  private identify(root: Bytecode): void {
    const startMs = performance.now();
    forEachFunction(root, (bytecode, isCovered) => {
      // A script runs only once.
      const isScript = bytecode === root && bytecode.source.length === 0;
      if (bytecode.id === UNMARKED)
        this.mark(bytecode, bytecode.isOrdinary && !isScript && (isCovered || this.isInFastFile(bytecode)), isCovered);
    });
    this.allowance.spend(performance.now() - startMs);
  }

  private mark(bytecode: Bytecode, isFast: boolean, isCovered: boolean): void {
    bytecode.id = isFast && this.functions.length < RECORD.count ? this.functions.length : NOT_FAST;
    if (bytecode.id === NOT_FAST) return;
    const fuel = this.pace.counted + this.pace.countedPerByte * bytecode.codeLength;
    const marked = new FastFunction(bytecode.id, bytecode, Math.min(fuel, MOST_COUNTED), isCovered);
    this.functions.push(marked);
    this.startCounting(marked);
    this.writeRecord(marked);
  }

  private startCounting(owner: FastFunction): void {
    owner.countedSince = this.frameCount;
    this.runtime.setFuel(owner.id, owner.countedFuel);
  }

  private writeRecord({ id, refusal, whole, countedSince }: FastFunction): void {
    const { runtime } = this;
    runtime.setRecord(id, whole?.entry ?? runtime.entries.watcher, refusal ? 0 : (whole?.room ?? DEEPEST.stackBytes));
    if (refusal || countedSince === undefined) runtime.setFuel(id, refusal ? ENDLESS_FUEL : 0);
  }

  /** What a watched function calls is watched too, so that it can be inlined. */
  private wake(id: number): boolean {
    const callee = this.functions[id];
    if (callee && !callee.profile) this.watchEarly(callee);
    return callee !== undefined;
  }

  /** An inlined function may be counting or waiting, and must report what its guard has met. */
  private watchAgain(profile: Profile, failed: Unit): void {
    const owner = this.functions[profile.id];
    if (!owner || (owner.countedSince === undefined && this.runtime.fuelOf(owner.id) <= 0)) return;
    owner.lastFailed = failed;
    owner.heat = Math.min(owner.heat, this.heatNeeded(profile) / 2);
    this.watchEarly(owner);
  }

  private watchEarly(owner: FastFunction): void {
    const fuel = this.runtime.fuelOf(owner.id);
    if (owner.refusal || fuel <= 0) return;
    if (owner.countedSince !== undefined) owner.owedFuel = fuel;
    this.runtime.setFuel(owner.id, -1);
  }

  private observe(frame: number, pc: number, operandsEnd: number): number {
    const { memory } = this.runtime;
    const bytecode = memory.word(memory.word(frame + FRAME.callee) + BYTECODE_FUNCTION.bytecode);
    const owner = this.functions[memory.view.getUint16(bytecode + BYTECODE.id, true)];
    if (!owner) return 0;
    if (owner.countedSince !== undefined && owner.owedFuel === 0) {
      if (this.pace === PACE.usual && this.frameCount - owner.countedSince > MOST_COUNTED_FRAMES) {
        this.startCounting(owner);
        return 0;
      }
      owner.countedSince = undefined;
    }
    if (this.pace === PACE.usual && !(this.allowance.mayBegin && (owner.profile || this.budget.hasBegun))) {
      this.wait(owner);
      return 0;
    }
    const offset = pc - memory.word(bytecode + BYTECODE.code);
    if (++this.watchedCount % WATCHED_PER_TIMED !== 0) return this.watch(owner, frame, offset, operandsEnd);
    const startMs = performance.now();
    const { compileMs } = this.stats;
    const entry = this.watch(owner, frame, offset, operandsEnd);
    if (compileMs !== this.stats.compileMs) return entry;
    const spentMs = Math.min(performance.now() - startMs, LONGEST_WATCH_MS) * WATCHED_PER_TIMED;
    this.allowance.spend(spentMs);
    if (owner.lastFailed) owner.lastFailed.handoverMs += spentMs;
    return entry;
  }

  /** Watching is slow, so a function waits unwatched. */
  private wait(owner: FastFunction): void {
    this.runtime.setFuel(owner.id, Math.max(owner.owedFuel, WAITING_FUEL));
    owner.owedFuel = 0;
  }

  private watch(owner: FastFunction, frame: number, offset: number, operandsEnd: number): number {
    const profile = owner.profile ?? this.startWatching(owner);
    if (!profile || owner.refusal) {
      this.writeRecord(owner);
      return 0;
    }
    const point = profile.flow.at(offset);
    // A call that was to be returned at once goes on in the workspace.
    if (!point) return 0;
    this.watcher.note(profile.siteOf(point), frame, operandsEnd);
    owner.heat++;
    const { block } = point;
    if (!block) return 0;
    if (point.index === 0 && !owner.whole && owner.heat > this.heatNeeded(profile))
      this.compile(owner, profile, undefined);
    return block.loop?.header === block ? this.enterLoop(owner, profile, block.loop) : 0;
  }

  private startWatching(owner: FastFunction): Profile | undefined {
    const { bytecode } = owner;
    const [name, script] = [bytecode.names.own, bytecode.names.script].map((atom) =>
      textOfAtom(this.runtime.memory, atom),
    );
    owner.report = { name, script, ...bytecode.position };
    this.attempt(owner, () => {
      if (this.watchedBytes > MOST.watchedBytes) throw new NotCompiled(TOO_MUCH);
      owner.profile = new Profile(owner.id, bytecode);
      this.watchedBytes += bytecode.codeLength;
    });
    return owner.profile;
  }

  private heatNeeded({ reached }: Profile): number {
    return this.pace.watched + this.pace.watchedPerInstruction * reached;
  }

  /** An inner loop waits longer, as the start of one around it may come first. */
  private enterLoop(owner: FastFunction, profile: Profile, loop: FlowLoop): number {
    let depth = 2;
    for (let outer = loop.parent; outer; outer = outer.parent) depth += 2;
    const isDue = !owner.loops.has(loop) && !owner.refusal && owner.heat > depth * this.heatNeeded(profile);
    if (isDue) this.compile(owner, profile, loop);
    const unit = owner.loops.get(loop);
    const { skipsLoop } = owner;
    owner.skipsLoop = false;
    if (!unit || skipsLoop || STACK_TOP - this.runtime.stackPointer.value >= unit.room) return 0;
    this.runtime.memory.setWord(LOOP_TURNS, unit.turns);
    return unit.entry;
  }

  private compile(owner: FastFunction, profile: Profile, loop: FlowLoop | undefined): void {
    const { runtime, stats } = this;
    if (this.pace === PACE.usual && (owner.owedFuel > 0 || !this.budget.hasTime)) {
      this.wait(owner);
      return;
    }
    const profileOf = (id: number): Profile | undefined =>
      this.functions[id]?.refusal ? undefined : this.functions[id]?.profile;
    const startMs = performance.now();
    const deadline = this.pace === PACE.usual ? startMs + this.allowance.leftMs : Number.POSITIVE_INFINITY;
    const checkTime = (): void => {
      if (performance.now() > deadline) throw new NotCompiled("it takes too long to compile");
    };
    this.attempt(owner, () => {
      if (stats.compilations >= MOST.units || stats.wasmBytes >= MOST.wasmBytes) throw new NotCompiled(TOO_MUCH);
      const request = {
        name: `${owner.report?.name}@${owner.report?.line}:${owner.report?.column}`,
        profile,
        loop,
        firstExit: this.exits.length,
      };
      const { wasm, exits, inlinedBytes, localCount } = compile({ runtime, profileOf, checkTime }, request);
      const untilOverflow = runtime.stackBytes - profile.bytecode.frameBytes(true) - inlinedBytes - STACK_MARGIN;
      const room = Math.min(untilOverflow, Math.floor(DEEPEST.stackBytes * Math.min(1, DEEPEST.locals / localCount)));
      const entry = runtime.install(wasm);
      const unit = {
        owner,
        loop,
        entry,
        room,
        compileMs: performance.now() - startMs,
        failures: new Map(),
        failureCount: 0,
        sinceMs: performance.now(),
        handoverMs: 0,
        turns: 16,
      };
      for (const exit of exits) this.exits.push({ exit, unit });
      if (loop) owner.loops.set(loop, unit);
      else Object.assign(owner, { whole: unit, heat: 0 });
      stats.compilations++;
      stats.wasmBytes += wasm.length;
    });
    this.writeRecord(owner);
  }

  /** The interpreter can run whatever this fails on, even by a fault of the compiler's own. */
  private attempt(owner: FastFunction, work: () => void): void {
    const startMs = performance.now();
    try {
      work();
    } catch (error) {
      this.refuse(owner, messageOf(error));
      if (!(error instanceof NotCompiled))
        this.stats.errors.push(`${owner.report?.name}: ${error instanceof Error ? error.stack : error}`);
    }
    const spentMs = performance.now() - startMs;
    this.stats.compileMs += spentMs;
    this.budget.spend(spentMs);
    this.allowance.spend(spentMs);
  }

  private refuse(owner: FastFunction, reason: string): void {
    owner.refusal = reason;
    owner.whole = undefined;
    owner.loops.clear();
    this.writeRecord(owner);
  }

  private rebuild(guard: number): number {
    const { exit, unit } = this.exits[guard];
    const { owner, loop } = unit;
    const startMs = performance.now();
    const frame = this.frames.rebuild(exit, loop !== undefined);
    if (exit.reason === "leaving") {
      if (exit.site.point === loop?.header.first) unit.turns = Math.min(4 * unit.turns, ENDLESS_FUEL);
      return frame;
    }
    this.stats.exits++;
    const spentMs = performance.now() - startMs;
    this.allowance.spend(spentMs);
    unit.handoverMs += spentMs;
    owner.lastFailed = unit;
    owner.skipsLoop = exit.frames[0].site.point === loop?.header.first && exit.frames.length === 1;
    for (const { profile } of [exit.site, ...exit.frames]) this.watchAgain(profile, unit);
    unit.failures.set(exit, (unit.failures.get(exit) ?? 0) + 1);
    const isCurrent = unit === (loop ? owner.loops.get(loop) : owner.whole);
    const isFrequent = ++unit.failureCount >= this.pace.exits * (1 + owner.compilations);
    // Failures that have cost less than compiling again are the lesser evil.
    const isCostly = this.pace === PACE.eager || unit.handoverMs >= TIMED_SHARE * unit.compileMs;
    if (isCurrent && isFrequent && isCostly) this.reconsider(unit);
    return frame;
  }

  /** Drops a unit whose guards keep failing, if the next would be better. */
  private reconsider(unit: Unit): void {
    const { owner, loop, failures } = unit;
    const nowMs = performance.now();
    if (learnFromFailures(unit)) {
      owner.compilations++;
      owner.heat = owner.profile ? this.heatNeeded(owner.profile) / 2 : 0;
      if (loop) owner.loops.delete(loop);
      else owner.whole = undefined;
      this.writeRecord(owner);
    } else if (this.pace === PACE.usual && unit.handoverMs > MOST_HANDOVER_SHARE * (nowMs - unit.sinceMs))
      this.refuse(owner, "it throws too often");
    failures.clear();
    Object.assign(unit, { failureCount: 0, sinceMs: nowMs, handoverMs: 0 });
  }

  private poll(guard: number): number {
    const { exit, unit } = this.exits[guard];
    const { runtime } = this;
    return this.frames.poll(exit, unit.loop !== undefined, () => {
      runtime.memory.setWord(runtime.context + CONTEXT.pollCountdown, 0);
      return Number(runtime.call("js_poll_interrupts", runtime.context));
    });
  }
}
