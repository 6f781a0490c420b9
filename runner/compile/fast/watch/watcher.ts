import { ATOM, ATOM_STRING, BYTECODE, FRAME, MORE_CLASSES, OBJECT_BITS } from "../../../engine/code-layout.ts";
import { type Found, findProperty } from "../../../engine/fast/objects.ts";
import type { FastRuntime } from "../../../engine/fast/runtime.ts";
import {
  ARRAY,
  BYTECODE_FUNCTION,
  CLASS,
  DOUBLE_BIAS,
  OBJECT,
  PROPERTY_FLAG,
  SHAPE,
  TAG,
  VALUE,
  VARIABLE,
} from "../../../engine/layout.ts";
import type { RuntimeMemory } from "../../../engine/runtime-memory.ts";
import { KIND, kindOfTag, TEXT } from "./kinds.ts";
import { type Access, type Callee, type Site, UNSEEN, VARIES } from "./profile.ts";

/** A property's flags as they lie in the top byte of their word. */
export const FLAG_BYTE = {
  type: PROPERTY_FLAG.lazy << 2,
  accessor: PROPERTY_FLAG.accessor << 2,
  writable: PROPERTY_FLAG.writable << 2,
  arrayLength: PROPERTY_FLAG.arrayLength << 2,
} as const;
/** Under this mask, a property that a plain store can set has just the flag `writable`. */
export const STORE_MASK = FLAG_BYTE.type | FLAG_BYTE.writable | FLAG_BYTE.arrayLength;

const SLOT = VALUE.bytes;
const BIAS = Number(DOUBLE_BIAS >> 32n);
const doubleWords = new Int32Array(2);
const doubles = new Float64Array(doubleWords.buffer);

type Fact = "receiverClass" | "depth" | "index" | "flags" | "fixedInt";

/** Notes in an instruction's site what it is about to work on. */
export class Watcher {
  private readonly memory: RuntimeMemory;
  private readonly words: Int32Array;
  private readonly builtIns: ReadonlyMap<number, Callee>;

  /** @param onCall Hears of each function with an id that is called, and says whether it is a fast one. */
  constructor(
    private readonly runtime: FastRuntime,
    private readonly onCall: (id: number) => boolean,
  ) {
    this.memory = runtime.memory;
    this.words = new Int32Array(this.memory.view.buffer);
    this.builtIns = new Map([...runtime.builtIns].map(([name, address]) => [address, `builtIn ${name}`]));
  }

  note(site: Site, frame: number, end: number): void {
    const { point, profile } = site;
    const { depth, operand } = point;
    if (site.count++ === 0) {
      profile.reached++;
      profile.version++;
    }
    const top = depth > 0 ? site.top | this.kindAt(end - SLOT) : 0;
    const second = point.pops > 1 ? site.second | this.kindAt(end - 2 * SLOT) : 0;
    if (top !== site.top || second !== site.second) {
      site.top = top;
      site.second = second;
      profile.version++;
    }
    if (point.block?.loop?.header === point.block && point.block) this.noteSlots(site, frame, end);
    if (point.index > 0 && profile.sites[point.index - 1].point.op === "call_constructor")
      this.noteRoom(site, end - SLOT);
    switch (point.op) {
      case "get_field":
      case "get_field2":
        this.noteRead(site, end - SLOT, operand);
        return;
      case "put_field":
        this.noteWrite(site, end - 2 * SLOT, operand);
        return;
      case "get_private_field":
        this.notePrivate(site, end - 2 * SLOT, end - SLOT);
        return;
      case "put_private_field":
        this.notePrivate(site, end - 3 * SLOT, end - SLOT);
        return;
      case "define_field":
        this.noteDefinition(site, end - 2 * SLOT, operand);
        return;
      case "define_private_field":
        this.noteDefinition(site, end - 3 * SLOT, this.word(this.word(end - 2 * SLOT) + ATOM_STRING.atom));
        return;
      case "get_array_el":
      case "get_array_el2":
      case "get_array_el3":
        this.noteElement(site, end - 2 * SLOT, false);
        return;
      case "put_array_el":
        this.noteElement(site, end - 3 * SLOT, true);
        return;
      case "for_of_start":
        this.noteFact(site, "receiverClass", this.classAt(end - SLOT));
        return;
      case "call":
      case "tail_call":
      case "call_method":
      case "tail_call_method":
        this.noteCall(site, end - operand * SLOT, 1);
        return;
      case "call_constructor":
        this.noteCall(site, end - operand * SLOT, 2);
        return;
      case "get_var":
      case "get_var_undef":
        this.noteUnusual(site, this.kindAt(this.outerVariable(frame, operand)) === KIND.uninitialised);
        return;
      case "get_var_ref":
      case "get_var_ref_check":
        this.noteFixedInt(site, this.outerVariable(frame, operand));
        return;
      case "put_var_ref":
      case "set_var_ref":
      case "put_var_ref_check":
        this.noteOther(site, this.kindAt(this.outerVariable(frame, operand)));
        return;
      case "put_loc":
      case "set_loc":
      case "put_loc_check":
      case "set_loc_check":
      case "set_loc_uninitialized":
        if (profile.flow.slots[operand].captured === undefined) return;
        this.noteOther(site, this.kindAt(this.slotAddress(site, frame, operand)));
        return;
      case "inc_loc":
      case "dec_loc":
      case "add_loc":
        this.noteChange(site, this.slotAddress(site, frame, operand), end - SLOT);
        return;
    }
  }

