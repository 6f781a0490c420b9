import { COLLECTABLE, KIND, KIND_MASK, LINK, OBJECT, RUNTIME, TAG, VALUE } from "./layout.ts";

/** Reads and writes a runtime's memory, by the addresses and offsets of layout.ts. */
export class RuntimeMemory {
  readonly view: DataView;

  /** @param runtime The address of the runtime. */
  constructor(
    buffer: ArrayBuffer,
    readonly runtime: number,
  ) {
    this.view = new DataView(buffer);
  }

  word(address: number): number {
    return this.view.getUint32(address, true);
  }

  setWord(address: number, word: number): void {
    this.view.setUint32(address, word, true);
  }

  /** The tag of the value that lies at `address`. */
  tagAt(address: number): number {
    return this.view.getInt32(address + VALUE.tag, true);
  }

  /** The object that the value at `address` points at, if it is one. */
  objectAt(address: number): number | undefined {
    return this.tagAt(address) === TAG.object ? this.word(address + VALUE.payload) : undefined;
  }

  kindOf(collectable: number): number {
    return this.view.getUint8(collectable + COLLECTABLE.kind) & KIND_MASK;
  }

  /** Undefined for a collectable that is not an object. */
  classOf(collectable: number): number | undefined {
    return this.kindOf(collectable) === KIND.object ? this.view.getUint16(collectable + OBJECT.class, true) : undefined;
  }

  /** The things in a list, each of which has its node at `linkOffset`. The list must not change meanwhile. */
  *list(head: number, linkOffset: number): Generator<number> {
    for (let link = this.word(head + LINK.next); link !== head; link = this.word(link + LINK.next))
      yield link - linkOffset;
  }

  /** Every object, shape, function body and captured variable, garbage included. */
  collectables(): Generator<number> {
    return this.list(this.runtime + RUNTIME.collectables, COLLECTABLE.link);
  }

  /** Those of one kind. The debugger asks before each watched frame, so this avoids a generator. */
  collectablesOf(kind: number): number[] {
    const { view } = this;
    const head = this.runtime + RUNTIME.collectables;
    const found: number[] = [];
    const [next, linkOffset, kindOffset, mask] = [LINK.next, COLLECTABLE.link, COLLECTABLE.kind, KIND_MASK];
    for (let link = view.getUint32(head + next, true); link !== head; link = view.getUint32(link + next, true)) {
      const thing = link - linkOffset;
      if ((view.getUint8(thing + kindOffset) & mask) === kind) found.push(thing);
    }
    return found;
  }
}
