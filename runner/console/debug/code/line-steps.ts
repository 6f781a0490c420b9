// Which step stands for a line, for breakpoints and prints.
import type { FileMap } from "../../../base/paths.ts";
import { lineNow, type Spot } from "../../../compile/debug/sources.ts";
import type { Line } from "../types.ts";
import type { CartScript, Step } from "./cart-script.ts";

function inReadingOrder(a: Step, b: Step): number {
  return a.unit.depth - b.unit.depth || a.unit.start - b.unit.start || a.id - b.id;
}

/** A line that opens a function, a loop, a block or a case stands for the first step inside. */
function firstStepsInside(script: CartScript, isOnLine: (spot: Spot | undefined) => boolean): Step[] {
  return script.outline.heads.flatMap(({ start, end }) => {
    if (!isOnLine(script.source.locate(start))) return [];
    const inside = script.steps.filter(
      ({ kind, unit }) => kind === "statement" && start < unit.start && unit.end <= end,
    );
    return inside
      .filter((step) => !isOnLine(step.spot))
      .sort(inReadingOrder)
      .slice(0, 1);
  });
}

/** The first step on a line at which the most of these names have their values. So in `for (const e of all) f(e)`, `e` picks the call. */
export function stepOnLine(
  script: CartScript,
  { file, line }: Line,
  files: FileMap,
  names: readonly string[],
): Step | undefined {
  const isOnLine = (spot: Spot | undefined): boolean => spot?.file === file && lineNow(spot, files) === line;
  const own = script.steps.filter(
    (step) => step.kind !== "resume" && (isOnLine(step.spot) || isOnLine(step.firstSpot)),
  );
  const known = ({ unit }: Step): number =>
    names.length === 0
      ? 0
      : script.localsAt(unit).filter(({ written, isDeclaredLater }) => !isDeclaredLater && names.includes(written))
          .length;
  const inside = own.length === 0 || names.length > 0 ? firstStepsInside(script, isOnLine) : [];
  return [...own.sort(inReadingOrder), ...inside].sort((a, b) => known(b) - known(a))[0];
}

/** The first line from this one on that has a step of its own. */
export function nextLineWithStep(
  scripts: readonly CartScript[],
  { file, line }: Line,
  files: FileMap,
): number | undefined {
  const lines = scripts.flatMap(({ steps }) =>
    steps.flatMap(({ spot }) => (spot.file === file ? lineNow(spot, files) : [])),
  );
  return lines.filter((each) => each >= line).sort((a, b) => a - b)[0];
}

/** Remembers a line's step in each script, as finding it takes too long for every frame. */
export class LineSteps {
  private readonly found = new WeakMap<CartScript, { files: FileMap; count: number; step: Step | undefined }>();

  constructor(
    private readonly line: Line,
    private readonly names: readonly string[],
  ) {}

  in(script: CartScript, files: FileMap): Step | undefined {
    const known = this.found.get(script);
    const count = script.steps.length;
    if (known?.files === files && known.count === count) return known.step;
    const step = stepOnLine(script, this.line, files, this.names);
    this.found.set(script, { files, count, step });
    return step;
  }
}
