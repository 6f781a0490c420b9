// An object's address depends on all that was allocated before it, which the host's own looks at a cart can change. Its
// place among the other objects does not. So the way to it from the context names it in any run of the same frames.
import type { Engine } from "../engine.ts";
import { addToTable } from "../instance.ts";

/** At each turn, which of the children to go to. */
export type HeapPath = readonly number[];

export class HeapPaths {
  private children: number[] = [];
  private readonly childHandler: number;

  /** @param root The address of the context. */
  constructor(
    private readonly engine: Engine,
    private readonly root: number,
  ) {
    const add = (_runtime: number, child: number): void => void this.children.push(child);
    this.childHandler = addToTable(engine.instance.table, ["i32", "i32"], [], add);
  }

  /** Call this only between frames. Undefined for garbage. */
  pathTo(wanted: number): HeapPath | undefined {
    const parents = new Map([[this.root, 0]]);
    // A map's iterator also visits what is added meanwhile.
    for (const thing of parents.keys()) {
      if (parents.has(wanted)) break;
      for (const child of this.childrenOf(thing)) if (!parents.has(child)) parents.set(child, thing);
    }
    if (!parents.has(wanted)) return undefined;
    const path: number[] = [];
    for (let thing = wanted, parent = parents.get(thing); parent; thing = parent, parent = parents.get(thing))
      path.push(this.childrenOf(parent).indexOf(thing));
    return path.reverse();
  }

  follow(path: HeapPath): number | undefined {
    let thing: number | undefined = this.root;
    for (const index of path) thing = thing && this.childrenOf(thing)[index];
    return thing;
  }

  private childrenOf(thing: number): number[] {
    this.children = [];
    this.engine.instance.internals.mark_children(this.engine.memory.runtime, thing, this.childHandler);
    return this.children;
  }
}
