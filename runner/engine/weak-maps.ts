// To QuickJS, a weak map holds its values as any map does. So a value that refers to its own key keeps both for as long
// as the map lives, and that is how compilers for older JavaScript store private fields. This finds such entries.
import { addToTable, type Instance } from "./instance.ts";
import { CLASS, CLASS_ENTRY, COLLECTABLE, MAP, MAP_ENTRY, MAP_STATE, RUNTIME, TAG, VALUE } from "./layout.ts";
import type { RuntimeMemory } from "./runtime-memory.ts";

/** No two blocks start within 16 bytes, so an address shifted by this is a compact index. */
const INDEX_SHIFT = 4;
const REACHED = -1;

export class WeakMaps {
  private onChild: (child: number) => void = () => {};
  private readonly childHandler: number;

  constructor(
    private readonly instance: Instance,
    private readonly memory: RuntimeMemory,
  ) {
    const handle = (_runtime: number, child: number): void => this.onChild(child);
    this.childHandler = addToTable(instance.table, ["i32", "i32"], [], handle);
  }

  /** Drops the values whose keys the cart cannot reach, and says whether there were any. Slower than a collection. */
  dropDeadValues(): boolean {
    const { memory } = this;
    const states = [...memory.list(memory.runtime + RUNTIME.weakHolders, MAP_STATE.weakLink)];
    const entries = states.flatMap((state) => this.entriesOf(state));
    if (entries.length === 0) return false;
    const marks = this.trace();
    const dead = entries.filter((entry) => marks[memory.word(entry + MAP_ENTRY.key) >>> INDEX_SHIFT] !== REACHED);
    // Freeing a value can free other entries, so all are emptied first.
    const values = dead.map((entry) => memory.view.getBigInt64(entry + MAP_ENTRY.value, true));
    for (const entry of dead) memory.setWord(entry + MAP_ENTRY.value + VALUE.tag, TAG.undefined);
    for (const value of values) this.instance.internals.JS_FreeValueRT(memory.runtime, value);
    return dead.length > 0;
  }

  /** The entries whose key is an object, and whose value takes memory. */
  private entriesOf(state: number): number[] {
    const { memory } = this;
    return [...memory.list(state + MAP_STATE.entries, MAP_ENTRY.link)].filter((entry) => {
      const tag = memory.tagAt(entry + MAP_ENTRY.value);
      return memory.tagAt(entry + MAP_ENTRY.key) === TAG.object && tag >= TAG.bigInt && tag <= TAG.object;
    });
  }

  /** Marks as `REACHED` all that the cart can reach, where a weak map's value needs both the map and its key. */
  private trace(): Int32Array {
    const { memory } = this;
    const marks = new Int32Array(memory.view.byteLength >>> INDEX_SHIFT);
    const pending: number[] = [];
    const reach = (thing: number): void => {
      if (marks[thing >>> INDEX_SHIFT] === REACHED) return;
      marks[thing >>> INDEX_SHIFT] = REACHED;
      pending.push(thing);
    };

    // What has more references than the heap accounts for is held by the stack or the host.
    this.onChild = (child) => marks[child >>> INDEX_SHIFT]++;
    for (const thing of memory.collectables()) this.visitChildren(thing);
    for (const thing of memory.collectables())
      if (memory.word(thing + COLLECTABLE.references) > marks[thing >>> INDEX_SHIFT]) reach(thing);

    const markField =
      memory.word(memory.runtime + RUNTIME.classes) + CLASS.WeakMap * CLASS_ENTRY.bytes + CLASS_ENTRY.mark;
    const markValues = memory.word(markField);
    memory.setWord(markField, 0);
    this.onChild = reach;
    const valuesByKey = new Map<number, number[]>();
    for (let thing = pending.pop(); thing !== undefined; thing = pending.pop()) {
      this.visitChildren(thing);
      valuesByKey.get(thing)?.forEach(reach);
      if (memory.classOf(thing) !== CLASS.WeakMap) continue;
      const state = memory.word(thing + MAP.state);
      for (const entry of state ? memory.list(state + MAP_STATE.entries, MAP_ENTRY.link) : []) {
        const [key, value] = [memory.objectAt(entry + MAP_ENTRY.key), memory.objectAt(entry + MAP_ENTRY.value)];
        if (value === undefined) continue;
        if (key === undefined || marks[key >>> INDEX_SHIFT] === REACHED) reach(value);
        else if (!valuesByKey.get(key)?.push(value)) valuesByKey.set(key, [value]);
      }
    }
    memory.setWord(markField, markValues);
    this.onChild = () => {};
    return marks;
  }

  private visitChildren(thing: number): void {
    this.instance.internals.mark_children(this.memory.runtime, thing, this.childHandler);
  }
}
