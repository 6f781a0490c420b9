// FUZZ_RUNS=100000 runs longer, and FUZZ_SEED starts from another program.
import { expect, test } from "vitest";
import { FUZZ } from "../../support/fuzz.ts";
import { PRELUDE, programOf } from "./programs.ts";
import { startTwins } from "./twins.ts";

const PROGRAMS_PER_ENGINE = 250;

test("generated programs give the same values, exceptions and memory in use", { timeout: 0 }, async () => {
  const end = FUZZ.seed + FUZZ.numRuns;
  for (let first = FUZZ.seed; first < end; first += PROGRAMS_PER_ENGINE) {
    const { fast, slow } = await startTwins();
    for (const engine of [fast, slow]) engine.run(PRELUDE);
    const last = Math.min(first + PROGRAMS_PER_ENGINE, end);
    for (let seed = first; seed < last; seed++) {
      const program = programOf(seed);
      expect(fast.run(program), `${seed}: ${program}`).toBe(slow.run(program));
    }
    expect(fast.blocksInUse(), `programs ${first} to ${last - 1}`).toBe(slow.blocksInUse());
    expect(fast.fast.stats.errors).toEqual([]);
    expect(fast.fast.stats.compilations).toBeGreaterThan(last - first);
    expect(slow.fast.stats.compilations).toBe(0);
  }
});
