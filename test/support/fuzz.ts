import fc from "fast-check";
import { ConsoleError } from "../../runner/base/errors.ts";

/** Quick and always the same. FUZZ_RUNS=100000 runs longer, and FUZZ_SEED tries other inputs. */
export const FUZZ = { seed: Number(process.env.FUZZ_SEED ?? 1), numRuns: Number(process.env.FUZZ_RUNS ?? 200) };

/** Copies of one of the samples with a few bytes changed, and sometimes cut short. */
export function damaged(...samples) {
  const byte = fc.oneof(fc.constantFrom(0, 1, 0x7f, 0x80, 0xff), fc.nat(255));
  const changes = fc.array(fc.tuple(fc.noBias(fc.nat()), byte), { maxLength: 4 });
  return fc
    .tuple(fc.constantFrom(...samples), changes, fc.option(fc.nat(), { freq: 2 }))
    .map(([sample, edits, cut]) => {
      const bytes = new Uint8Array(sample);
      for (const [at, value] of edits) bytes[at % bytes.length] = value;
      return cut !== null && cut % 2 === 0 ? bytes.slice(0, (cut / 2) % bytes.length) : bytes;
    });
}

/** Checks that every input gives a value or one of our own errors. */
export function expectOnlyOurErrors(inputs, read) {
  const property = fc.property(inputs, (input) => {
    try {
      read(input);
    } catch (error) {
      if (!(error instanceof ConsoleError)) throw error;
    }
  });
  fc.assert(property, FUZZ);
}
