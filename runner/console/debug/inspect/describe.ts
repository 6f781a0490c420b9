// Values as text, in the manner of the cart's own `console.log`, and as copies.
import { HeapObject, type Member, Opaque, type Value, type Values } from "../../../engine/debug/values.ts";

export interface Extent {
  readonly depth: number;
  /** Of each object. */
  readonly members: number;
  readonly textLength: number;
  /** Whether to round numbers to six digits. */
  readonly rounds?: boolean;
}

export const IN_FULL: Extent = { depth: 4, members: 100, textLength: 10_000 };
export const IN_BRIEF: Extent = { depth: 1, members: 5, textLength: 200, rounds: true };
/** The most values in one text or copy, since objects that share their members would multiply them. */
const MAX_VALUES = 2000;

export function typeOf(values: Values, value: Value): string {
  if (value instanceof HeapObject) return /Function$/.test(values.kindOf(value.address)) ? "function" : "object";
  return value instanceof Opaque ? "symbol" : typeof value;
}

function describePlain(value: Exclude<Value, HeapObject>, { textLength, rounds }: Extent): string {
  if (typeof value === "string")
    return JSON.stringify(value.slice(0, textLength)) + (value.length > textLength ? "…" : "");
  if (typeof value === "bigint") return `${value}n`;
  if (typeof value === "number" && rounds && !Number.isInteger(value)) return String(Number(value.toPrecision(6)));
  return value instanceof Opaque ? value.text : Object.is(value, -0) ? "-0" : String(value);
}

/** For the objects that are not shown by their members. */
function describeSpecial(values: Values, object: number, extent: Extent): string | undefined {
  const kind = values.kindOf(object);
  const text = (name: string): string => {
    const value = values.field(object, name);
    return typeof value === "string" ? value.slice(0, extent.textLength) : "";
  };
  if (kind.endsWith("Function")) return `[Function ${text("name") || "(anonymous)"}]`;
  if (kind === "Error") return `${text("name") || values.classNameOf(object)}: ${text("message")}`;
  const inner = values.innerValue(object);
  if (inner === undefined || inner instanceof HeapObject) return undefined;
  if (kind === "Date") return new Date(Number(inner)).toJSON() ?? "Invalid Date";
  return kind === "RegExp" ? `/${inner}/` : `[${kind} ${describePlain(inner, extent)}]`;
}

/** Such as "Enemy", "Array(500)" or "Map(3)". */
export function headOf(values: Values, { address }: HeapObject): string {
  const isList = /(Array|^Map|^Set)$/.test(values.kindOf(address));
  const length = values.kindOf(address) === "Array" ? values.field(address, "length") : values.members(address).items;
  return describeSpecial(values, address, IN_BRIEF) ?? values.classNameOf(address) + (isList ? `(${length})` : "");
}

/** How a member is named beside its value. */
export function labelOf(values: Values, { key, entryKey }: Member): string {
  return entryKey ? describe(values, values.read(entryKey), IN_BRIEF) : key.replace(/^[.@]/, "");
}

export function describe(values: Values, whole: Value, extent: Extent): string {
  let left = MAX_VALUES;
  function show(value: Value, parents: readonly number[]): string {
    left--;
    if (!(value instanceof HeapObject)) return describePlain(value, extent);
    const { address } = value;
    const special = describeSpecial(values, address, extent);
    if (special) return special;
    if (parents.includes(address)) return "[Circular]";
    const [name, isArray] = [values.classNameOf(address), values.kindOf(address).endsWith("Array")];
    if (parents.length >= extent.depth || left < 0) return name === "Object" ? "{…}" : headOf(values, value);
    const members = values.members(address);
    const inside = [...parents, address];
    const shown: string[] = [];
    for (let index = 0; index < Math.min(members.length, extent.members) && left >= 0; index++) {
      const member = members.at(index);
      const text = member.cell ? show(values.read(member.cell), inside) : "[Getter]";
      if (member.entryKey) shown.push(`${show(values.read(member.entryKey), inside)} => ${text}`);
      else shown.push(index < members.items ? text : `${labelOf(values, member)}: ${text}`);
    }
    if (shown.length < members.length) shown.push("…");
    const isCut = shown.length <= members.items && shown.at(-1) === "…";
    const head = isCut ? `${headOf(values, value)} ` : name === "Object" || name === "Array" ? "" : `${name} `;
    const [open, close] = isArray ? "[]" : "{}";
    return shown.length > 0 ? `${head}${open} ${shown.join(", ")} ${close}` : head + open + close;
  }
  return show(whole, []);
}

/** Plain data like the value. What plain data cannot hold, and what is past the limits, becomes its text. */
export function copy(values: Values, whole: Value): unknown {
  const copies = new Map<number, unknown>();
  function of(value: Value, depth: number): unknown {
    if (!(value instanceof HeapObject)) return value instanceof Opaque ? value.text : value;
    const { address } = value;
    if (copies.has(address)) return copies.get(address);
    if (describeSpecial(values, address, IN_FULL) || depth >= IN_FULL.depth || copies.size >= MAX_VALUES)
      return headOf(values, value);
    const [kind, members] = [values.kindOf(address), values.members(address)];
    const made = kind === "Map" ? new Map() : kind === "Set" ? new Set() : kind.endsWith("Array") ? [] : {};
    copies.set(address, made);
    for (let index = 0; index < members.length; index++) {
      const member = members.at(index);
      const item = member.cell ? of(values.read(member.cell), depth + 1) : "[Getter]";
      if (made instanceof Map && member.entryKey) made.set(of(values.read(member.entryKey), depth + 1), item);
      else if (made instanceof Set && index < members.items) made.add(item);
      else
        Object.defineProperty(made, labelOf(values, member), {
          value: item,
          enumerable: true,
          writable: true,
          configurable: true,
        });
    }
    return made;
  }
  return of(whole, 0);
}
