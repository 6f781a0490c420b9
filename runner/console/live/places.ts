// Finds the author's line for a place in running code, however many edits have moved it since it was compiled.
import type { Version } from "../../compile/live/match/version.ts";
import type { Origin, Script } from "../../compile/live/script.ts";
import { ProgramMap } from "../../compile/source-map.ts";
import { Lines } from "../../compile/syntax/insertions.ts";
import type { Program } from "../../formats/cart/cart.ts";
import type { Place } from "../stack-trace.ts";

/** The patches that a sandbox has run, newest first. Each starts on a line after the last one's end. */
export interface RanScript {
  readonly script: Script;
  readonly firstLine: number;
  readonly nextLine: number;
  readonly previous: RanScript | undefined;
}

export function addScript(previous: RanScript | undefined, script: Script): RanScript {
  const firstLine = previous?.nextLine ?? 1;
  return { script, firstLine, nextLine: firstLine + script.text.split("\n").length, previous };
}

function offsetOf(text: string, line: number, column: number): number {
  let start = 0;
  for (let passed = 1; passed < line; passed++) {
    start = text.indexOf("\n", start) + 1;
    if (start === 0) return -1;
  }
  return start + column - 1;
}

/** The same spot in today's code, if the function's own text is unchanged. Those inside it may have grown or shrunk. */
function follow(script: Script, origin: Origin, now: Version): Origin {
  const { program, offset } = origin;
  const around = script.functions.filter(
    (each) => each.program === program && each.start <= offset && offset < each.end,
  );
  const from = around.toSorted((a, b) => a.start - b.start).at(-1);
  const to = from && now.byIdentity.get(from.identity);
  if (!to || now.ownTextOf(to) !== from.ownText) return origin;
  const child = from.children.findLastIndex((each) => each.end <= offset);
  const [old, next] = child < 0 ? [from.start, to.start] : [from.children[child].end, to.children[child].end];
  // A name may have got another number, so whole lines are counted where there are any.
  const [passed, { code }] = [program.code.slice(old, offset).split("\n"), now.outline.program];
  return {
    program: now.outline.program,
    offset: next + offsetOf(code.slice(next, to.end), passed.length, (passed.at(-1)?.length ?? 0) + 1),
  };
}

export function placeOf({ program, offset }: Origin): Place | undefined {
  const { line, column } = new Lines(program.code).positionOf(offset);
  return new ProgramMap(program).locate(line, column);
}

export function placeInScript(script: Script, line: number, column: number, now: Version): Place | undefined {
  const origin = script.originOf(offsetOf(script.text, line, column));
  return origin && placeOf(follow(script, origin, now));
}

/** How much of our own text may stand between a function's start and the first of the cart's. */
const MOST_GENERATED = 2000;
const readers = new WeakMap<Program, { map: ProgramMap; lines: Lines }>();

/** Whether today's code has a "use fast" over the function that starts at this place. */
export function isFastInScript(script: Script, line: number, column: number, now: Version): boolean {
  const start = Math.max(0, script.text.indexOf("(", offsetOf(script.text, line, column)));
  let origin: Origin | undefined;
  for (let at = start; !origin && at < start + MOST_GENERATED; at++) origin = script.originOf(at);
  if (!origin) return false;
  const { program, offset } = follow(script, origin, now);
  const reader = readers.get(program) ?? { map: new ProgramMap(program), lines: new Lines(program.code) };
  readers.set(program, reader);
  return reader.map.isFast(reader.lines.positionOf(offset).line);
}

export function isFastInPatches(newest: RanScript | undefined, line: number, column: number, now: Version): boolean {
  const patch = patchAt(newest, line);
  return patch !== undefined && isFastInScript(patch.script, line - patch.firstLine + 1, column, now);
}

function patchAt(newest: RanScript | undefined, line: number): RanScript | undefined {
  let patch = newest;
  while (patch && patch.firstLine > line) patch = patch.previous;
  return patch;
}

export function placeInPatches(
  newest: RanScript | undefined,
  line: number,
  column: number,
  now: Version,
): Place | undefined {
  const patch = patchAt(newest, line);
  return patch && placeInScript(patch.script, line - patch.firstLine + 1, column, now);
}
