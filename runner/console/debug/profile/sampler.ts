// Samples the call stack of a running cart. The clock is read only on the host, so the cart cannot tell.
import { bytecodeOf, codeOfFunction } from "../../../engine/debug/functions.ts";
import type { Tracer, Watch } from "../tracer.ts";
import { type CallNode, CallTree, type Site } from "./call-tree.ts";

/** The clock is read after this many instructions, give or take half, and after any call that was not interpreted. */
const INSTRUCTIONS = 300;
/** Fast code runs no instructions, but polls. The engine's own poll is slow, and gets every tenth. */
const POLL_INTERVAL = 1000;
const POLLS_PER_ENGINE_POLL = 10;
const LEAST_MS = 0.05;
/** A sample longer than this may hold a wait for the processor. */
const LONG_MS = 0.3;
/** Reading the clock after these would take longer than they do. */
const QUICK =
  /^(a?(sin|cos|tan)h?|atan2|abs|floor|ceil|round|trunc|sqrt|hypot|min|max|sign|pow|exp|log|imul|fround|random|push|pop|get|set|has|add|delete|at|charCodeAt|next|isNaN|isFinite|Number|call)$/;

const POLL_SITE = 0;

interface Lap {
  ms: number;
  instructions: number;
}

export class Sampler implements Watch {
  readonly tree = new CallTree();
  private lastMs = 0;
  private lastProcessorMs = 0;
  private lapMs = 0;
  private lapFuel = 0;
  /** Time that belongs to the next counted instruction. */
  private owedMs = 0;
  /** The sums of the laps that ended at a counted instruction, and of those that ended at each other site. */
  private interpreting: Lap = { ms: 0, instructions: 1 };
  private readonly laps = new Map<number, Lap>();
  private polls = 0;
  private readonly quickCallees = new Map<number, boolean>();
  private libraryNames = new Map<number, string>();

  /** @param processorMs The processor time used so far, where a host can tell. Time spent waiting for one is then left out. */
  constructor(
    private readonly tracer: Tracer,
    private readonly processorMs?: () => number,
  ) {}

  begin(): void {
    const { probe } = this.tracer;
    this.libraryNames = new Map();
    this.lapFuel = 0;
    probe.count({ hidesTraps: false, next: () => this.onInstruction() });
    probe.setPollListener((poll) => this.onPoll(poll));
    probe.pollAfter(POLL_INTERVAL);
    this.restartClocks();
  }

  end(): void {
    this.sample(() => this.tree.root, 0);
  }

  drawing(isDone: boolean): void {
    this.sample(() => (isDone ? this.tree.child(this.nodeNow(), "drawing") : this.nodeNow()), isDone ? 0 : LEAST_MS);
  }

  private onInstruction(): number {
    const { probe, frames } = this.tracer;
    const { callee, caller } = probe.lastCall;
    const { fuel } = probe;
    const hasReturned = callee !== 0 && callee !== frames.callee(frames.innermost);
    if (hasReturned && !this.isQuick(callee)) this.afterOtherWork(probe.pc, () => this.nodeOfCall(callee, caller));
    if (fuel >= 0) return fuel;
    const { ms, instructions } = this.lap();
    if (ms < LONG_MS)
      this.interpreting = {
        ms: this.interpreting.ms + ms,
        instructions: this.interpreting.instructions + instructions,
      };
    if (this.owedMs > 0) {
      this.tree.beginSample();
      this.tree.add(this.nodeNow(probe.pc), this.owedMs);
      this.owedMs = 0;
    }
    this.sample(() => this.nodeNow(probe.pc), LEAST_MS);
    this.lapFuel = Math.round(INSTRUCTIONS * (0.5 + Math.random()));
    return this.lapFuel;
  }

  private onPoll(poll: () => boolean): boolean {
    const { probe, machine } = this.tracer;
    const isCollecting = probe.isCollectionDue;
    if (isCollecting) this.sample(() => this.nodeNow(), 0);
    else this.afterOtherWork(POLL_SITE, () => this.nodeNow());
    probe.pollAfter(Math.round(POLL_INTERVAL * (0.5 + Math.random())));
    if (!isCollecting && ++this.polls % POLLS_PER_ENGINE_POLL !== 0) return false;
    const { collections } = machine.memoryStats;
    const stops = poll();
    if (machine.memoryStats.collections > collections)
      this.sample(() => this.tree.child(this.tree.root, "collection"), 0);
    return stops;
  }

  /** What has passed since the clock was last read. */
  private lap(): Lap {
    const [nowMs, { fuel }] = [performance.now(), this.tracer.probe];
    const lap = { ms: nowMs - this.lapMs, instructions: Math.max(this.lapFuel - fuel, 0) };
    [this.lapMs, this.lapFuel] = [nowMs, fuel];
    return lap;
  }

