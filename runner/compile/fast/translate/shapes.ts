// Finds properties. A guard names a property's index and atom, never a shape's address, so it is right in any snapshot.
import { OBJECT_BITS } from "../../../engine/code-layout.ts";
import { CLASS, OBJECT, PROPERTY, SHAPE, VALUE } from "../../../engine/layout.ts";
import type { Builder } from "../ir/builder.ts";
import type { Node, Region } from "../ir/graph.ts";
import { type Site, VARIES } from "../watch/profile.ts";
import type { Translation } from "./translation.ts";
import { hasBits, STRUCTURE } from "./values.ts";
import type { Cell } from "./variables.ts";

/** An object, and the guard that says that there is one. */
export interface Holder {
  readonly object: Node;
  readonly after?: Node;
}

/** Where a property was seen. If that varies, its flags must be `wanted` under `mask`. */
export interface Whereabouts extends Pick<Site, "index" | "flags"> {
  readonly mask: number;
  readonly wanted: number;
}

const FLAGS_BYTE = 3;

export function propertyRegion(atom: number): Region {
  return `property ${atom}`;
}

export function shapeOf(b: Builder, { object, after }: Holder): Node {
  return b.follow(object, OBJECT.shape, STRUCTURE, after);
}

/** The index from 1, or 0. */
export function findOwn(b: Builder, holder: Holder, atom: Node): Node {
  const node = b.op("findOwn", shapeOf(b, holder), atom);
  node.reads = STRUCTURE;
  return node;
}

/** Guards that an object neither has the property nor could make it up. Gives its prototype, which may be 0. */
function skip(t: Translation, holder: Holder, atom: number): Node {
  const { b } = t;
  const { exotic, fastArray } = OBJECT_BITS;
  t.guard(b.not(findOwn(b, holder, b.i32(atom))));
  t.guard(b.not(hasBits(b, holder.object, exotic | fastArray, exotic, holder.after)));
  return b.follow(shapeOf(b, holder), SHAPE.prototype, STRUCTURE);
}

/** The object `depth` links up the chain, where those before it lack the property. */
export function inherit(t: Translation, start: Node, atom: number, depth: number): Holder {
  let holder: Holder = { object: start };
  for (let level = 0; level < depth; level++) {
    const object = skip(t, holder, atom);
    holder = { object, after: t.guard(object) };
  }
  return holder;
}

/** Guards that the chain has `length` objects, none with the property. */
export function requireAbsent(t: Translation, start: Node, atom: number, length: number): void {
  const { b, runtime } = t;
  let last = inherit(t, start, atom, length - 1);
  if (length > 1) {
    // Nearly every chain ends there, and a loop then need search it only once.
    const usual = b.i32(runtime.prototypeOf(CLASS.Object));
    t.guard(b.op("i32.eq", last.object, usual));
    last = { object: usual };
  }
  t.guard(b.not(skip(t, last, atom)));
}

export function ownCell(t: Translation, holder: Holder, atom: Node, seen: Whereabouts, region: Region): Cell {
  const { b } = t;
  const shape = shapeOf(b, holder);
  const values = b.follow(holder.object, OBJECT.values, STRUCTURE, holder.after);
  if (seen.index === VARIES || seen.flags === VARIES) {
    const index = findOwn(b, holder, atom);
    const exists = t.guard(index);
    const bytes = b.op("i32.shl", b.op("i32.sub", index, 1), 3);
    const flags = b.load("i32.load8_u", b.offset(shape, bytes), SHAPE.properties + FLAGS_BYTE, STRUCTURE, exists);
    const fits = t.guard(b.op("i32.eq", b.op("i32.and", flags, seen.mask), seen.wanted));
    return { base: b.offset(values, bytes), offset: 0, regions: [region], after: [fits] };
  }
  const exists = t.check("requireAbove", b.load("i32.load", shape, SHAPE.count, STRUCTURE), seen.index);
  const entry = b.load("i64.load", shape, SHAPE.properties + seen.index * PROPERTY.bytes, STRUCTURE, exists);
  // The atom and the byte of flags lie side by side, so one comparison does for both.
  const wanted =
    atom.op === "constant"
      ? b.i64((BigInt(Number(atom.constant) >>> 0) << 8n) | BigInt(seen.flags))
      : b.op("i64.or", b.op("i64.shl", b.op("i64.extend_i32_u", atom), b.i64(8n)), b.i64(BigInt(seen.flags)));
  const fits = t.guard(b.op("i64.eq", b.op("i64.shr_u", entry, b.i64(24n)), wanted));
  return { base: values, offset: seen.index * VALUE.bytes, regions: [region], after: [fits] };
}
