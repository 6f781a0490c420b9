import { CART_MODULE } from "../../../../sdk/protocol/shared-memory.ts";
import type { FileMap } from "../../../base/paths.ts";
import { type Place, placeNow, type Spot } from "../../../compile/debug/sources.ts";
import { bytecodeOfScripts } from "../../../engine/debug/functions.ts";
import { TOP_LEVEL_NAME } from "../../../engine/debug/modules.ts";
import type { Values } from "../../../engine/debug/values.ts";
import type { Bytecode } from "../../../engine/fast/bytecode.ts";
import type { RuntimeMemory } from "../../../engine/runtime-memory.ts";
import { CartFunction } from "./cart-function.ts";
import { CartScript, type ScriptText, type Step } from "./cart-script.ts";

/** Where a machine's code has come from. */
export interface CodeSource {
  /** Those that the machine has run so far, newest first. Each is always the same object. */
  scripts(): readonly ScriptText[];
  /** The author's files as they are now, which all lines in questions and answers refer to. */
  files(): FileMap;
  /** The variable behind each of the entry module's exports, as the machine now has them. */
  exports(): ReadonlyMap<string, string>;
}

/** A function as it now lies in the sandbox. */
export interface Loaded {
  readonly code: CartFunction;
  readonly bytecode: Bytecode;
}

const COMPARED_BYTES = 60;

/** Matches the functions in a sandbox with the author's code. */
export class CartCode {
  /** By id. */
  readonly steps: Step[] = [];
  private readonly parsed = new WeakMap<
    ScriptText,
    { script: CartScript; functions: Map<string, CartFunction | undefined> }
  >();

  constructor(
    readonly source: CodeSource,
    private readonly memory: RuntimeMemory,
    private readonly values: Values,
  ) {}

  /** Newest first. */
  get scripts(): CartScript[] {
    return this.source.scripts().map((text) => this.parse(text).script);
  }

  placeOf(spot: Spot): Place {
    return placeNow(spot, this.source.files());
  }

  /** The cart's functions in the sandbox, by the addresses of their bytecode. They must have no traps in them. */
  load(): Map<number, Loaded> {
    const scripts = this.source.scripts();
    const byAtom = new Map<number, ScriptText[]>();
    const loaded = new Map<number, Loaded>();
    const isNamed = (atom: number): boolean => {
      if (!byAtom.has(atom))
        byAtom.set(
          atom,
          scripts.filter(({ name }) => atom !== 0 && name === this.values.atom(atom)),
        );
      return byAtom.get(atom)?.length !== 0;
    };
    for (const bytecode of bytecodeOfScripts(this.memory, isNamed)) {
      const { line } = bytecode.position;
      const text = byAtom.get(bytecode.names.script)?.find(({ firstLine }) => firstLine <= line);
      const code = text && this.functionOf(text, bytecode);
      if (code) loaded.set(bytecode.address, { code, bytecode });
    }
    return loaded;
  }

  private parse(text: ScriptText): { script: CartScript; functions: Map<string, CartFunction | undefined> } {
    const parsed = this.parsed.get(text) ?? { script: new CartScript(text), functions: new Map() };
    this.parsed.set(text, parsed);
    return parsed;
  }

  private functionOf(text: ScriptText, bytecode: Bytecode): CartFunction | undefined {
    const { memory, values, steps } = this;
    const { script, functions } = this.parse(text);
    const { line, column } = bytecode.position;
    const key = `${line}:${column}:${bytecode.codeLength}:${bytecode.variableCount}`;
    if (functions.has(key)) return functions.get(key);
    const addStep = (fields: Omit<Step, "id">): Step => {
      const step = { ...fields, id: steps.length };
      steps.push(step);
      script.steps.push(step);
      return step;
    };
    functions.set(
      key,
      this.comesFrom(bytecode, text) ? new CartFunction(script, bytecode, { memory, values, addStep }) : undefined,
    );
    return functions.get(key);
  }

  /** Code that the cart evaluates itself has the same name as live edits. */
  private comesFrom(bytecode: Bytecode, { name, text }: ScriptText): boolean {
    if (name === CART_MODULE) return true;
    if (this.values.atom(bytecode.names.own) === TOP_LEVEL_NAME) return false;
    return text.includes(new TextDecoder().decode(bytecode.source.subarray(0, COMPARED_BYTES), { stream: true }));
  }
}
