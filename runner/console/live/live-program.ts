import { LIVE_CALLS } from "../../../sdk/protocol/live.ts";
import { CART_MODULE } from "../../../sdk/protocol/shared-memory.ts";
import { cutText } from "../../base/cut-text.ts";
import { captureState, combineMementos, type Memento } from "../../base/memento.ts";
import type { FileMap } from "../../base/paths.ts";
import { Version } from "../../compile/live/match/version.ts";
import { outlineProgram } from "../../compile/live/outline/outline.ts";
import type { Outline } from "../../compile/live/outline/types.ts";
import { type Counters, instrument } from "../../compile/live/plan/first-version.ts";
import { type Plan, Planner } from "../../compile/live/plan/planner.ts";
import { type LiveState, NeedsReplay } from "../../compile/live/plan/state.ts";
import type { Script } from "../../compile/live/script.ts";
import { Trace } from "../../compile/live/sites.ts";
import type { MapFields } from "../../compile/source-map.ts";
import type { Program } from "../../formats/cart/cart.ts";
import { type Service, serve } from "../calls.ts";
import type { Device } from "../devices/device.ts";
import type { Machine } from "../machine.ts";
import { addScript, isFastInPatches, isFastInScript, placeInPatches, placeInScript, type RanScript } from "./places.ts";
import { type CartVersion, changedPaths, sameBytes } from "./versions.ts";

/** What a sandbox holds of an edited cart. */
export interface ProgramState {
  readonly code: LiveState;
  readonly scripts: RanScript | undefined;
  readonly awaitsPassed: number;
  /** Changed files that the cart has not heard of, as it last read them. */
  readonly missedFiles: ReadonlyMap<string, Uint8Array | undefined>;
  /** What only a replay can show. Each completes "because ...". */
  readonly reasons: readonly string[];
  /** Those of them that the sandbox found, which no later edit takes away. */
  readonly lastingReasons: readonly string[];
}

export interface Patched {
  readonly ranCode: boolean;
  readonly changed: readonly string[];
  readonly swapped: readonly string[];
  /** Constants and tables whose old value start-up code has used too. */
  readonly usedAtStart: readonly string[];
  readonly remarks: readonly string[];
  /** Why this edit needs a replay. Old code that the game still holds is always among them. */
  readonly newReasons: readonly string[];
  /** Why a changed asset did not load. */
  readonly refusal: string | undefined;
  /** Does the same again, to the machine as it was before. */
  redo(): void;
}

/** What QuickJS calls every patch. */
export const EVALUATED_CODE = "<input>";
const MAX_REMARKS = 20;
const MAX_REMARK_LENGTH = 300;

function fastFilesOf({ version }: LiveState): string {
  const { x_fast_files: files }: MapFields = JSON.parse(version.outline.program.map);
  return String(files);
}

/**
 * A cart's code, made so that it can be edited while it runs. Give `program` to a machine that `isLive`, with this among
 * its devices. The version in the sandbox is part of snapshots.
 */
export class LiveProgram implements Device {
  readonly program: Program;
  state: ProgramState;
  private readonly first: Version;
  /** The module that the sandbox starts with. */
  readonly script: Script;
  private readonly sources = new WeakMap<Program, FileMap>();
  private readonly trace = new Trace();
  private readonly siteIdentities: number[] = [];
  private readonly counters: Counters;
  private lastNumber = 0;
  private lastOutline: Outline | undefined;
  private isInPlay = false;
  private heard = {
    remarks: new Set<string>(),
    reasons: new Set<string>(),
    sites: new Set<number>(),
    files: new Set<string>(),
  };

  readonly services: readonly Service[] = [
    serve(LIVE_CALLS, {
      siteRan: ({ id }) => this.trace.add(this.siteIdentities[id], this.isInPlay),
      awaitPassed: () => {
        this.state = { ...this.state, awaitsPassed: this.state.awaitsPassed + 1 };
      },
      oldSiteLives: ({ id }) => void (id in this.siteIdentities && this.heard.sites.add(id)),
      fileMissed: ({ path }) => void (this.heard.files.size < MAX_REMARKS && this.heard.files.add(path)),
      patchRemark: ({ text, needsReplay }) => {
        const list = needsReplay ? this.heard.reasons : this.heard.remarks;
        if (list.size < MAX_REMARKS) list.add(cutText(text, MAX_REMARK_LENGTH));
      },
    }),
  ];

  constructor({ cart, program }: CartVersion) {
    const { siteIdentities } = this;
    let values = 0;
    this.counters = {
      site: (identity) => siteIdentities.push(identity) - 1,
      value: () => values++,
      get siteCount(): number {
        return siteIdentities.length;
      },
    };
    this.sources.set(program, cart.files);
    this.first = new Version(outlineProgram(program, cart.files), undefined, () => ++this.lastNumber);
    const { script, state } = instrument(this.first, this.trace, this.counters);
    this.script = script;
    this.program = { code: script.text, map: program.map };
    this.state = {
      code: state,
      scripts: undefined,
      awaitsPassed: 0,
      missedFiles: new Map(),
      reasons: [],
      lastingReasons: [],
    };
  }

