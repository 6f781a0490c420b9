import type { Opcode } from "../../../engine/fast/opcodes.ts";
import type { CartFunction } from "../code/cart-function.ts";
import type { History } from "../history.ts";
import type { Tracer, Watch } from "../tracer.ts";
import type { Moment, Search } from "../types.ts";

/** The instructions that can change something outside their own call, or let other code do so. */
function hasEffect(op: Opcode): boolean {
  return /call|^apply|^put_(?!loc)|^define_(field|private_field|array_el)|^set_var_ref|^delete|^for_of_next|^await|^yield/.test(
    op,
  );
}

/**
 * Knows which statement is at work. That is not always the one that began last: in `a.x = f()`, the store comes after
 * all of f's statements. Whatever changes between two calls of `settle` is the doing of the statement that it is given.
 */
export class Actors {
  current: Moment | undefined;
  /** By frame. */
  private readonly latest = new Map<number, { moment: Moment; code: CartFunction }>();

  constructor(
    private readonly tracer: Tracer,
    private readonly settle: (actor: Moment | undefined) => void,
  ) {}

  /** @param alsoAt More instructions that count as effects. */
  watch(alsoAt: (code: CartFunction, op: Opcode) => boolean = () => false): Watch {
    const { tracer, latest } = this;
    const steps = tracer.atSteps(
      ({ kind }) => kind !== "line",
      (moment, _step, { code }) => {
        this.settle(this.current);
        this.current = moment;
        latest.set(tracer.frames.innermost, { moment, code });
      },
    );
    const onEffect = (): void => {
      this.settle(this.current);
      this.current = this.innermostActor();
    };
    return {
      arm(loaded, setTrap): void {
        steps.arm?.(loaded, setTrap);
        for (const { op, offset } of loaded.code.instructions)
          if (hasEffect(op) || alsoAt(loaded.code, op)) setTrap(offset, onEffect);
      },
      end: () => this.settle(this.current),
    };
  }

  /** A function that has begun no statement, such as one that sets a class's fields, acts for its caller. */
  private innermostActor(): Moment | undefined {
    const { frames, loaded } = this.tracer;
    for (let frame = frames.innermost; frame !== 0; frame = frames.caller(frame)) {
      const found = this.latest.get(frame);
      if (found && found.code === loaded.get(frames.bytecode(frame))?.code) return found.moment;
    }
    return undefined;
  }
}

/** The statement that first logged a text in a frame. */
export function* momentOfLog(history: History, frame: number, text: string): Search<Moment | undefined> {
  const actors = new Actors(history.tracer, () => {});
  let found: Moment | undefined;
  yield* history.goBefore(frame);
  history.run(frame, actors.watch(), {
    log(entry): void {
      if (entry.text === text) found ??= actors.current;
    },
  });
  return found;
}