  private word(address: number): number {
    return this.words[address >>> 2];
  }

  private kindAt(address: number): number {
    return kindOfTag(this.word(address + VALUE.tag));
  }

  /** 0 if the value there is no object. */
  private objectAt(address: number): number {
    return this.word(address + VALUE.tag) === TAG.object ? this.word(address) : 0;
  }

  private classAt(address: number): number {
    const object = this.objectAt(address);
    return object && this.word(object + OBJECT_BITS.offset) >>> 16;
  }

  private outerVariable(frame: number, index: number): number {
    const variables = this.word(this.word(frame + FRAME.callee) + BYTECODE_FUNCTION.variables);
    return this.word(this.word(variables + 4 * index) + VARIABLE.valueAddress);
  }

  private slotAddress({ profile }: Site, frame: number, slot: number): number {
    const { argumentCount } = profile.bytecode;
    if (slot < argumentCount) return this.word(frame + FRAME.arguments) + slot * SLOT;
    return this.word(frame + FRAME.variables) + (slot - argumentCount) * SLOT;
  }

  private noteFact(site: Site, fact: Fact, value: number): void {
    const known = site[fact];
    if (known === value || known === VARIES) return;
    site[fact] = known === UNSEEN ? value : VARIES;
    site.profile.version++;
  }

  private noteFixedInt(site: Site, variable: number): void {
    this.noteFact(
      site,
      "fixedInt",
      this.kindAt(variable) === KIND.int ? Math.max(this.word(variable), VARIES) : VARIES,
    );
  }

  private noteOther(site: Site, kind: number): void {
    if ((site.others & kind) === kind) return;
    site.others |= kind;
    site.profile.version++;
  }

  private noteUnusual(site: Site, isUnusual: boolean): void {
    if (!isUnusual || site.isUnusual) return;
    site.isUnusual = true;
    site.profile.version++;
  }

  private noteSlots(site: Site, frame: number, end: number): void {
    const { point, profile } = site;
    const count = profile.flow.slots.length;
    site.slots ??= new Uint16Array(count + point.depth);
    for (let at = 0; at < site.slots.length; at++) {
      if (at < count && !profile.flow.isLive(point, at)) continue;
      const kind = this.kindAt(at < count ? this.slotAddress(site, frame, at) : end - (site.slots.length - at) * SLOT);
      if (site.slots[at] & kind) continue;
      site.slots[at] |= kind;
      profile.version++;
    }
  }

  private noteAccess(site: Site, access: Access, { depth, index, flags }: Found): void {
    this.noteFact(site, "depth", depth);
    this.noteFact(site, "index", index < 0 ? VARIES : index);
    this.noteFact(site, "flags", flags);
    const isData = (each: Access): boolean => each === "data" || each === "absent" || each === "anyData";
    const known = site.access ?? access;
    const isSame = known === access && site.depth !== VARIES;
    const joined = isSame ? known : isData(known) && isData(access) ? "anyData" : "unusual";
    if (joined === site.access) return;
    site.access = joined;
    site.profile.version++;
  }

  private noteRead(site: Site, receiver: number, atom: number): void {
    const isText = (this.kindAt(receiver) & TEXT) !== 0;
    const start = isText ? this.runtime.prototypeOf(MORE_CLASSES.String) : this.objectAt(receiver);
    if (start === 0 || (isText && atom === ATOM.length)) return;
    const found = findProperty(this.memory, start, atom);
    const type = found.flags & FLAG_BYTE.type;
    // A property that is made at its first use is plain data from then on.
    if (type === FLAG_BYTE.type) return;
    if (found.isExotic || type > FLAG_BYTE.accessor) {
      this.noteAccess(site, "unusual", found);
      return;
    }
    this.noteAccess(site, found.index < 0 ? "absent" : type === 0 ? "data" : "accessor", found);
    if (type !== FLAG_BYTE.accessor) return;
    this.noteCallee(site, this.word(found.slot));
    this.noteFact(site, "receiverClass", this.classAt(receiver));
  }

  private noteWrite(site: Site, receiver: number, atom: number): void {
    const object = this.objectAt(receiver);
    if (object === 0) return;
    const found = findProperty(this.memory, object, atom);
    if (found.index < 0) this.noteAccess(site, !found.isExotic && this.isOpen(object) ? "add" : "unusual", found);
    else if ((found.flags & FLAG_BYTE.type) === FLAG_BYTE.accessor) {
      this.noteAccess(site, "accessor", found);
      this.noteCallee(site, this.word(found.slot + 4));
    } else {
      const isPlain = found.depth === 0 && (found.flags & STORE_MASK) === FLAG_BYTE.writable;
      this.noteAccess(site, isPlain ? "data" : "unusual", found);
      this.noteOther(site, this.kindAt(found.slot));
    }
  }