  /** In place of `machine.start`. */
  start(machine: Machine): void {
    machine.stacks.add(CART_MODULE, {
      locate: (line, column) => placeInScript(this.script, line, column, this.state.code.version),
      isFast: (line, column) => isFastInScript(this.script, line, column, this.state.code.version),
    });
    machine.stacks.add(EVALUATED_CODE, {
      locate: (line, column) => placeInPatches(this.state.scripts, line, column, this.state.code.version),
      isFast: (line, column) => isFastInPatches(this.state.scripts, line, column, this.state.code.version),
    });
    // The debugger runs start-up again later, and may break it off.
    this.isInPlay = false;
    try {
      machine.start();
    } finally {
      this.isInPlay = true;
    }
    this.run(machine, "", 1);
  }

  /** The files that one of the versions was compiled from. */
  filesOf(program: Program): FileMap {
    return this.sources.get(program) ?? new Map();
  }

  /** Throws NeedsReplay, or the CartFault of a patch that fails. Either may leave the machine half changed: restore it. */
  update(machine: Machine, edited: CartVersion): Patched {
    const before = this.state;
    const { files } = edited.cart;
    const [oldFiles, refusals] = [machine.files.cartFiles, [] as string[]];
    const used = changedPaths(oldFiles, files).filter((path) => machine.files.wasAskedFor(path));
    const unswapped = machine.replaceFiles(files, (cause) => refusals.push(cause));
    const changedFiles = used.filter(
      (path) =>
        !oldFiles.has(path) ||
        !files.has(path) ||
        unswapped.some((name) => name === path || name.startsWith(`${path}/`)),
    );

    const { script, state: code, findings, doubts } = this.plan(before, edited, changedFiles);
    const scripts = script.text === "" ? before.scripts : addScript(before.scripts, script);
    const run = (): void => {
      if (script.text !== "") this.run(machine, script.text, scripts?.firstLine ?? 1);
      // A directive at the top of a file is in no function's code, so no patch carries it.
      if (machine.fastCode && fastFilesOf(before.code) !== fastFilesOf(code)) machine.fastCode.markAgain();
    };
    this.state = { ...before, code, scripts };
    this.heard = { remarks: new Set(), reasons: new Set(), sites: new Set(), files: new Set() };
    run();

    const { heard } = this;
    const missedFiles = new Map(
      [...before.missedFiles].filter(([path]) => heard.files.has(path) || !changedFiles.includes(path)),
    );
    for (const path of changedFiles)
      if (heard.files.has(path) && !missedFiles.has(path)) missedFiles.set(path, oldFiles.get(path));
    for (const [path, bytes] of missedFiles) if (sameBytes(bytes, files.get(path))) missedFiles.delete(path);
    const held = [...heard.sites].flatMap((id) => doubts.get(id) ?? []);
    const lastingReasons = [...new Set([...before.lastingReasons, ...heard.reasons])];
    const reasonOf = (path: string): string => `the cart has already read ${path}, and has no onFileChange for it`;
    const reasons = [
      ...new Set([...held, ...findings.reasons, ...[...missedFiles.keys()].map(reasonOf), ...lastingReasons]),
    ];
    const again = [...held, ...heard.reasons, ...changedFiles.map(reasonOf)];
    const after = { ...this.state, missedFiles, reasons, lastingReasons };
    this.state = after;
    return {
      ranCode: script.text !== "",
      changed: [...findings.changed],
      swapped: used.filter((path) => !missedFiles.has(path)),
      usedAtStart: [...findings.usedAtStart],
      remarks: [...heard.remarks],
      newReasons: reasons.filter(
        (reason) => again.includes(reason) || findings.again.has(reason) || !before.reasons.includes(reason),
      ),
      refusal: refusals[0],
      redo: (): void => {
        machine.replaceFiles(files);
        this.state = after;
        run();
        this.state = after;
      },
    };
  }

  /** Whether the code alone shows nothing that would keep a patch from an earlier state from being whole. */
  wouldPatch(from: ProgramState, edited: CartVersion): boolean {
    try {
      return [...this.plan(from, edited, []).findings.reasons].every((reason) => from.reasons.includes(reason));
    } catch (error) {
      if (error instanceof NeedsReplay) return false;
      throw error;
    }
  }

  capture(): Memento {
    return combineMementos([captureState(this), this.trace.capture()]);
  }

  private plan(
    { code, awaitsPassed }: ProgramState,
    { cart, program }: CartVersion,
    changedFiles: readonly string[],
  ): Plan {
    if (this.lastOutline?.program !== program) this.lastOutline = outlineProgram(program, cart.files);
    this.sources.set(program, cart.files);
    const version = new Version(this.lastOutline, code.version, () => ++this.lastNumber);
    const { first, trace, counters } = this;
    return new Planner(code, version, { first, trace, counters, awaitsPassed, changedFiles }).plan();
  }

  private run(machine: Machine, code: string, line: number): void {
    this.isInPlay = false;
    try {
      machine.patch({ code, line, siteCount: this.counters.siteCount });
    } finally {
      this.isInPlay = true;
    }
  }
}
