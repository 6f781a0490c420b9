// Reads a cart's values straight from the engine's memory, so that looking at them runs nothing and changes nothing.
import { ATOM_STRING, MAP_CHAIN } from "../code-layout.ts";
import {
  ARRAY,
  CLASS,
  CLASS_ENTRY,
  COLLECTABLE,
  DOUBLE_BIAS,
  KIND,
  MAP,
  MAP_ENTRY,
  MAP_STATE,
  OBJECT,
  OBJECT_FLAG,
  PRIVATE_SYMBOL_HASH,
  PROPERTY,
  PROPERTY_FLAG,
  PROPERTY_FLAG_SHIFT,
  RUNTIME,
  SHAPE,
  STRING,
  TAG,
  TYPED_ARRAY,
  VALUE,
  VARIABLE,
} from "../layout.ts";
import type { RuntimeMemory } from "../runtime-memory.ts";
import {
  ATOM_KIND,
  BIG_INT,
  CLASS_NAME,
  INDEX_ATOM,
  MAP_COUNT,
  OBJECT_DATA,
  OTHER_CLASS,
  ROPE,
} from "./debug-layout.ts";
import { ELEMENT_TYPES, type ElementType } from "./elements.ts";

/** Good only while nothing runs. */
export class HeapObject {
  constructor(readonly address: number) {}
}

/** What has no like on the host: a symbol, or a variable that has no value yet. */
export class Opaque {
  constructor(readonly text: string) {}
}

export const UNSET = new Opaque("(no value yet)");

export type Value = undefined | null | boolean | number | bigint | string | HeapObject | Opaque;

/** Where a value lies. */
export interface Cell {
  readonly address: number;
  /** For an element of a typed array. */
  readonly type?: ElementType;
}

export interface Member {
  /** Tells it from the object's other members, at any moment: "." and a name or an index, or another mark and more. */
  readonly key: string;
  /** Absent for a getter. */
  readonly cell?: Cell;
  /** For an entry of a map. */
  readonly entryKey?: Cell;
}

export interface Members {
  /** How many of them are elements or entries. Those come first. */
  readonly items: number;
  readonly length: number;
  at(index: number): Member;
}

const PRIVATE_NAME = (ATOM_KIND.symbol << ATOM_KIND.shift) | PRIVATE_SYMBOL_HASH;
const MAX_TEXT = 65_536;
const MAX_LIMBS = 1024;
const doubleBits = new DataView(new ArrayBuffer(8));
const BIAS = Number(DOUBLE_BIAS >> 32n);

export class Values {
  constructor(private readonly memory: RuntimeMemory) {}

  read({ address, type }: Cell): Value {
    const { memory } = this;
    if (type) return type.read(memory.view, address);
    const [tag, payload] = [memory.tagAt(address), memory.word(address)];
    if (tag === TAG.int) return payload | 0;
    if (tag === TAG.object) return new HeapObject(payload);
    if (tag < TAG.bigInt || tag > TAG.shortBigInt) {
      doubleBits.setUint32(0, tag + BIAS);
      doubleBits.setUint32(4, payload);
      return doubleBits.getFloat64(0);
    }
    if (tag === TAG.string || tag === TAG.rope) return this.textAt(address);
    if (tag === TAG.boolean) return payload !== 0;
    if (tag === TAG.null) return null;
    if (tag === TAG.undefined) return undefined;
    if (tag === TAG.symbol) return new Opaque(`Symbol(${this.string(payload)})`);
    if (tag === TAG.shortBigInt) return BigInt(payload | 0);
    return tag === TAG.bigInt ? this.bigInt(payload) : UNSET;
  }

  /** Differs when the value does, and is quick: a number as it is, and all else by its bits. */
  fingerprint(cell: Cell): unknown {
    const tag = cell.type ? TAG.int : this.memory.tagAt(cell.address);
    const isNumber = tag === TAG.int || tag < TAG.bigInt || tag > TAG.shortBigInt;
    return isNumber ? this.read(cell) : this.memory.view.getBigInt64(cell.address, true);
  }

  atom(atom: number): string {
    return atom >= INDEX_ATOM ? String(atom - INDEX_ATOM) : this.string(this.stringOfAtom(atom));
  }

  /** The key of the member that an atom names. */
  keyOfAtom(atom: number): string {
    return atom >= INDEX_ATOM ? `.${atom - INDEX_ATOM}` : this.keyOfName(this.stringOfAtom(atom));
  }

  /** The key of the member that `object[value]` names. */
  keyOfValue(address: number): string {
    const isSymbol = this.memory.tagAt(address) === TAG.symbol;
    return isSymbol ? this.keyOfName(this.memory.word(address)) : `.${this.read({ address })}`;
  }

  /** The bits of the symbol behind a private field, such as "#hp", if the object has that. */
  privateName(object: number, key: string): bigint | undefined {
    const atom = this.propertiesOf(object).find((each) => this.keyOfAtom(each.atom) === key)?.atom;
    return atom === undefined ? undefined : (BigInt(TAG.symbol) << 32n) | BigInt(this.stringOfAtom(atom));
  }

