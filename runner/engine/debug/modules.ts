import type { Engine } from "../engine.ts";
import { allObjects, codeOfFunction, outerNamesOf, outerRecord } from "./functions.ts";
import type { Values } from "./values.ts";

/** What QuickJS calls the function that runs a module's or a script's top level. */
export const TOP_LEVEL_NAME = "<eval>";

/** Finds the top-level variables of the engine's modules. They belong to each module's own function. */
export class Modules {
  /** The address of the global object. */
  readonly global: number;
  private readonly known = new Map<
    string,
    { readonly address: number; readonly indices: ReadonlyMap<string, number> }
  >();

  /** Make it before any snapshot. */
  constructor(
    private readonly engine: Pick<Engine, "memory" | "context">,
    private readonly values: Values,
  ) {
    this.global = engine.memory.word(engine.context.global.value);
  }

  /** The address of a variable's record. */
  recordOf(module: string, name: string): number | undefined {
    const { memory } = this.engine;
    let found = this.known.get(module);
    if (!found || !this.values.isObject(found.address) || !this.runsModule(found.address, module)) {
      const address = allObjects(memory).find((object) => this.runsModule(object, module));
      const code = address && codeOfFunction(memory, address);
      if (!code) return undefined;
      found = {
        address,
        indices: new Map(outerNamesOf(memory, code).map((atom, index) => [this.values.atom(atom), index])),
      };
      this.known.set(module, found);
    }
    const index = found.indices.get(name);
    return index === undefined ? undefined : outerRecord(memory, found.address, index) || undefined;
  }

  private runsModule(object: number, module: string): boolean {
    const code = codeOfFunction(this.engine.memory, object);
    if (!code || code.source.length > 0) return false;
    return this.values.atom(code.names.own) === TOP_LEVEL_NAME && this.values.atom(code.names.script) === module;
  }
}
