// What live editing needs of the engine, and JavaScript cannot do: see HeapAccess in sdk/protocol/live.ts.
import type { QuickJSContext, QuickJSHandle } from "quickjs-emscripten";
import type { HeapAccess } from "../../sdk/protocol/live.ts";
import {
  ARRAY,
  BYTECODE_FUNCTION,
  CLASS,
  COLLECTABLE,
  DOUBLE_BIAS,
  KIND,
  NAN_BITS,
  OBJECT,
  OBJECT_FLAG,
  PRIVATE_SYMBOL_HASH,
  PROPERTY,
  PROPERTY_FLAG,
  PROPERTY_FLAG_SHIFT,
  SHAPE,
  STRING,
  TAG,
  VALUE,
  VARIABLE,
} from "./layout.ts";
import type { RuntimeMemory } from "./runtime-memory.ts";

const NAN_TAG = Number(BigInt.asIntN(32, (NAN_BITS - DOUBLE_BIAS) >> 32n));

export class LiveObjects {
  constructor(
    private readonly memory: RuntimeMemory,
    private readonly collectGarbage: () => void,
  ) {}

  /** Makes the `HeapAccess` for the SDK. Arguments of the wrong kind make its functions do nothing. */
  expose(context: QuickJSContext): QuickJSHandle {
    const { memory } = this;
    const objectOf = (handle?: QuickJSHandle): number => (handle && memory.objectAt(handle.value)) ?? 0;
    const functions: Record<keyof HeapAccess, (...args: QuickJSHandle[]) => unknown> = {
      findHeirs: (prototype, isDirect, into) =>
        this.findHeirs(objectOf(prototype), !!isDirect && memory.word(isDirect.value) !== 0, objectOf(into)),
      replaceReferences: (olds, news) => this.replaceReferences(objectOf(olds), objectOf(news)),
      swapCode: (a, b) => this.swapCode(objectOf(a), objectOf(b)),
      makePrivate: (symbol) => symbol && this.makePrivate(symbol.value),
      collectGarbage: this.collectGarbage,
    };
    const access = context.newObject();
    for (const [name, run] of Object.entries(functions)) {
      const exposed = context.newFunction(name, (...args) => context.newNumber(Number(run(...args) ?? 0)));
      context.setProp(access, name, exposed);
    }
    return access;
  }

  /** How many properties, elements and variables hold NaN. */
  countNaNs(): number {
    let count = 0;
    for (const thing of this.memory.collectables())
      this.visitValues(thing, (value) => {
        if (this.memory.tagAt(value) === NAN_TAG) count++;
      });
    return count;
  }

  private findHeirs(prototype: number, isDirect: boolean, into: number): number {
    const { memory } = this;
    const places = this.elementsOf(into).filter((place) => memory.tagAt(place) === TAG.int);
    const parentOf = (object: number): number => memory.word(memory.word(object + OBJECT.shape) + SHAPE.prototype);
    let count = 0;
    for (const thing of memory.collectables()) {
      if (memory.classOf(thing) === undefined || thing === into) continue;
      let parent = parentOf(thing);
      while (!isDirect && parent !== 0 && parent !== prototype) parent = parentOf(parent);
      if (parent === 0 || parent !== prototype) continue;
      const place = places[count++];
      if (place === undefined) continue;
      memory.setWord(place + VALUE.payload, thing);
      memory.setWord(place + VALUE.tag, TAG.object);
      this.addReferences(thing, 1);
    }
    return count;
  }

  private replaceReferences(olds: number, news: number): void {
    const { memory } = this;
    const successors = new Map<number | undefined, number | undefined>();
    const replacements = this.elementsOf(news).map((place) => memory.objectAt(place));
    for (const [index, place] of this.elementsOf(olds).entries())
      successors.set(memory.objectAt(place), replacements[index]);
    // The list of old objects is left alone, so that none of them loses its last reference here.
    for (const thing of memory.collectables()) {
      if (thing === olds) continue;
      this.visitValues(thing, (value) => {
        const old = memory.objectAt(value);
        const next = old && successors.get(old);
        if (!old || !next) return;
        memory.setWord(value + VALUE.payload, next);
        this.addReferences(old, -1);
        this.addReferences(next, 1);
      });
    }
  }

  /** Generators and async functions are refused, as one that is suspended reads its code from its function. */
  private swapCode(a: number, b: number): boolean {
    const { memory } = this;
    if (![a, b].every((each) => each !== 0 && memory.classOf(each) === CLASS.bytecodeFunction)) return false;
    const canConstruct = (each: number): number =>
      memory.view.getUint8(each + OBJECT.flags) & OBJECT_FLAG.isConstructor;
    if (canConstruct(a) !== canConstruct(b)) return false;
    for (const field of Object.values(BYTECODE_FUNCTION)) {
      const word = memory.word(a + field);
      memory.setWord(a + field, memory.word(b + field));
      memory.setWord(b + field, word);
    }
    return true;
  }

  private makePrivate(value: number): void {
    const { memory } = this;
    if (memory.tagAt(value) !== TAG.symbol) return;
    const hash = memory.word(value + VALUE.payload) + STRING.hash;
    memory.setWord(hash, memory.word(hash) | PRIVATE_SYMBOL_HASH);
  }

  private addReferences(thing: number, change: number): void {
    this.memory.setWord(thing + COLLECTABLE.references, this.memory.word(thing + COLLECTABLE.references) + change);
  }

  private isFastArray(object: number): boolean {
    const { memory } = this;
    return (
      object !== 0 &&
      memory.classOf(object) === CLASS.Array &&
      (memory.view.getUint8(object + OBJECT.flags) & OBJECT_FLAG.fastArray) !== 0
    );
  }

  private elementsOf(array: number): number[] {
    if (!this.isFastArray(array)) return [];
    const first = this.memory.word(array + ARRAY.elements);
    return Array.from({ length: this.memory.word(array + ARRAY.count) }, (_, index) => first + index * VALUE.bytes);
  }

  /** Gives the address of a captured variable's value, or of each of an object's data properties and elements. */
  private visitValues(thing: number, visit: (value: number) => void): void {
    const { memory } = this;
    const kind = memory.kindOf(thing);
    if (kind === KIND.variable) visit(memory.word(thing + VARIABLE.valueAddress));
    if (kind !== KIND.object) return;
    const [shape, values] = [memory.word(thing + OBJECT.shape), memory.word(thing + OBJECT.values)];
    for (let index = memory.word(shape + SHAPE.count) - 1; index >= 0; index--) {
      const property = shape + SHAPE.properties + index * PROPERTY.bytes;
      const isData = ((memory.word(property + PROPERTY.flags) >>> PROPERTY_FLAG_SHIFT) & PROPERTY_FLAG.lazy) === 0;
      if (isData && memory.word(property + PROPERTY.atom) !== 0) visit(values + index * VALUE.bytes);
    }
    if (!this.isFastArray(thing)) return;
    const elements = memory.word(thing + ARRAY.elements);
    for (let index = memory.word(thing + ARRAY.count) - 1; index >= 0; index--) visit(elements + index * VALUE.bytes);
  }
}
