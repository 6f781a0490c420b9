import { splitsOf } from "../drawing/splits.ts";
import type { History } from "../history.ts";
import type { Search, Split } from "../types.ts";
import { type Profile, profileOf } from "./profile.ts";
import { Sampler } from "./sampler.ts";

export interface FrameProfile extends Profile {
  readonly frame: number;
  readonly splits: readonly Split[];
}

/** The browser's clock is coarse, so a quick frame is sampled over several runs. */
const ROUND = { runs: 8, ms: 20 };
/** Other programs only ever slow a round, and fast code is compiled during the first. So the quickest of some counts. */
const ROUNDS = { fewest: 2, most: 8, ms: 700 };

export function* profileFrame(history: History, frame: number): Search<FrameProfile> {
  const { tracer } = history;
  const compilations = (): number => tracer.machine.fastCode?.stats.compilations ?? 0;
  const isEndless = frame === history.play.timedOutIn();
  const profiles: Profile[] = [];
  const startMs = performance.now();
  for (let goesOn = true; goesOn; ) {
    const [sampler, compiled] = [new Sampler(tracer), compilations()];
    let [runs, spentMs] = [0, 0];
    for (; runs < ROUND.runs && spentMs < ROUND.ms; runs++) {
      yield* history.goBefore(frame);
      spentMs -= performance.now();
      history.run(frame, sampler);
      spentMs += performance.now();
    }
    profiles.push(profileOf(sampler.tree, (spot) => tracer.code.placeOf(spot), runs));
    const hasTime = profiles.length < ROUNDS.fewest || performance.now() < startMs + ROUNDS.ms;
    goesOn = !isEndless && profiles.length < ROUNDS.most && (hasTime || compilations() > compiled);
    yield { done: profiles.length, total: ROUNDS.most };
  }
  const [quickest] = profiles.sort((a, b) => a.totalMs - b.totalMs);
  return { ...quickest, frame, splits: isEndless ? [] : yield* splitsOf(history, frame) };
}
