// From a function's bytecode and its profile, through the IR, to a WebAssembly module.
import { CALL_SIGNATURE, LOOP_SIGNATURE } from "../../engine/fast/helpers.ts";
import type { Guard } from "./ir/graph.ts";
import { hoistInvariants } from "./ir/hoist.ts";
import { dropNeedlessPhis, dropUnused } from "./ir/prune.ts";
import { countReferences } from "./ir/references.ts";
import { reuseValues } from "./ir/reuse.ts";
import type { Handover } from "./translate/handover.ts";
import type { Blame, Surroundings } from "./translate/translation.ts";
import { translateFunction, translateLoop } from "./translate/unit.ts";
import { type SavedLayout, writeWasm } from "./wasm/write.ts";
import { type FlowLoop, NotCompiled } from "./watch/flow.ts";
import type { Profile } from "./watch/profile.ts";

/** All that the host needs to know of one guard. */
export interface Exit extends Blame, SavedLayout, Handover {
  readonly isHoisted: boolean;
  /** The version of the blamed site's profile that the code was made from. */
  readonly version: number;
  /** Where the checkpoint's values start among the saved ones. */
  readonly firstValue: number;
}

export interface Compiled {
  readonly wasm: Uint8Array<ArrayBuffer>;
  /** By their numbers, from the first that was asked for. */
  readonly exits: readonly Exit[];
  /** How much of QuickJS's stack the functions that it inlines take. */
  readonly inlinedBytes: number;
  readonly localCount: number;
}

export interface Request {
  readonly name: string;
  readonly profile: Profile;
  /** Without one, the whole function is compiled. */
  readonly loop?: FlowLoop;
  readonly firstExit: number;
}

/** An instruction that compiled code has the interpreter run costs about as much as it saves on this many others. */
const COST_OF_INTERPRETED = 3;
/** More would hold a frame up for too long. */
const MOST = { nodes: 40_000, savedValues: 100_000 } as const;

/** Throws NotCompiled. */
export function compile(surroundings: Surroundings, { name, profile, loop, firstExit }: Request): Compiled {
  const t = loop ? translateLoop(surroundings, profile, loop) : translateFunction(surroundings, profile);
  const { runs, interpretedRuns } = t.tally;
  if (interpretedRuns * COST_OF_INTERPRETED > runs - interpretedRuns) throw new NotCompiled("it would be no faster");
  const { graph } = t.b;
  const savedValues = [...t.handovers.keys()].reduce((sum, { values }) => sum + values.length, 0);
  if (graph.nodeCount > MOST.nodes || savedValues > MOST.savedValues) throw new NotCompiled("it is too large");
  for (const pass of [dropNeedlessPhis, hoistInvariants, reuseValues, dropUnused, countReferences]) {
    pass(graph);
    surroundings.checkTime();
  }
  const exits: Exit[] = [];
  const addGuard = (guard: Guard, { owned }: SavedLayout): number => {
    const [blame, handover] = [t.blames.get(guard), t.handovers.get(guard.checkpoint)];
    if (!blame || !handover) throw new Error("A guard has no description");
    const { site, reason } = blame;
    const { frames, throws } = handover;
    const { isHoisted } = guard;
    const exit = {
      site,
      reason,
      frames,
      throws,
      owned,
      isHoisted,
      version: site.profile.version,
      firstValue: graph.saved.length,
    };
    return firstExit + exits.push(exit) - 1;
  };
  const { memory, context } = surroundings.runtime;
  const signature = loop ? LOOP_SIGNATURE : CALL_SIGNATURE;
  const { wasm, localCount } = writeWasm(graph, { name, signature, runtime: memory.runtime, context, addGuard });
  return { wasm, exits, inlinedBytes: t.bytesBelow, localCount };
}
