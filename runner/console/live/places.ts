import type { CartFunction } from "../../compile/live/functions.ts";
import { functionAround, type Outline } from "../../compile/live/outline.ts";
import type { Origin, Script } from "../../compile/live/script.ts";
import { ProgramMap } from "../../compile/source-map.ts";
import type { Place } from "../stack-trace.ts";

function offsetOf(text: string, line: number, column: number): number {
  let start = 0;
  for (let passed = 1; passed < line; passed++) {
    start = text.indexOf("\n", start) + 1;
    if (start === 0) return -1;
  }
  return start + column - 1;
}

/** The same spot in a function whose own text is unchanged, though those inside it may have grown or shrunk. */
function shift(offset: number, from: CartFunction, to: CartFunction): number {
  const child = from.children.findLastIndex((each) => each.end <= offset);
  return child < 0 ? offset - from.start + to.start : offset - from.children[child].end + to.children[child].end;
}

/** Finds the author's line for a place in running code, however many edits have moved it since it was compiled. */
export class Places {
  private readonly successors = new WeakMap<CartFunction, { next: CartFunction; outline: Outline }>();
  /** QuickJS gives all evaluated code one name, so each patch is given lines of its own. */
  private readonly patches: { script: Script; firstLine: number }[] = [];
  private nextLine = 1;

  addEdit(successors: ReadonlyMap<CartFunction, CartFunction>, outline: Outline): void {
    for (const [old, next] of successors) if (old !== next) this.successors.set(old, { next, outline });
  }

  /** Returns the line that the script must start on. */
  addPatch(script: Script): number {
    const firstLine = this.nextLine;
    this.patches.push({ script, firstLine });
    this.nextLine += script.text.split("\n").length;
    return firstLine;
  }

  inScript(script: Script, line: number, column: number): Place | undefined {
    const origin = script.originOf(offsetOf(script.text, line, column));
    if (!origin) return undefined;
    const { outline, offset } = this.follow(origin);
    const lines = outline.program.code.slice(0, offset).split("\n");
    return new ProgramMap(outline.program).locate(lines.length, lines[lines.length - 1].length + 1);
  }

  inPatches(line: number, column: number): Place | undefined {
    const patch = this.patches.findLast(({ firstLine }) => firstLine <= line);
    return patch && this.inScript(patch.script, line - patch.firstLine + 1, column);
  }

  private follow(origin: Origin): Origin {
    const compiled = functionAround(origin.outline, origin.offset);
    let newest = origin;
    for (
      let step = compiled && this.successors.get(compiled);
      compiled && step;
      step = this.successors.get(step.next)
    ) {
      if (step.next.ownText === compiled.ownText)
        newest = { outline: step.outline, offset: shift(origin.offset, compiled, step.next) };
    }
    return newest;
  }
}
