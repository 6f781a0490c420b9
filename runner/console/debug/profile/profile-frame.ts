import { splitsOf } from "../drawing/splits.ts";
import type { History } from "../history.ts";
import type { Search, Split } from "../types.ts";
import { type Profile, profileOf } from "./profile.ts";
import { Sampler } from "./sampler.ts";

export interface FrameProfile extends Profile {
  readonly frame: number;
  readonly splits: readonly Split[];
}

/** Fast code is compiled as it runs, and the browser's clock is coarse. So a frame is run a few times, while time allows. */
const WARMING = { runs: 4, ms: 300 };
const SAMPLING = { runs: 12, ms: 400 };

export function* profileFrame(history: History, frame: number): Search<FrameProfile> {
  const { tracer } = history;
  const total = WARMING.runs + SAMPLING.runs;
  function* repeat({ runs, ms }: typeof WARMING, sampler: Sampler, before: number): Search<number> {
    let [done, spentMs] = [0, 0];
    while (done < runs && spentMs < ms) {
      yield* history.goBefore(frame);
      const startMs = performance.now();
      history.run(frame, sampler);
      spentMs += performance.now() - startMs;
      yield { done: before + ++done, total };
    }
    return done;
  }
  yield* repeat(WARMING, new Sampler(tracer), 0);
  const sampler = new Sampler(tracer);
  const runs = yield* repeat(SAMPLING, sampler, WARMING.runs);
  const splits = frame === history.play.timedOutIn() ? [] : yield* splitsOf(history, frame);
  return { ...profileOf(sampler.tree, (spot) => tracer.code.placeOf(spot), runs), frame, splits };
}
