// Runs a frame again and records what it draws.
import { valueOfRecord } from "../../../engine/debug/functions.ts";
import type { DrawState, Surface } from "../../../graphics/backend.ts";
import { type Geometry, keepGeometry } from "../../../graphics/geometry.ts";
import type { History } from "../history.ts";
import { Actors } from "../search/actors.ts";
import type { Tracer, Watch } from "../tracer.ts";
import type { Moment, Search, StackEntry } from "../types.ts";

export type Operation = { readonly moment: Moment | undefined } & (
  | { readonly kind: "draw"; readonly state: DrawState; readonly geometry: Geometry }
  | { readonly kind: "clear"; readonly target: Surface; readonly colour: number | null; readonly depth: number | null }
);

/** Drawing is gathered in the sandbox and again in the batcher. This gives what sends both on their way. */
function flusherOf({ machine, modules, probe }: Tracer): () => void {
  const { memory } = probe;
  const { commands, painter } = machine.insides;
  const [length, lastTag] = ["streamLength", "lastSpriteTag"].map((name) => {
    const record = modules.recordOf("smelt", name);
    if (!record) throw new Error(`The SDK has no variable ${name}`);
    return valueOfRecord(memory, record);
  });
  return () => {
    const words = memory.word(length);
    if (words > 0) {
      memory.setWord(length, 0);
      memory.setWord(lastTag, -1 >>> 0);
      commands.run(words);
    }
    painter.batcher.flush();
  };
}

/** @param byStatement Splits the draws up so that each has the statement that asked for it. Otherwise they are as played. */
export function* operationsOf(history: History, frame: number, byStatement: boolean): Search<Operation[]> {
  const { tracer } = history;
  const { painter } = tracer.machine.insides;
  const operations: Operation[] = [];
  yield* history.goBefore(frame);
  const actors = byStatement ? new Actors(tracer, flusherOf(tracer)) : undefined;
  const record: Watch = {
    begin(): void {
      painter.observer = {
        draw: (state, geometry) =>
          operations.push({ kind: "draw", state, geometry: keepGeometry(geometry), moment: actors?.current }),
        clear: (target, colour, depth) =>
          operations.push({ kind: "clear", target, colour, depth, moment: actors?.current }),
      };
    },
  };
  try {
    history.run(frame, record, ...(actors ? [actors.watch()] : []));
  } finally {
    painter.observer = undefined;
  }
  return operations;
}

export function entryOf({ code }: Tracer, moment: Moment | undefined): StackEntry | undefined {
  const step = moment && code.steps[moment.step];
  const around = step?.script.outline.functions.find(
    ({ start, end }) => start <= step.unit.start && step.unit.end <= end,
  );
  return step && { ...code.placeOf(step.spot), name: around ? step.script.labelOf(around) : "(top level)" };
}