  /**
   * A lap that ends after a built-in or fast code also holds instructions from before that. So a sample that falls due in
   * it is this site's only as often as those leave of its laps. Otherwise it goes to the next counted instruction.
   */
  private afterOtherWork(site: number, nodeOf: () => CallNode): void {
    const lap = this.lap();
    const total = this.laps.get(site) ?? { ms: 0, instructions: 0 };
    this.laps.set(site, total);
    if (lap.ms < LONG_MS) [total.ms, total.instructions] = [total.ms + lap.ms, total.instructions + lap.instructions];
    if (this.lapMs - this.lastMs < LEAST_MS) return;
    const { ms, instructions } = this.interpreting;
    const isInterpreters = lap.ms < LONG_MS && Math.random() * total.ms < (total.instructions * ms) / instructions;
    if (isInterpreters) {
      this.owedMs += this.lapMs - this.lastMs;
      this.restartClocks();
    } else this.sample(nodeOf, 0);
  }

  /** All the time since the last sample goes to one node. The time that this takes goes to none. */
  private sample(nodeOf: () => CallNode, leastMs: number): void {
    const elapsedMs = performance.now() - this.lastMs;
    if (elapsedMs === 0 || elapsedMs < leastMs) return;
    const usedMs = this.processorMs && elapsedMs > LONG_MS ? this.processorMs() - this.lastProcessorMs : elapsedMs;
    this.tree.beginSample();
    this.tree.add(nodeOf(), Math.min(elapsedMs, usedMs));
    this.restartClocks();
  }

  private restartClocks(): void {
    this.lastProcessorMs = this.processorMs?.() ?? 0;
    this.lastMs = this.lapMs = performance.now();
  }

  private isQuick(callee: number): boolean {
    const known = this.quickCallees.get(callee);
    if (known !== undefined) return known;
    const { values, probe } = this.tracer;
    if (!values.isObject(callee) || codeOfFunction(probe.memory, callee)) return false;
    this.quickCallees.set(callee, QUICK.test(String(values.field(callee, "name"))));
    return this.quickCallees.get(callee) === true;
  }

  /** For the time up to the first instruction after a call of a built-in, or of a fast function. */
  private nodeOfCall(callee: number, caller: number): CallNode {
    const { frames, probe, loaded } = this.tracer;
    const top = frames.innermost;
    const isAtStart = probe.pc === loaded.get(frames.bytecode(top))?.bytecode.code;
    // It has called back, and is still on the stack.
    if (isAtStart) return this.nodeOf(this.sitesFrom(frames.caller(top)));
    const sites = this.sitesFrom(top, probe.pc - 1);
    // After `return f()`, the caller has gone too.
    for (const gone of caller === frames.callee(top) ? [callee] : [caller, callee]) {
      const site = this.tracer.values.isObject(gone) && this.siteOf(gone, undefined);
      if (site) sites.push(site);
    }
    return this.nodeOf(sites);
  }

  private nodeNow(pc?: number): CallNode {
    return this.nodeOf(this.sitesFrom(this.tracer.frames.innermost, pc));
  }

  /** Outermost first. Built-ins are left out, so that their time counts as their caller's. */
  private sitesFrom(top: number, pc?: number): Site[] {
    const { frames } = this.tracer;
    const sites: Site[] = [];
    for (let frame = top; frame !== 0; frame = frames.caller(frame)) {
      const site = this.siteOf(frames.callee(frame), frame === top && pc !== undefined ? pc : frames.waitsAt(frame));
      if (site) sites.push(site);
    }
    return sites.reverse();
  }

  private siteOf(callee: number, pc: number | undefined): Site | undefined {
    const { loaded, probe, values } = this.tracer;
    const found = loaded.get(bytecodeOf(probe.memory, callee));
    if (found)
      return {
        code: found.code,
        spot: (pc !== undefined && found.code.stretchAt(pc - found.bytecode.code).spot) || found.code.spot,
      };
    const address = codeOfFunction(probe.memory, callee)?.address;
    if (address === undefined) return undefined;
    if (!this.libraryNames.has(address))
      this.libraryNames.set(address, String(values.field(callee, "name") || "(library)"));
    return this.libraryNames.get(address);
  }

  /** Of the SDK's functions, only the one that the cart called is shown. */
  private nodeOf(sites: readonly Site[]): CallNode {
    let node = this.tree.root;
    for (const site of sites) if (typeof site !== "string" || node.kind === "cart") node = this.tree.enter(node, site);
    return node;
  }
}
