import type { ScriptFunction, Unit } from "../../../compile/debug/script-outline.ts";
import type { Spot } from "../../../compile/debug/sources.ts";
import { outerNamesOf, positionsIn } from "../../../engine/debug/functions.ts";
import { TOP_LEVEL_NAME } from "../../../engine/debug/modules.ts";
import type { Values } from "../../../engine/debug/values.ts";
import type { Bytecode, Instruction } from "../../../engine/fast/bytecode.ts";
import type { RuntimeMemory } from "../../../engine/runtime-memory.ts";
import type { CartScript, Step } from "./cart-script.ts";

/** The instructions from `offset` on belong to this statement, and come from this spot. */
interface Stretch {
  readonly offset: number;
  readonly step?: Step;
  readonly spot?: Spot;
}

export interface FunctionReader {
  readonly memory: RuntimeMemory;
  readonly values: Values;
  addStep(step: Omit<Step, "id">): Step;
}

/** What is known of one of a cart's functions, which holds for every run of it. */
export class CartFunction {
  /** Undefined for a script's top level and for a class's fields. */
  readonly outline: ScriptFunction | undefined;
  readonly label: string;
  /** Where it starts. */
  readonly spot: Spot | undefined;
  readonly instructions: readonly Instruction[];
  /** Each step, with the offset of the instruction that it stops at. */
  readonly sites: { readonly offset: number; readonly step: Step }[] = [];
  readonly argumentCount: number;
  /** Of its arguments and then its variables, and of the variables that it takes from outside. */
  readonly slotNames: readonly string[];
  readonly outerNames: readonly string[];
  private readonly stretches: Stretch[] = [];

  constructor(
    readonly script: CartScript,
    bytecode: Bytecode,
    reader: FunctionReader,
  ) {
    const { memory, values } = reader;
    const start = script.offsetOf(bytecode.position);
    const isTopLevel = values.atom(bytecode.names.own) === TOP_LEVEL_NAME;
    this.outline = bytecode.source.length > 0 ? script.outline.functionStartingAt(start) : undefined;
    this.label = this.outline ? script.labelOf(this.outline) : isTopLevel ? "(top level)" : "(fields of a class)";
    this.instructions = bytecode.instructions();
    this.argumentCount = bytecode.argumentCount;
    this.slotNames = bytecode.slots().map(({ name }) => (name === 0 ? "" : values.atom(name)));
    this.outerNames = outerNamesOf(memory, bytecode).map((name) => values.atom(name));
    this.findSteps(bytecode, reader);
    this.spot = (this.outline && script.source.locate(this.outline.start)) ?? this.sites.at(0)?.step.spot;
  }

  /** The statement that the instruction at an offset belongs to. Code that is not the author's has none. */
  stretchAt(offset: number): Omit<Stretch, "offset"> {
    let [low, high] = [0, this.stretches.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.stretches[middle].offset <= offset) low = middle + 1;
      else high = middle;
    }
    return this.stretches[low - 1] ?? {};
  }

  private findSteps(bytecode: Bytecode, { memory, addStep }: FunctionReader): void {
    const { script } = this;
    const { locate } = script.source;
    const instructions = new Map(this.instructions.map((each) => [each.offset, each]));
    const statements = new Map<Unit, { step: Step; lines: Set<number> }>();
    const add = (offset: number, step: Omit<Step, "id" | "script">): Step => {
      const added = addStep({ ...step, script });
      this.sites.push({ offset, step: added });
      return added;
    };
    for (const position of positionsIn(memory, bytecode)) {
      const at = script.offsetOf(position);
      const unit = script.outline.unitAt(at);
      // The live editor wraps some values in code of its own.
      const spot = unit && (locate(Math.max(at, unit.start)) ?? locate(unit.start));
      const instruction = instructions.get(position.offset);
      // QuickJS merges a store with the next statement's load of the same variable.
      const offset =
        instruction && /^set_(loc|loc_check|var_ref)$/.test(instruction.op) ? instruction.end : position.offset;
      if (!spot || !instruction) {
        this.stretches.push({ offset });
        continue;
      }
      let statement = statements.get(unit);
      if (!statement) {
        const step = add(offset, { unit, kind: "statement", spot: locate(unit.start) ?? spot, firstSpot: spot });
        statement = { step, lines: new Set([step.spot.line]) };
        statements.set(unit, statement);
      } else if (!statement.lines.has(spot.line)) add(offset, { unit, kind: "line", spot, firstSpot: spot });
      statement.lines.add(spot.line);
      this.stretches.push({ offset, step: statement.step, spot });
    }
    for (const { op, offset, end } of this.instructions) {
      const step = (op === "await" || op === "yield") && this.stretchAt(offset).step;
      if (step) add(end, { unit: step.unit, kind: "resume", spot: step.spot, firstSpot: step.spot });
    }
    // Where a statement starts just as another goes on, that comes first.
    this.sites.sort(
      (a, b) => a.offset - b.offset || Number(b.step.kind === "resume") - Number(a.step.kind === "resume"),
    );
  }
}
