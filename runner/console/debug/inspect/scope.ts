// The variables that can be named at one place in a stopped cart.
import { CART_MODULE } from "../../../../sdk/protocol/shared-memory.ts";
import type { Local, TopName } from "../../../compile/debug/names.ts";
import type { Spot } from "../../../compile/debug/sources.ts";
import { outerRecord, valueOfRecord } from "../../../engine/debug/functions.ts";
import type { Cell } from "../../../engine/debug/values.ts";
import type { Loaded } from "../code/cart-code.ts";
import type { Step } from "../code/cart-script.ts";
import type { Tracer } from "../tracer.ts";

/** One of the cart's functions, under way. */
export interface Call extends Loaded {
  readonly frame: number;
  readonly step: Step;
  readonly spot: Spot;
}

/** A variable, by what the engine calls it, and what keeps it: a call, a record of its own, or the global object. */
export interface Stored {
  readonly name: string;
  readonly cell: Cell;
  readonly home: { readonly call: Call; readonly slot: number } | { readonly record: number } | "global" | "receiver";
}

/** Code that gives a value, from the variables `$0`, `$1` and so on. */
export interface Computed {
  readonly code: string;
  readonly inputs: readonly Cell[];
}

export type Binding = Stored | Computed | { readonly missing: string };

export interface VariableGroup {
  readonly title: string;
  readonly names: readonly string[];
}

/** While a trap's listener runs: the cart's calls, innermost first. */
export function callsOf({ frames, probe, loaded }: Tracer): Call[] {
  const calls: Call[] = [];
  for (
    let frame = frames.innermost, pc = probe.pc;
    frame !== 0;
    frame = frames.caller(frame), pc = frame && frames.waitsAt(frame)
  ) {
    const found = loaded.get(frames.bytecode(frame));
    const { step, spot } = found?.code.stretchAt(pc - found.bytecode.code) ?? {};
    if (found && step && spot) calls.push({ ...found, frame, step, spot });
  }
  return calls;
}

export class Scope {
  private readonly call: Call | undefined;

  /** With no calls, it is that of the cart's exports, between frames. */
  constructor(
    readonly tracer: Tracer,
    private readonly calls: readonly Call[] = [],
    level = 0,
  ) {
    this.call = calls[level];
  }

  groups(): VariableGroup[] {
    const { call, tracer } = this;
    if (!call) return [{ title: "Exports", names: [...tracer.code.source.exports().keys()] }];
    const locals = call.code.script.localsAt(call.step.unit).filter((local) => local.written !== "__outer");
    const names = (isOwn: boolean): string[] =>
      locals
        .filter((local) => (local.distance === 0) === isOwn && this.findLocal(call, local))
        .map(({ written }) => written);
    const tops = new Set(
      tracer.code.scripts.flatMap(({ topNames }) => [...(topNames.get(call.spot.file)?.keys() ?? [])]),
    );
    for (const { written } of locals) tops.delete(written);
    return [
      { title: "Local", names: [...(this.findThis(call) ? ["this"] : []), ...names(true)] },
      { title: "Closure", names: [...names(false), ...this.handedOver(call)] },
      { title: "File", names: [...tops] },
    ];
  }

  /** Undefined for a global, and for a name that means nothing. */
  find(name: string): Binding | undefined {
    const { call, tracer } = this;
    if (name === "this") return call && this.findThis(call);
    const exported = call ? undefined : tracer.code.source.exports().get(name);
    if (exported) return this.findTopLevel(exported);
    const local = call?.code.script.localsAt(call.step.unit).find(({ written }) => written === name);
    if (call && local) {
      const missing = `${name} is not kept for this function, which never uses it`;
      return this.findLocal(call, local) ?? { missing };
    }
    const outer = call && this.handedOver(call).includes(name) ? this.find("__outer") : undefined;
    if (outer && "cell" in outer) return { code: `$0.${name}`, inputs: [outer.cell] };
    return this.findTopName(name);
  }

  /** Where the record of a variable still points into a call, that call's own variable. */
  ownerOf(stored: Stored): Stored {
    const { frames } = this.tracer;
    for (const call of this.calls) {
      const slot = call.code.slotNames.findIndex(
        (_, at) => frames.slot(call.frame, at, call.code.argumentCount) === stored.cell.address,
      );
      if (slot >= 0 && call.code.slotNames[slot] === stored.name) return this.inSlot(call, slot);
    }
    return stored;
  }

  private inSlot(call: Call, slot: number): Stored {
    const address = this.tracer.frames.slot(call.frame, slot, call.code.argumentCount);
    return { name: call.code.slotNames[slot], cell: { address }, home: { call, slot } };
  }

