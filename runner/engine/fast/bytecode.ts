import {
  ATOM,
  BYTECODE,
  BYTECODE_FLAG,
  DEFINITION,
  INNER_TAG,
  IS_CAPTURED,
  IS_CONSTANT,
  OPCODE_TABLE,
  OUTER_VARIABLE,
  STACK_USE,
  STRICT_MODE,
} from "../code-layout.ts";
import { VALUE } from "../layout.ts";
import type { RuntimeMemory } from "../runtime-memory.ts";
import { FORMAT, OPCODES, type Opcode, SHORT_FORMS } from "./opcodes.ts";

export interface Instruction {
  readonly op: Opcode;
  /** Offsets in the function's code. */
  readonly offset: number;
  readonly end: number;
  /** The first. A jump's is its target's offset. A variable's is its slot, where the arguments come first. */
  readonly operand: number;
  readonly pops: number;
  readonly pushes: number;
}

/** An argument or a variable. */
export interface Slot {
  /** An atom. */
  readonly name: number;
  /** Its place among those that inner functions use, if it is one. */
  readonly captured?: number;
}

/** Reads a function that QuickJS has compiled. The address is good only while the function exists. */
export class Bytecode {
  constructor(
    private readonly memory: RuntimeMemory,
    readonly address: number,
  ) {}

  get id(): number {
    return this.half(BYTECODE.id);
  }

  set id(id: number) {
    this.memory.view.setUint16(this.address + BYTECODE.id, id, true);
  }

  get mode(): number {
    return this.memory.view.getUint8(this.address + BYTECODE.mode);
  }

  /** Strict, and neither a generator nor async. */
  get isOrdinary(): boolean {
    return (this.mode & STRICT_MODE) !== 0 && (this.flags & BYTECODE_FLAG.kind) === 0;
  }

  get isDerivedConstructor(): boolean {
    return (this.flags & BYTECODE_FLAG.isDerivedConstructor) !== 0;
  }

  /** The address of its first instruction. */
  get code(): number {
    return this.word(BYTECODE.code);
  }

  get codeLength(): number {
    return this.word(BYTECODE.codeLength);
  }

  get argumentCount(): number {
    return this.half(BYTECODE.argumentCount);
  }

  get variableCount(): number {
    return this.half(BYTECODE.variableCount);
  }

  get stackSize(): number {
    return this.half(BYTECODE.stackSize);
  }

  get capturedCount(): number {
    return this.half(BYTECODE.capturedCount);
  }

  /** Atoms. */
  get names(): { readonly own: number; readonly script: number } {
    return { own: this.word(BYTECODE.name), script: this.word(BYTECODE.scriptName) };
  }

  /** Where it starts in its script, counted from 1. */
  get position(): { readonly line: number; readonly column: number } {
    let at = this.word(BYTECODE.lineTable);
    const next = (): number => {
      let value = 0;
      for (let scale = 1, byte = 0x80; byte >= 0x80; scale *= 128) {
        byte = this.memory.view.getUint8(at++);
        value += (byte & 0x7f) * scale;
      }
      return value + 1;
    };
    return at === 0 ? { line: 0, column: 0 } : { line: next(), column: next() };
  }

  /** Its text as UTF-8. A script and a class's field initialisers have none. */
  get source(): Uint8Array {
    return new Uint8Array(this.memory.view.buffer, this.word(BYTECODE.source), this.word(BYTECODE.sourceLength));
  }

  get innerFunctions(): Bytecode[] {
    const inner: Bytecode[] = [];
    for (let index = 0; index < this.word(BYTECODE.constantCount); index++) {
      const at = this.constantAt(index);
      if (this.memory.tagAt(at) === INNER_TAG.bytecode) inner.push(new Bytecode(this.memory, this.memory.word(at)));
    }
    return inner;
  }

  /** The address of a value. */
  constantAt(index: number): number {
    return this.word(BYTECODE.constants) + index * VALUE.bytes;
  }

