// Looks into QuickJS's objects from the host, without running anything.
import { ATOM_STRING, OBJECT_BITS, SHAPE_HASH } from "../code-layout.ts";
import { OBJECT, PROPERTY, RUNTIME, SHAPE, STRING, VALUE } from "../layout.ts";
import type { RuntimeMemory } from "../runtime-memory.ts";

/** Where a search for a property ended. */
export interface Found {
  /** How many objects of the chain lack it. */
  readonly depth: number;
  /** Its place in the next one's shape. -1 if there is no next one, or if that is one that runs code to answer. */
  readonly index: number;
  /** The top byte of its entry's first word. */
  readonly flags: number;
  /** The address of its value. */
  readonly slot: number;
  readonly isExotic: boolean;
}

export function findProperty(memory: RuntimeMemory, start: number, atom: number): Found {
  let depth = 0;
  for (let object = start; object !== 0; depth++) {
    const shape = memory.word(object + OBJECT.shape);
    let index = memory.word(shape - 4 - 4 * (atom & memory.word(shape + SHAPE_HASH.mask))) - 1;
    while (index >= 0) {
      const entry = shape + SHAPE.properties + index * PROPERTY.bytes;
      const word = memory.word(entry + PROPERTY.flags);
      if (memory.word(entry + PROPERTY.atom) === atom) {
        const slot = memory.word(object + OBJECT.values) + index * VALUE.bytes;
        return { depth, index, flags: word >>> 24, slot, isExotic: false };
      }
      index = (word & SHAPE_HASH.chainMask) - 1;
    }
    const bits = memory.word(object + OBJECT_BITS.offset) & (OBJECT_BITS.exotic | OBJECT_BITS.fastArray);
    if (bits === OBJECT_BITS.exotic) return { depth, index: -1, flags: 0, slot: 0, isExotic: true };
    object = memory.word(shape + SHAPE.prototype);
  }
  return { depth, index: -1, flags: 0, slot: 0, isExotic: false };
}

/** The address of an atom's string. Undefined for an index or a symbol. */
export function stringOfAtom(memory: RuntimeMemory, atom: number): number | undefined {
  if (atom <= 0 || atom >= 2 ** 31) return undefined;
  const string = memory.word(memory.word(memory.runtime + RUNTIME.atoms) + 4 * atom);
  return memory.word(string + ATOM_STRING.kind) >>> 30 === 1 ? string : undefined;
}

const MOST_CHARACTERS = 200;

/** The start of an atom's text. Empty for an index or a symbol. */
export function textOfAtom(memory: RuntimeMemory, atom: number): string {
  const string = stringOfAtom(memory, atom);
  if (string === undefined) return "";
  const word = memory.word(string + STRING.length);
  const place = [
    memory.view.buffer,
    string + STRING.characters,
    Math.min(word & 0x7fff_ffff, MOST_CHARACTERS),
  ] as const;
  return String.fromCharCode(...(word >>> 31 ? new Uint16Array(...place) : new Uint8Array(...place)));
}
