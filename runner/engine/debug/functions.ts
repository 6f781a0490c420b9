// Compiled functions and running calls, as the debugger needs them.
import { BYTECODE, FRAME, RUNTIME_STACK } from "../code-layout.ts";
import { Bytecode } from "../fast/bytecode.ts";
import { BYTECODE_FUNCTION, C_HEAP, CLASS, KIND, VALUE, VARIABLE } from "../layout.ts";
import type { RuntimeMemory } from "../runtime-memory.ts";
import { LINE_TABLE, MORE_BYTECODE, SUSPENDABLE } from "./debug-layout.ts";

/** The instructions from `offset` on come from this place in their script, counted from 1. */
export interface Position {
  readonly offset: number;
  readonly line: number;
  readonly column: number;
}

/** @param isWanted Gets the atom that names a function's script. */
export function bytecodeOfScripts(memory: RuntimeMemory, isWanted: (script: number) => boolean): Bytecode[] {
  const field = BYTECODE.scriptName;
  const wanted = memory.collectablesOf(KIND.bytecode).filter((address) => isWanted(memory.word(address + field)));
  return wanted.map((address) => new Bytecode(memory, address));
}

/** For any other object than a function in JavaScript, this is the address of no bytecode. */
export function bytecodeOf(memory: RuntimeMemory, callee: number): number {
  return memory.word(callee + BYTECODE_FUNCTION.bytecode);
}

/** The code of a plain function in JavaScript. */
export function codeOfFunction(memory: RuntimeMemory, object: number): Bytecode | undefined {
  return memory.classOf(object) === CLASS.bytecodeFunction
    ? new Bytecode(memory, bytecodeOf(memory, object))
    : undefined;
}

export function allObjects(memory: RuntimeMemory): number[] {
  return memory.collectablesOf(KIND.object);
}

/** In the order of their offsets. */
export function positionsIn(memory: RuntimeMemory, { address }: Bytecode): Position[] {
  let at = memory.word(address + BYTECODE.lineTable);
  const end = at + memory.word(address + MORE_BYTECODE.lineTableLength);
  const unsigned = (): number => {
    let value = 0;
    for (let scale = 1, byte = 0x80; byte >= 0x80; scale *= 128) {
      byte = memory.view.getUint8(at++);
      value += (byte & 0x7f) * scale;
    }
    return value;
  };
  const signed = (): number => {
    const folded = unsigned();
    return (folded >>> 1) ^ -(folded & 1);
  };
  if (at === end) return [];
  const positions: Position[] = [];
  for (let [offset, line, column] = [0, unsigned() + 1, unsigned() + 1]; at < end; ) {
    const packed = memory.view.getUint8(at++) - LINE_TABLE.firstPacked;
    offset += packed < 0 ? unsigned() : Math.floor(packed / LINE_TABLE.linesPacked);
    line += packed < 0 ? signed() : (packed % LINE_TABLE.linesPacked) + LINE_TABLE.leastLine;
    column += signed();
    if (positions.at(-1)?.offset === offset) positions.pop();
    positions.push({ offset, line, column });
  }
  return positions;
}

/** The atoms that name the variables which it takes from the code around it. */
export function outerNamesOf(memory: RuntimeMemory, bytecode: Bytecode): number[] {
  const length = memory.word(bytecode.address + MORE_BYTECODE.outerVariableCount);
  return Array.from({ length }, (_, index) => bytecode.outerVariable(index).name);
}

/** Gives a function a shorter text, as `toString` shows it. */
export function shortenSource(memory: RuntimeMemory, bytecode: Bytecode, text: Uint8Array): void {
  bytecode.source.set([...text, 0].slice(0, bytecode.source.length));
  memory.setWord(bytecode.address + BYTECODE.sourceLength, text.length);
}

/** The record of a variable that a function takes from the code around it. */
export function outerRecord(memory: RuntimeMemory, callee: number, index: number): number {
  return memory.word(memory.word(callee + BYTECODE_FUNCTION.variables) + 4 * index);
}

export function valueOfRecord(memory: RuntimeMemory, record: number): number {
  return memory.word(record + VARIABLE.valueAddress);
}

/** Reads the calls that are under way. A frame is an address, and 0 is none. */
export class Frames {
  constructor(private readonly memory: RuntimeMemory) {}

  get innermost(): number {
    return this.memory.word(this.memory.runtime + RUNTIME_STACK.frame);
  }

  caller(frame: number): number {
    return this.memory.word(frame + FRAME.caller);
  }

  callee(frame: number): number {
    return this.memory.word(frame + FRAME.callee);
  }

  bytecode(frame: number): number {
    return bytecodeOf(this.memory, this.callee(frame));
  }

  /** An address within the instruction at which an outer call waits. */
  waitsAt(frame: number): number {
    return this.memory.word(frame + FRAME.pc) - 1;
  }

  /** The address of an argument or a variable. */
  slot(frame: number, slot: number, argumentCount: number): number {
    const isArgument = slot < argumentCount;
    const first = this.memory.word(frame + (isArgument ? FRAME.arguments : FRAME.variables));
    return first + (isArgument ? slot : slot - argumentCount) * VALUE.bytes;
  }

  /** Whether one of a call's arguments, variables or operands is this object. */
  holds(frame: number, { argumentCount, variableCount, stackSize }: Bytecode, object: number): boolean {
    for (let slot = argumentCount; slot < argumentCount + variableCount + stackSize; slot++)
      if (this.memory.objectAt(this.slot(frame, slot, argumentCount)) === object) return true;
    return false;
  }

  /** For the call of a generator or an async function: the collectable that keeps it between its turns. */
  keeperOf(frame: number): number | undefined {
    return frame > C_HEAP.start ? frame - SUSPENDABLE.frame : undefined;
  }

  keptBy(keeper: number): number {
    return keeper + SUSPENDABLE.frame;
  }
}