  /** The C stack that the interpreter takes for a call, which depends on whether it copies the arguments. */
  frameBytes(copiesArguments: boolean): number {
    const values = (copiesArguments ? this.argumentCount : 0) + this.variableCount + this.stackSize;
    return STACK_USE.interpreter + ((values * VALUE.bytes + this.capturedCount * 4 + 15) & ~15);
  }

  slots(): Slot[] {
    const { view } = this.memory;
    return Array.from({ length: this.argumentCount + this.variableCount }, (_, index) => {
      const at = this.word(BYTECODE.definitions) + index * DEFINITION.bytes;
      const isCaptured = view.getUint8(at + DEFINITION.flags) & IS_CAPTURED;
      const captured = isCaptured ? view.getUint16(at + DEFINITION.capturedIndex, true) : undefined;
      return { name: this.memory.word(at + DEFINITION.name), captured };
    });
  }

  outerVariable(index: number): { readonly name: number; readonly isConstant: boolean } {
    const at = this.word(BYTECODE.outerVariables) + index * OUTER_VARIABLE.bytes;
    const isConstant = (this.memory.view.getUint8(at + OUTER_VARIABLE.flags) & IS_CONSTANT) !== 0;
    return { name: this.memory.word(at + OUTER_VARIABLE.name), isConstant };
  }

  instructions(): Instruction[] {
    const { view } = this.memory;
    const { code, codeLength } = this;
    const instructions: Instruction[] = [];
    for (let offset = 0; offset < codeLength; ) {
      const opcode = view.getUint8(code + offset);
      const row =
        OPCODE_TABLE.address + 4 * (opcode < OPCODE_TABLE.firstShort ? opcode : opcode + OPCODE_TABLE.shortGap);
      const format = view.getUint8(row + 3);
      const end = offset + view.getUint8(row);
      const operand = this.operandOf(opcode, format, offset);
      const isCounted = format >= FORMAT.count && format <= FORMAT.countAndU16;
      const pops = view.getUint8(row + 1) + (isCounted ? operand : 0);
      instructions.push({ op: OPCODES[opcode], offset, end, operand, pops, pushes: view.getUint8(row + 2) });
      offset = end;
    }
    return instructions;
  }

  private operandOf(opcode: number, format: number, offset: number): number {
    const { view } = this.memory;
    const at = this.code + offset + 1;
    const implied = (opcode - SHORT_FORMS.firstLocal) & 3;
    switch (format) {
      case FORMAT.none:
        return opcode === SHORT_FORMS.length ? ATOM.length : opcode === SHORT_FORMS.emptyString ? ATOM.empty : 0;
      case FORMAT.impliedInt:
        return opcode - SHORT_FORMS.pushZero;
      case FORMAT.impliedCount:
        return opcode - SHORT_FORMS.call;
      case FORMAT.impliedArgument:
      case FORMAT.impliedOuter:
        return implied;
      case FORMAT.impliedVariable:
        return this.argumentCount + implied;
      case FORMAT.variable8:
        return this.argumentCount + view.getUint8(at);
      case FORMAT.variable:
        return this.argumentCount + view.getUint16(at, true);
      case FORMAT.u8:
      case FORMAT.constant8:
        return view.getUint8(at);
      case FORMAT.i8:
        return view.getInt8(at);
      case FORMAT.i16:
        return view.getInt16(at, true);
      case FORMAT.u16:
      case FORMAT.count:
      case FORMAT.countAndU16:
      case FORMAT.argument:
      case FORMAT.outer:
        return view.getUint16(at, true);
      case FORMAT.label8:
        return offset + 1 + view.getInt8(at);
      case FORMAT.label16:
        return offset + 1 + view.getInt16(at, true);
      case FORMAT.label:
        return offset + 1 + view.getInt32(at, true);
      default:
        return view.getInt32(at, true);
    }
  }

  private get flags(): number {
    return this.memory.view.getUint8(this.address + BYTECODE.flags);
  }

  private word(offset: number): number {
    return this.memory.word(this.address + offset);
  }

  private half(offset: number): number {
    return this.memory.view.getUint16(this.address + offset, true);
  }
}
