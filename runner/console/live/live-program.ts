import { LIVE_CALLS, type PatchStep } from "../../../sdk/protocol/live.ts";
import { CART_MODULE } from "../../../sdk/protocol/shared-memory.ts";
import { captureState, type Memento } from "../../base/memento.ts";
import type { FileMap } from "../../base/paths.ts";
import { Emitter } from "../../compile/live/emitter.ts";
import { matchFunctions } from "../../compile/live/match.ts";
import { type Outline, outlineProgram } from "../../compile/live/outline.ts";
import { NeedsReplay, type Patch } from "../../compile/live/patch.ts";
import { type LiveState, Planner } from "../../compile/live/planner.ts";
import type { Script } from "../../compile/live/script.ts";
import { type Site, Trace } from "../../compile/live/sites.ts";
import { lateStateIn } from "../../compile/live/state-changes.ts";
import type { Program } from "../../formats/cart/cart.ts";
import { type Service, serve } from "../calls.ts";
import type { Device } from "../devices/device.ts";
import { CartFault, type Fault } from "../fault.ts";
import type { Machine } from "../machine.ts";
import { Places } from "./places.ts";

export type PatchResult =
  | { readonly outcome: "unchanged" }
  /** `usedAtStart` lists changed constants whose old values start-up code has used too. */
  | { readonly outcome: "patched"; readonly changed: readonly string[]; readonly usedAtStart: readonly string[] }
  /** The machine is as it was. */
  | { readonly outcome: "needs-replay"; readonly reason: string };

const EVALUATED_CODE = "<input>";

/**
 * A cart's code, made so that it can be edited while it runs. Give `program` to a machine, with this among its devices.
 * The version in the sandbox is part of snapshots: after a restore, `update` brings it forward again.
 */
export class LiveProgram implements Device {
  readonly program: Program;
  state: LiveState;
  /** Set when a closure has run that an edit could not reach. Only a replay shows that edit. */
  staleReason: string | undefined;
  private readonly first: Outline;
  private readonly script: Script;
  private readonly trace = new Trace();
  private readonly places = new Places();
  private siteCount = 0;
  private started = false;

  readonly services: readonly Service[] = [
    serve(LIVE_CALLS, {
      siteRan: ({ id }) => {
        if (Number.isInteger(id) && id >= 0 && id < this.siteCount)
          (this.started ? this.trace.later : this.trace.atStart).add(id);
      },
      staleSiteRan: ({ id }) => {
        const label = this.state.sites.find((site) => site.id === id)?.compiled.label ?? "a function";
        this.staleReason = `an old copy of ${label} was still in use`;
      },
    }),
  ];

  constructor(source: Program) {
    const outline = outlineProgram(source);
    const sites: Site[] = [];
    const emitter = new Emitter(outline, (compiled, offers) => {
      sites.push({ id: this.siteCount, compiled, offers, current: compiled, runs: compiled });
      return this.siteCount++;
    });
    this.first = outline;
    this.script = emitter.whole();
    this.program = { code: this.script.text, map: source.map };
    this.state = { outline, sites, declared: outline.declarations, lateFields: new Map() };
  }

  /** In place of `machine.start`. */
  start(machine: Machine): void {
    machine.stacks.add(CART_MODULE, { locate: (line, column) => this.places.inScript(this.script, line, column) });
    machine.stacks.add(EVALUATED_CODE, { locate: (line, column) => this.places.inPatches(line, column) });
    machine.start();
    this.started = true;
    machine.patch({ steps: [], siteCount: this.siteCount, retrace: true });
  }

  /** `files` are those that `source` was compiled from, for the JSON that it imports. */
  update(machine: Machine, source: Program, files?: FileMap): PatchResult {
    const before = this.state;
    if (source === before.outline.program) return { outcome: "unchanged" };
    const after = outlineProgram(source);
    const successors = matchFunctions(before.outline.roots, after.roots);
    try {
      const { patch, state } = new Planner(before, after, successors, this.trace, () => this.siteCount++).plan();
      if (patch.steps.length > 0) this.apply(machine, patch, files);
      this.state = state;
      this.places.addEdit(successors, after);
      if (patch.steps.length === 0) return { outcome: "unchanged" };
      return { outcome: "patched", changed: [...patch.changed], usedAtStart: [...patch.usedAtStart] };
    } catch (error) {
      if (error instanceof NeedsReplay) return { outcome: "needs-replay", reason: error.message };
      throw error;
    }
  }

  /** Why a replay may well get past a fault, if the edits so far give cause to think so. */
  replayReasonFor(fault: Fault | undefined): string | undefined {
    const name = fault && lateStateIn(fault, this.first, this.state.outline);
    return name && `the game so far had not set ${name}`;
  }

  capture(): Memento {
    return captureState(this);
  }

  private apply(machine: Machine, patch: Patch, files: FileMap | undefined): void {
    const steps = patch.steps.map(
      ({ scope, script }): PatchStep => ({ scope, code: script.text, line: this.places.addPatch(script) }),
    );
    const snapshot = machine.snapshot();
    try {
      machine.patch({ steps, siteCount: this.siteCount, retrace: false }, files);
    } catch (error) {
      if (!(error instanceof CartFault)) throw error;
      if (machine.canRestore) machine.restore(snapshot);
      throw new NeedsReplay(
        /^PatchConflict: (.*)/.exec(error.fault.message)?.[1] ?? "the new code could not run in the middle of the game",
      );
    }
  }
}
