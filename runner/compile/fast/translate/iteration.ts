// `for...of` and array patterns. Over an array they need no iterator, unless the interpreter takes over.
import { ATOM, INNER_TAG } from "../../../engine/code-layout.ts";
import { findProperty } from "../../../engine/fast/objects.ts";
import { CLASS, TAG } from "../../../engine/layout.ts";
import type { Node } from "../ir/graph.ts";
import { ANY, KIND } from "../watch/kinds.ts";
import type { Site } from "../watch/profile.ts";
import { FLAG_BYTE } from "../watch/watcher.ts";
import {
  countOf,
  ELEMENTS,
  elementAddress,
  elementOrNothing,
  type Indexed,
  lengthCell,
  requireIndexed,
} from "./elements.ts";
import { runInstruction, takeResults } from "./interpreted.ts";
import { type Holder, inherit, ownCell, propertyRegion, requireAbsent } from "./shapes.ts";
import type { Value } from "./state.ts";
import type { Translation } from "./translation.ts";
import { bitsOf, boolean, boxed, constant, fresh, hasTags, loadValue } from "./values.ts";
import { loadCell } from "./variables.ts";

const DONE = -1;

/** The two operands that an instruction's iterator has. */
interface Operands {
  readonly at: number;
  readonly source: Value;
  readonly next: Value;
}

function iteratorOf({ state: { stack }, site }: Translation): Operands {
  const at = stack.length - 3 - site.point.operand;
  return { at, source: stack[at], next: stack[at + 1] };
}

function position(node: Node, origin: Site | undefined): Value {
  return { node, form: "position", kinds: KIND.int, origin };
}

/** Guards that the holder, which is expected to be the object at `usual`, still has a built-in method. */
function requireMethod(t: Translation, holder: Holder, usual: number, atom: number, name: string): void {
  const { index, flags } = findProperty(t.runtime.memory, usual, atom);
  const isData = index >= 0 && (flags & FLAG_BYTE.type) === 0;
  const seen = { index: isData ? index : -1, flags, mask: FLAG_BYTE.type, wanted: 0 };
  const method = loadCell(t, ownCell(t, holder, t.b.i32(atom), seen, propertyRegion(atom)));
  t.guard(t.b.op("i64.eq", method, t.b.i64(bitsOf(TAG.object, t.runtime.builtIn(name)))));
}

export function startIteration(t: Translation): void {
  const { b, site, runtime } = t;
  const marker = constant(b, INNER_TAG.catchOffset);
  if (site.isGeneral || site.receiverClass !== CLASS.Array) {
    runInstruction(t, t.pop(1));
    t.push(...takeResults(t, 2), marker);
    return;
  }
  const { array, isOfClass } = requireIndexed(t, t.pop(1)[0], CLASS.Array);
  const iterators = runtime.builtIn("arrayIterators");
  requireMethod(t, inherit(t, array, ATOM.iterator, 1), runtime.prototypeOf(CLASS.Array), ATOM.iterator, "arrayValues");
  requireMethod(t, { object: b.i32(iterators) }, iterators, ATOM.next, "arrayNext");
  t.push(
    { node: array, form: "iterated", kinds: KIND.object, origin: site, isOfClass },
    position(b.i32(0), site),
    marker,
  );
}

/** One step of an iterator. After it, exactly one of its functions must be called on each path. */
export interface Step {
  /** Not 0 if there is a value. */
  readonly goesOn: Node;
  withValue(): void;
  atEnd(): void;
  /** For both cases at once. */
  either(): void;
}

function stepArray(t: Translation, { at, source, next }: Operands): Step {
  const { b } = t;
  const indexed: Indexed = { array: source.node, isOfClass: source.isOfClass };
  const { node: index, origin } = next;
  const goesOn = b.op("i32.lt_u", index, countOf(t, indexed));
  // An array's length may be past its count, and then the interpreter must look for what lies between.
  const isPastEnd = (): Node => b.op("i64.ge_u", b.op("i64.extend_i32_u", index), loadCell(t, lengthCell(t, indexed)));
  const advance = (node: Node): void => {
    t.state.stack[at + 1] = position(node, origin);
  };
  return {
    goesOn,
    withValue(): void {
      const element = loadValue(b, elementAddress(t, indexed, index), 0, ELEMENTS);
      element.isPinned = true;
      advance(b.op("i32.add", index, 1));
      t.push(fresh(element));
    },
    atEnd(): void {
      t.guard(isPastEnd(), "assumption", origin);
      advance(b.i32(DONE));
      t.push(constant(b, TAG.undefined));
    },
    either(): void {
      t.guard(b.op("i32.or", goesOn, isPastEnd()), "assumption", origin);
      advance(b.select(b.op("i32.add", index, 1), DONE, goesOn));
      t.push(elementOrNothing(t, indexed, index, goesOn), boolean(b.not(goesOn)));
    },
  };
}

function stepAnything(t: Translation, { at, source, next }: Operands): Step {
  const { b } = t;
  const nothing = constant(b, TAG.undefined);
  const iterator = boxed(b, source);
  t.enterEngine();
  const result = t.call("iterate", [iterator, boxed(b, next), t.runtime.builtIn("arrayNext")]);
  // An iterator that has thrown or ended is not closed.
  t.state.stack[at] = nothing;
  t.throwIfException(result);
  const goesOn = b.not(hasTags(b, result, TAG.uninitialised, 1));
  const ifGoingOn = (node: Node): Value => {
    const chosen = b.select(node, nothing.node, goesOn);
    chosen.holding = "inside";
    return { node: chosen, form: "any", kinds: ANY };
  };
  return {
    goesOn,
    withValue(): void {
      t.state.stack[at] = source;
      t.push(fresh(result));
    },
    atEnd: () => t.push(nothing),
    either(): void {
      t.state.stack[at] = ifGoingOn(iterator);
      t.push({ ...ifGoingOn(result), isFresh: true }, boolean(b.not(goesOn)));
    },
  };
}

export function stepIteration(t: Translation): Step {
  const iterator = iteratorOf(t);
  return iterator.source.form === "iterated" ? stepArray(t, iterator) : stepAnything(t, iterator);
}

export function closeIteration(t: Translation): void {
  const { b, site, runtime } = t;
  const [source, next] = t.pop(3);
  if (source.kinds === KIND.undefined) return;
  if (source.form !== "iterated") {
    runInstruction(t, [source, next, constant(b, TAG.undefined)]);
    return;
  }
  if (next.node === b.i32(DONE)) return;
  const iterators = runtime.builtIn("arrayIterators");
  t.site = source.origin ?? site;
  requireAbsent(
    t,
    b.i32(iterators),
    ATOM.return,
    Math.max(1, findProperty(runtime.memory, iterators, ATOM.return).depth),
  );
  t.site = site;
}