  private inRecord(name: string, record: number): Stored {
    return { name, cell: { address: valueOfRecord(this.tracer.probe.memory, record) }, home: { record } };
  }

  private recordAt({ frame }: Call, index: number): number {
    const { frames, probe } = this.tracer;
    return outerRecord(probe.memory, frames.callee(frame), index);
  }

  private findLocal(
    call: Call,
    { name, distance, isParameter, nth }: Pick<Local, "name" | "distance" | "isParameter" | "nth">,
  ): Stored | undefined {
    const { slotNames, outerNames, argumentCount } = call.code;
    if (distance > 0) {
      const index = outerNames.indexOf(name);
      if (index >= 0) return this.inRecord(name, this.recordAt(call, index));
      const maker = this.makerOf(call);
      // Arrow functions pass `this` on, however many there are.
      const further = name === "this" && maker?.code.outline?.isArrow ? distance : distance - 1;
      return maker && this.findLocal(maker, { name, distance: further, isParameter, nth });
    }
    const slots = slotNames.flatMap((each, slot) => (each === name ? slot : []));
    // With a default among the parameters, each has copies, and the body uses the argument or else the last of them.
    const slot = isParameter ? (slots[0] < argumentCount ? slots[0] : slots.at(-1)) : (slots[nth] ?? slots.at(-1));
    return slot === undefined ? undefined : this.inSlot(call, slot);
  }

  private findThis(call: Call): Stored | undefined {
    const { code } = call;
    const own = { name: "this", isParameter: false, nth: 0 };
    const { probe, frames } = this.tracer;
    const found = this.findLocal(call, { ...own, distance: code.outline?.isArrow ? 1 : 0 });
    const isAtHand = !found && call.frame === frames.innermost && !code.outline?.isArrow;
    const stored: Stored | undefined = isAtHand
      ? { name: "this", cell: { address: probe.receiver }, home: "receiver" }
      : found;
    return stored && this.tracer.values.read(stored.cell) !== undefined ? stored : undefined;
  }

  /** The call that made a function, if that is still under way. It must hold the function, or share a variable with it. */
  private makerOf(call: Call): Call | undefined {
    const { frames, probe } = this.tracer;
    const { calls } = this;
    const isAround = ({ bytecode }: Call): boolean =>
      bytecode.innerFunctions.some(({ address }) => address === call.bytecode.address);
    const shared = new Set(
      call.code.outerNames.map((_, index) => valueOfRecord(probe.memory, this.recordAt(call, index))),
    );
    const around = calls.slice(calls.indexOf(call) + 1).filter(isAround);
    const shares = ({ frame, code }: Call): boolean =>
      code.slotNames.some((_, slot) => shared.has(frames.slot(frame, slot, code.argumentCount)));
    return (
      around.find(shares) ??
      around.find(({ frame, bytecode }) => frames.holds(frame, bytecode, frames.callee(call.frame)))
    );
  }

  /** The variables that a live-edited closure gets from its old self. */
  private handedOver(call: Call): string[] {
    const { values, probe } = this.tracer;
    const local = call.code.script.localsAt(call.step.unit).find(({ written }) => written === "__outer");
    const stored = local && this.findLocal(call, local);
    const holder = stored && probe.memory.objectAt(stored.cell.address);
    return holder ? values.inheritedGetters(holder).map((key) => key.slice(1)) : [];
  }

  private findTopLevel(name: string): Stored | undefined {
    const { modules, values } = this.tracer;
    const record = modules.recordOf(CART_MODULE, name);
    if (record) return this.inRecord(name, record);
    const cell = values.member(modules.global, `.${name}`)?.cell;
    return cell && { name, cell, home: "global" };
  }

  /** What the name means in this file, or else in any other. */
  private findTopName(name: string): Binding | undefined {
    const { code } = this.tracer;
    const tables = code.scripts.map(({ topNames }) => topNames);
    const first = (meanings: (TopName | undefined)[]): Binding | undefined =>
      meanings.map((meaning) => meaning && this.bind(meaning)).find(Boolean) || undefined;
    const own = first(tables.map((files) => files.get(this.call?.spot.file ?? "")?.get(name)));
    return own ?? first(tables.flatMap((files) => [...files.values()].map((names) => names.get(name))));
  }

  private bind(meaning: TopName): Binding | undefined {
    if (typeof meaning === "string") return this.findTopLevel(meaning);
    const inputs: Cell[] = [];
    const fields = [...meaning].flatMap(([key, member]) => {
      if ("code" in member) return `${key}: ${member.code}`;
      const cell = this.findTopLevel(member.variable)?.cell;
      return cell ? `${key}: $${inputs.push(cell) - 1}` : [];
    });
    return { code: `({ ${fields.join(", ")} })`, inputs };
  }
}
