import { type Calls, type CallTable, isOfKind, type Route, routeOf } from "../../sdk/protocol/calls.ts";
import { CALL_NUMBERS } from "../../sdk/protocol/shared-memory.ts";
import { ConsoleError } from "../base/errors.ts";
import { LIMITS, MIB } from "../base/limits.ts";
import { FatalError } from "./fault.ts";

/** A table of calls with its implementation. A handler that throws a ConsoleError throws at the cart's own line. */
export interface Service {
  readonly table: CallTable;
  readonly handlers: object;
}

export function serve<Table extends CallTable>(table: Table, handlers: Calls<Table>): Service {
  return { table, handlers };
}

/** A call that the cart got wrong. The message should say how to fix it; the call's name is put before it. */
export class MisuseError extends ConsoleError {}

/** Arguments that the host keeps or quotes without counting their memory. */
const NAMING_PARAMETERS: ReadonlySet<string> = new Set(["path", "realpath", "name"]);

function forged(): FatalError {
  return new FatalError("error", "The cart sent the console a malformed call. Does it change built-in prototypes?");
}

function unserved(): FatalError {
  const cause =
    'Does it reach a function such as loadMap by a computed name? Then list its feature under "features" in cart.json';
  return new FatalError("error", `The cart sent the console a malformed call, or one that it has not loaded. ${cause}`);
}

function parseMessage(json: string): unknown[] {
  // Parsed, it can take twenty times as much of the host's own heap.
  if (json.length > LIMITS.callLength) {
    throw new MisuseError(`The console takes at most ${LIMITS.callLength / MIB} MiB of text or plain data at once`);
  }
  try {
    const message: unknown = JSON.parse(json);
    if (Array.isArray(message)) return message;
  } catch {}
  throw forged();
}

/** A call as it came from the sandbox. `Route` says what each part holds. */
export interface Message {
  readonly id: number;
  readonly numbers: ArrayLike<number>;
  readonly json: string | undefined;
  readonly uploads: readonly Uint8Array[];
}

function argumentsOf({ name, inMemory, inJson, uploaded }: Route, { numbers, json, uploads }: Message): object {
  const args: Record<string, unknown> = {};
  for (let index = 0; index < inMemory.length; index++) {
    const { key, kind } = inMemory[index];
    const value = numbers[index];
    if (kind !== "boolean" && !isOfKind(value, kind)) throw forged();
    // Adding 0 turns -0 into 0.
    args[key] = kind === "boolean" ? value !== 0 : Number.isFinite(value) ? value + 0 : Number.NaN;
  }
  const values = inJson.length > 0 ? parseMessage(json ?? "") : [];
  for (let index = 0; index < inJson.length; index++) {
    const { key, kind } = inJson[index];
    const value = values[index];
    if (!isOfKind(value, kind)) throw forged();
    if (NAMING_PARAMETERS.has(key) && typeof value === "string" && value.length > LIMITS.pathLength) {
      throw new MisuseError(`${name}: ${key} can have ${LIMITS.pathLength} characters at most`);
    }
    args[key] = value;
  }
  if (uploads.length < uploaded.length) throw forged();
  for (let index = 0; index < uploaded.length; index++) args[uploaded[index].key] = uploads[index];
  return args;
}

/** Checks calls from the sandbox against their signatures, and runs them. */
export class CallRouter {
  private readonly targets = new Map<number, { readonly route: Route; readonly handlers: object }>();

  add({ table, handlers }: Service): void {
    for (const [name, signature] of Object.entries(table)) {
      const route = routeOf(name, signature);
      const rival = this.nameOf(route.id);
      if (rival) throw new Error(`The calls ${rival} and ${name} have the same id. Rename one`);
      if (route.inMemory.length > CALL_NUMBERS) throw new Error(`The call ${name} takes too many numbers`);
      this.targets.set(route.id, { route, handlers });
    }
  }

  nameOf(id: number): string | undefined {
    return this.targets.get(id)?.route.name;
  }

  run(message: Message): unknown {
    const target = this.targets.get(message.id);
    if (!target) throw unserved();
    const { route, handlers } = target;
    const args = argumentsOf(route, message);
    try {
      return Reflect.get(handlers, route.name)(args);
    } catch (error) {
      if (!(error instanceof ConsoleError) || error instanceof FatalError) throw error;
      throw new ConsoleError(`${route.name}: ${error.message}`);
    }
  }
}
