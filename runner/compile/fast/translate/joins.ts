// Where paths meet: phis for the slots and operands that differ between them.
import { Block, type Loop, type Node } from "../ir/graph.ts";
import type { Type } from "../ir/operations.ts";
import type { FlowLoop } from "../watch/flow.ts";
import { ANY, COUNTED, KIND, NUMBER } from "../watch/kinds.ts";
import type { Site } from "../watch/profile.ts";
import type { Form, State, Value } from "./state.ts";
import type { Translation } from "./translation.ts";
import { formOf, inForm } from "./values.ts";

/** A path that has yet to jump. Its block may not have been placed. */
export interface Edge {
  readonly block: Block;
  readonly state: State;
}

/** The slots, then the operands. */
function valuesOf({ slots, stack }: State): (Value | undefined)[] {
  return [...slots, ...stack];
}

function setValue({ slots, stack }: State, at: number, value: Value): void {
  if (at < slots.length) slots[at] = value;
  else stack[at - slots.length] = value;
}

function addPhi(t: Translation, like: Omit<Value, "node">, inputs: Node[]): Value {
  const { form, kinds, origin, isOfClass } = like;
  const type: Type = form === "any" ? "i64" : form === "double" ? "f64" : "i32";
  const node = t.b.phi(type, inputs);
  if (kinds & COUNTED) node.holding = "owned";
  return { node, form, kinds, origin, isOfClass };
}

function commonForm(values: readonly Value[]): Form {
  if (values.every(({ form }) => form === values[0].form)) return values[0].form;
  return values.every(({ form }) => form === "int" || form === "double") ? "double" : "any";
}

/** Goes on where the edges meet. */
export function join(t: Translation, edges: readonly Edge[], isLive: (slot: number) => boolean): void {
  const [{ block, state }] = edges;
  t.state = state;
  t.isReachable = true;
  if (edges.length === 1) {
    t.b.place(block);
    return;
  }
  const rows = edges.map((edge) => valuesOf(edge.state));
  const differing: { at: number; values: Value[]; form: Form; inputs: Node[] }[] = [];
  for (const [at, first] of rows[0].entries()) {
    if (rows.every((row) => row[at] === first)) continue;
    const values = rows.flatMap((row) => row[at] ?? []);
    if (at < state.slots.length && (!isLive(at) || values.length < rows.length)) state.slots[at] = undefined;
    else differing.push({ at, values, form: commonForm(values), inputs: [] });
  }
  const joined = new Block();
  for (const [index, edge] of edges.entries()) {
    t.b.place(edge.block);
    for (const { values, form, inputs } of differing) inputs.push(inForm(t, values[index], form));
    t.b.jump(joined);
  }
  t.b.place(joined);
  for (const { at, values, form, inputs } of differing) {
    const kinds = values.reduce(
      (all, value) => all | (value.form === "double" && form === "any" ? NUMBER : value.kinds),
      0,
    );
    const like = { ...values[0], form, kinds };
    const isSame = inputs.every((input) => input === inputs[0]);
    setValue(
      state,
      at,
      isSame
        ? { node: inputs[0], form, kinds, origin: like.origin, isOfClass: like.isOfClass }
        : addPhi(t, like, inputs),
    );
  }
  if (edges.some((edge) => edge.state.restart !== state.restart)) state.restart = undefined;
  state.linked = Math.min(...edges.map((edge) => edge.state.linked));
}

/** A loop that is being translated. */
export interface OpenLoop {
  readonly flow: FlowLoop;
  readonly loop: Loop;
  readonly head: Site;
  readonly phis: readonly (readonly [at: number, phi: Value])[];
}

/** What to assume of a value in every turn. */
function assumedAt(head: Site, at: number, value: Value): Omit<Value, "node"> {
  const { slots, receiverSlot } = head.profile.flow;
  if (value.form === "position") return value;
  const seen = head.isGeneral ? 0 : (head.slots?.[at < receiverSlot ? at : at - 2] ?? 0);
  const form = formOf(seen);
  return { form, kinds: form === "any" ? ANY | (at < slots.length ? KIND.uninitialised : 0) : seen };
}

export function openLoop(t: Translation, flow: FlowLoop, head: Site): OpenLoop {
  const { state } = t;
  const { flow: whole } = head.profile;
  t.site = head;
  t.ensureRestart(head);
  const isChanging = (at: number, value: Value): boolean =>
    at < state.slots.length ? flow.assigned.has(at) : value.form !== "iterated";
  const changing = valuesOf(state).flatMap((value, at) => {
    if (at < state.slots.length && !whole.isLive(head.point, at) && at !== whole.receiverSlot)
      state.slots[at] = undefined;
    else if (value && isChanging(at, value)) {
      const like = assumedAt(head, at, value);
      return { at, like, first: inForm(t, value, like.form) };
    }
    return [];
  });
  const loop = t.b.openLoop(t.checkpoint);
  const phis = changing.map(({ at, like, first }) => [at, addPhi(t, like, [first])] as const);
  for (const [at, phi] of phis) setValue(state, at, phi);
  t.changed();
  t.addPoll();
  return { flow, loop, head, phis };
}

export function repeatLoop(t: Translation, { loop, head, phis }: OpenLoop): void {
  const values = valuesOf(t.state);
  t.site = head;
  t.ensureRestart(head);
  for (const [at, phi] of phis) phi.node.inputs.push(inForm(t, values[at] ?? phi, phi.form));
  t.b.jump(loop.header);
}
