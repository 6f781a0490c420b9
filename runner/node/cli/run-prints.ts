// `smelt run --print`.
import { describe, IN_FULL } from "../../console/debug/inspect/describe.ts";
import type { Machine } from "../../console/machine.ts";
import { Follower } from "../debug/follower.ts";
import { PrintError } from "../debug/print-spec.ts";
import type { RunPlan } from "./run-plan.ts";
import { printLine, printLogEntry, printWarning, UsageError } from "./terminal.ts";

/** Prints the values, and the cart's log between them. */
export interface Printer {
  /** Call this when the machine has started or run frames, even if that failed. */
  catchUp(): void;
  dispose(): void;
}

function asUsageError(error: unknown): unknown {
  return error instanceof PrintError ? new UsageError(`--print ${error.message}.`) : error;
}

export async function createPrinter(
  machine: Machine,
  { start, replay }: RunPlan,
  prints: readonly string[],
): Promise<Printer> {
  const { cart, program } = machine.options;
  const follower = await Follower.create({
    cart,
    program,
    start,
    prints,
    // A frame that has hung the first machine for good would hang this one too.
    length: () => machine.frame - Number(!machine.canRestore),
    inputOf: (frame) => replay?.frames[frame - 1],
    timedOutIn: () => (machine.fault?.kind === "timeout" ? machine.fault.frame : undefined),
  }).catch((error: unknown) => {
    throw asUsageError(error);
  });
  for (const text of cart.warnings ?? []) printWarning(text);
  const texts = follower.points.map(({ expression }) => expression.text);
  const labels = follower.points.map(({ print: { file, line } }, index) => {
    const isShared = texts.indexOf(texts[index]) !== texts.lastIndexOf(texts[index]);
    return prints.length === 1 ? "" : `${isShared ? `${file}:${line}:` : ""}${texts[index]} = `;
  });
  function printFrame(): void {
    const { frame } = follower;
    const said = follower.print((values, value) => describe(values, value, IN_FULL));
    if (frame === 0) follower.checkLines();
    for (const each of said) {
      if ("log" in each) printLogEntry(each.log);
      else
        printLine(
          `frame ${frame}: ${labels[each.print]}${"error" in each.answer ? `(${each.answer.error})` : each.answer.value}`,
        );
    }
  }
  return {
    catchUp(): void {
      try {
        while (follower.hasFrames) printFrame();
      } catch (error) {
        throw asUsageError(error);
      }
    },
    dispose: () => follower.dispose(),
  };
}