  /** Whether an address holds a living object, or what looks just like one. */
  isObject(address: number): boolean {
    const { memory } = this;
    if (memory.word(address + COLLECTABLE.references) === 0 || memory.kindOf(address) !== KIND.object) return false;
    const shape = memory.word(address + OBJECT.shape);
    if (shape === 0 || shape + SHAPE.properties > memory.view.byteLength) return false;
    const count = memory.word(shape + SHAPE.count);
    return memory.kindOf(shape) === KIND.shape && count <= memory.word(shape + SHAPE.capacity) && count < 2 ** 24;
  }

  /** Changes, as a rule, whenever an object's members move or it gains one. */
  stampOf(object: number): number {
    const { memory } = this;
    const shape = memory.word(object + OBJECT.shape);
    const id = memory.classOf(object);
    const items =
      id === CLASS.Map || id === CLASS.Set
        ? memory.word(memory.word(object + MAP.state) + MAP_COUNT)
        : memory.word(object + ARRAY.count);
    return (
      shape +
      3 * memory.word(object + OBJECT.values) +
      7 * memory.word(object + ARRAY.elements) +
      1009 * memory.word(shape + SHAPE.count) +
      1_000_003 * items
    );
  }

  /** What the engine calls its kind, such as "Object", "Array", "Function" or "Map". */
  kindOf(object: number): string {
    const { memory } = this;
    const id = memory.classOf(object) ?? 0;
    const name = this.atom(
      memory.word(memory.word(memory.runtime + RUNTIME.classes) + id * CLASS_ENTRY.bytes + CLASS_NAME),
    );
    return name === "Object" && id > CLASS.WeakMap ? "Proxy" : name;
  }

  /** The name of its constructor. */
  classNameOf(object: number): string {
    for (let each = this.prototypeOf(object); each !== 0; each = this.prototypeOf(each)) {
      const maker = this.field(each, "constructor");
      const name = maker instanceof HeapObject && this.field(maker.address, "name");
      if (typeof name === "string" && name !== "") return name.replace(/^_(?=[A-Z])/, "");
    }
    return this.kindOf(object);
  }

  /** One of its own data properties. */
  field(object: number, name: string): Value {
    const cell = this.member(object, `.${name}`)?.cell;
    return cell && this.read(cell);
  }

  /** What a date, a wrapper or a regular expression stands for. */
  innerValue(object: number): Value {
    const id = this.memory.classOf(object) ?? 0;
    if (id === OTHER_CLASS.RegExp) return this.string(this.memory.word(object + OBJECT_DATA));
    const hasOne = id === OTHER_CLASS.Date || (id >= OTHER_CLASS.Number && id <= OTHER_CLASS.Boolean);
    return hasOne ? this.read({ address: object + OBJECT_DATA }) : undefined;
  }

  member(object: number, key: string): Member | undefined {
    const elements = this.elementsOf(object);
    if (elements && /^\.(0|[1-9]\d*)$/.test(key)) {
      const index = Number(key.slice(1));
      return index < elements.length ? elements.at(index) : undefined;
    }
    if (key[0] === "=" || key[0] === "@") return this.entriesOf(object).find((entry) => entry.key === key);
    const property = this.propertiesOf(object).find(({ atom }) => this.keyOfAtom(atom) === key);
    return property && { key, cell: property.cell };
  }

  /** Its elements or entries, then its enumerable and its private properties. */
  members(object: number): Members {
    const items = this.elementsOf(object) ?? this.entriesOf(object);
    const properties = this.propertiesOf(object).filter(({ atom, isEnumerable, cell }) => {
      if (atom >= INDEX_ATOM || !this.isPrivate(this.stringOfAtom(atom))) return isEnumerable;
      // A class with private methods marks its instances with a nameless field.
      return cell !== undefined && this.atom(atom).startsWith("#");
    });
    const at = (index: number): Member => {
      const property = properties[index - items.length];
      return property ? { key: this.keyOfAtom(property.atom), cell: property.cell } : (items.at(index) ?? { key: "" });
    };
    return { items: items.length, length: items.length + properties.length, at };
  }

  /** The getters that its classes declare in JavaScript. */
  inheritedGetters(object: number): string[] {
    const { memory } = this;
    const names = new Set<string>();
    for (let each = this.prototypeOf(object); each !== 0; each = this.prototypeOf(each)) {
      for (const { atom, getter } of this.propertiesOf(each)) {
        const key = getter && memory.classOf(getter) === CLASS.bytecodeFunction ? this.keyOfAtom(atom) : "";
        if (key.startsWith(".")) names.add(key);
      }
    }
    return [...names];
  }

  private prototypeOf(object: number): number {
    return this.memory.word(this.memory.word(object + OBJECT.shape) + SHAPE.prototype);
  }

