import type { Bytecode } from "../../engine/fast/bytecode.ts";
import type { FastFunctionReport } from "./api.ts";
import type { Exit } from "./compile.ts";
import type { FlowLoop } from "./watch/flow.ts";
import type { Profile } from "./watch/profile.ts";

/** One compiled function or loop. */
export interface Unit {
  readonly owner: FastFunction;
  readonly loop: FlowLoop | undefined;
  readonly entry: number;
  readonly room: number;
  readonly compileMs: number;
  readonly failures: Map<Exit, number>;
  failureCount: number;
  sinceMs: number;
  /** Since then: rebuilding frames, and watching the rest of those calls. */
  handoverMs: number;
  turns: number;
}

/** What is known of one function that the directive covers. */
export class FastFunction {
  profile: Profile | undefined;
  /** Why it is left to the interpreter. */
  refusal: string | undefined;
  whole: Unit | undefined;
  readonly loops = new Map<FlowLoop, Unit>();
  /** The frame in which its count began. Undefined once it has run often enough to be worth compiling. */
  countedSince: number | undefined;
  /** The counting that it has yet to do, if it is watched early for the sake of a caller. */
  owedFuel = 0;
  /** Instructions watched since it was last compiled. */
  heat = 0;
  compilations = 0;
  /** The unit that last handed over a call of it. */
  lastFailed: Unit | undefined;
  /** A loop's guard has just failed, so the interpreter must make a turn. */
  skipsLoop = false;
  /** Read while it runs: the bytecode may be gone by the time of a report. */
  report: Omit<FastFunctionReport, "state" | "reason"> | undefined;

  constructor(
    readonly id: number,
    readonly bytecode: Bytecode,
    readonly countedFuel: number,
    /** By a directive in its own text or around it, rather than by its file's. */
    readonly isCovered: boolean,
  ) {}
}

/** For a guard that fails although the profile shows nothing new. False if its site can assume no less. */
function loosen({ site, reason, isHoisted }: Exit): boolean {
  if (isHoisted && site.mayHoist) site.mayHoist = false;
  else if (reason === "assumption" && !site.isGeneral) site.isGeneral = true;
  else return false;
  site.profile.version++;
  return true;
}

/** Loosens what the unit's failures blame, and says whether it would come out better if it were compiled again. */
export function learnFromFailures({ failures, failureCount }: Unit): boolean {
  const isNews = ({ site, version, reason }: Exit): boolean =>
    reason !== "exception" && site.profile.version !== version;
  let isOutdated = false;
  for (const [exit, count] of failures)
    isOutdated = isNews(exit) || (4 * count >= failureCount && loosen(exit)) || isOutdated;
  return isOutdated;
}