  private isOpen(object: number): boolean {
    const bits = this.word(object + OBJECT_BITS.offset);
    return bits >>> 16 === CLASS.Object && (bits & OBJECT_BITS.extensible) !== 0;
  }

  private notePrivate(site: Site, receiver: number, name: number): void {
    const object = this.objectAt(receiver);
    if (object === 0 || this.kindAt(name) !== KIND.symbol) return;
    const found = findProperty(this.memory, object, this.word(this.word(name) + ATOM_STRING.atom));
    if (found.index < 0 || found.depth > 0) return;
    this.noteAccess(site, "data", found);
    if (site.point.op === "put_private_field") this.noteOther(site, this.kindAt(found.slot));
  }

  private noteDefinition(site: Site, receiver: number, atom: number): void {
    const object = this.objectAt(receiver);
    const found = object === 0 || !this.isOpen(object) ? undefined : findProperty(this.memory, object, atom);
    this.noteUnusual(site, !found || (found.index >= 0 && found.depth === 0));
  }

  /** Undefined unless the value there is an integer of 32 bits. */
  private indexAt(address: number): number | undefined {
    const kind = this.kindAt(address);
    if (kind === KIND.int) return this.word(address);
    doubleWords[0] = this.word(address);
    doubleWords[1] = this.word(address + VALUE.tag) + BIAS;
    return kind === KIND.double && (doubles[0] | 0) === doubles[0] ? doubles[0] : undefined;
  }

  private noteElement(site: Site, receiver: number, isStore: boolean): void {
    const [object, index, classId] = [this.objectAt(receiver), this.indexAt(receiver + SLOT), this.classAt(receiver)];
    this.noteFact(site, "receiverClass", classId);
    const isFast = object !== 0 && (this.word(object + OBJECT_BITS.offset) & OBJECT_BITS.fastArray) !== 0;
    if (!isFast || index === undefined) {
      this.noteUnusual(site, true);
      return;
    }
    const count = this.word(object + ARRAY.count);
    if (index >= 0 && index < count) {
      if (isStore && classId === CLASS.Array)
        this.noteOther(site, this.kindAt(this.word(object + ARRAY.elements) + index * SLOT));
      return;
    }
    this.noteUnusual(site, classId === CLASS.Array && (index < 0 || (isStore && index > count)));
    this.noteOutside(site);
  }

  private noteOutside(site: Site): void {
    if (!site.isOutside) site.profile.version++;
    site.isOutside = true;
  }

  /** The result goes straight to a variable, so no other site would see an overflow. */
  private noteChange(site: Site, variable: number, top: number): void {
    const { op } = site.point;
    this.noteOther(site, this.kindAt(variable));
    const step = op === "add_loc" ? this.indexAt(top) : op === "inc_loc" ? 1 : -1;
    const sum = (this.indexAt(variable) ?? 0) + (step ?? 0);
    if ((sum | 0) !== sum) this.noteOutside(site);
  }

  /** @param below How far under the arguments the function lies. */
  private noteCall(site: Site, firstArgument: number, below: number): void {
    const { operand: count, pops } = site.point;
    this.noteCallee(site, this.objectAt(firstArgument - below * SLOT));
    if (typeof site.callee !== "string" || !site.callee.startsWith("builtIn")) return;
    for (let at = 0; at < count; at++) this.noteOther(site, this.kindAt(firstArgument + at * SLOT));
    if (pops - count === 2) this.noteFact(site, "receiverClass", this.classAt(firstArgument - 2 * SLOT));
  }

  private noteCallee(site: Site, object: number): void {
    const classId = object && this.word(object + OBJECT_BITS.offset) >>> 16;
    let callee: Callee = "anything";
    if (classId === CLASS.cFunction) callee = this.builtIns.get(object) ?? "native";
    else if (classId === CLASS.bytecodeFunction) {
      const id = this.memory.view.getUint16(this.word(object + BYTECODE_FUNCTION.bytecode) + BYTECODE.id, true);
      callee = this.onCall(id) ? id : "bytecode";
    }
    if (callee === site.callee) return;
    const loosened =
      site.callee === undefined ? callee : family(callee) === family(site.callee) ? family(callee) : "anything";
    if (loosened !== site.callee) site.profile.version++;
    site.callee = loosened;
  }

  private noteRoom(site: Site, made: number): void {
    const object = this.objectAt(made);
    if (object !== 0) site.room = Math.max(site.room, this.word(this.word(object + OBJECT.shape) + SHAPE.capacity));
  }
}

export function family(callee: Callee): "bytecode" | "native" | "anything" {
  if (typeof callee === "number" || callee === "bytecode") return "bytecode";
  return callee === "anything" ? callee : "native";
}