  private propertiesOf(object: number): { atom: number; isEnumerable: boolean; cell?: Cell; getter?: number }[] {
    const { memory } = this;
    const [shape, values] = [memory.word(object + OBJECT.shape), memory.word(object + OBJECT.values)];
    const found = [];
    for (let index = 0, count = memory.word(shape + SHAPE.count); index < count; index++) {
      const row = shape + SHAPE.properties + index * PROPERTY.bytes;
      const [atom, flags] = [
        memory.word(row + PROPERTY.atom),
        memory.word(row + PROPERTY.flags) >>> PROPERTY_FLAG_SHIFT,
      ];
      const [kind, address] = [flags & PROPERTY_FLAG.lazy, values + index * VALUE.bytes];
      if (atom === 0 || kind === PROPERTY_FLAG.lazy) continue;
      const isEnumerable = (flags & PROPERTY_FLAG.enumerable) !== 0;
      if (kind === PROPERTY_FLAG.accessor) found.push({ atom, isEnumerable, getter: memory.word(address) });
      else
        found.push({
          atom,
          isEnumerable,
          cell: { address: kind === 0 ? address : memory.word(memory.word(address) + VARIABLE.valueAddress) },
        });
    }
    return found;
  }

  private elementsOf(object: number): Pick<Members, "length" | "at"> | undefined {
    const { memory } = this;
    if ((memory.view.getUint8(object + OBJECT.flags) & OBJECT_FLAG.fastArray) === 0) return undefined;
    const type = ELEMENT_TYPES.get(memory.classOf(object) ?? 0);
    const first = memory.word(object + (type ? TYPED_ARRAY.data : ARRAY.elements));
    const at = (index: number): Member => ({
      key: `.${index}`,
      cell: { address: first + index * (type?.bytes ?? VALUE.bytes), type },
    });
    return { length: memory.word(object + ARRAY.count), at };
  }

  private entriesOf(object: number): Member[] {
    const { memory } = this;
    if (this.kindOf(object) === "Proxy")
      return [{ key: "@target", cell: { address: memory.word(object + OBJECT_DATA) } }];
    const id = memory.classOf(object);
    const state = (id === CLASS.Map || id === CLASS.Set) && memory.word(object + MAP.state);
    const entries: Member[] = [];
    for (const entry of state ? memory.list(state + MAP_STATE.entries, MAP_ENTRY.link) : []) {
      if (entries.length * VALUE.bytes > memory.view.byteLength) break;
      if (memory.view.getUint8(entry + MAP_CHAIN.isEmpty) !== 0) continue;
      const entryKey = { address: entry + MAP_ENTRY.key };
      const name = id === CLASS.Map ? this.read(entryKey) : new Opaque("");
      const key = typeof name === "object" && name !== null ? `@${entries.length}` : `=${typeof name} ${name}`;
      entries.push(
        id === CLASS.Map ? { key, entryKey, cell: { address: entry + MAP_ENTRY.value } } : { key, cell: entryKey },
      );
    }
    return entries;
  }

  private stringOfAtom(atom: number): number {
    return this.memory.word(this.memory.word(this.memory.runtime + RUNTIME.atoms) + atom * 4);
  }

  private isPrivate(string: number): boolean {
    return (this.memory.word(string + ATOM_STRING.kind) & PRIVATE_NAME) === PRIVATE_NAME;
  }

  private keyOfName(string: number): string {
    const text = this.string(string);
    if (this.memory.word(string + ATOM_STRING.kind) >>> ATOM_KIND.shift === ATOM_KIND.string) return `.${text}`;
    return this.isPrivate(string) ? text : `[Symbol(${text})]`;
  }

  /** A long text is cut short. */
  private textAt(address: number): string {
    const { memory } = this;
    let text = "";
    for (const pending = [address]; pending.length > 0 && text.length < MAX_TEXT; ) {
      const value = pending.pop() ?? 0;
      if (memory.tagAt(value) === TAG.rope)
        pending.push(memory.word(value) + ROPE.right, memory.word(value) + ROPE.left);
      else text += this.string(memory.word(value));
    }
    return text.slice(0, MAX_TEXT);
  }

  private string(string: number): string {
    const { view } = this.memory;
    const word = this.memory.word(string + STRING.length);
    const [isWide, first] = [word >>> 31 === 1, string + STRING.characters];
    let text = "";
    for (let at = 0, length = Math.min(word & 0x7fff_ffff, MAX_TEXT); at < length; at++)
      text += String.fromCharCode(isWide ? view.getUint16(first + 2 * at, true) : view.getUint8(first + at));
    return text;
  }

  private bigInt(address: number): Value {
    const count = this.memory.word(address + BIG_INT.limbCount);
    if (count > MAX_LIMBS) return new Opaque(`(a BigInt of ${32 * count} bits)`);
    let bits = 0n;
    for (let limb = count - 1; limb >= 0; limb--)
      bits = (bits << 32n) | BigInt(this.memory.word(address + BIG_INT.limbs + 4 * limb));
    return BigInt.asIntN(32 * count, bits);
  }
}
