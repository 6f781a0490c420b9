import { type Calls, type CallTable, isOfKind } from "../../sdk/protocol/calls.ts";
import { ConsoleError } from "../formats/errors.ts";
import { LIMITS, MIB } from "../formats/limits.ts";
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

/** Checks calls from the sandbox against their signatures, and runs them. */
export class CallRouter {
  private readonly services = new Map<unknown, Service>();

  add(service: Service): void {
    for (const name of Object.keys(service.table)) {
      if (this.services.has(name)) throw new Error(`Two services offer the call ${name}`);
      this.services.set(name, service);
    }
  }

  /** `json` holds the call's name and then its arguments; `uploads` holds those that are bytes. */
  run(json: string, uploads: Uint8Array[]): unknown {
    const [name, ...values] = parseMessage(json);
    const service = this.services.get(name);
    if (!service || typeof name !== "string") throw forged();
    const args: Record<string, unknown> = {};
    for (const [key, kind] of Object.entries(service.table[name].parameters)) {
      const value = values.shift();
      if (kind === "bytes") args[key] = uploads.shift();
      else args[key] = kind === "float" && value === null ? Number.NaN : value;
      if (!isOfKind(args[key], kind)) throw forged();
      if (NAMING_PARAMETERS.has(key) && typeof value === "string" && value.length > LIMITS.pathLength) {
        throw new MisuseError(`${name}: ${key} can have ${LIMITS.pathLength} characters at most`);
      }
    }
    try {
      return Reflect.get(service.handlers, name)(args);
    } catch (error) {
      if (!(error instanceof ConsoleError) || error instanceof FatalError) throw error;
      throw new ConsoleError(`${name}: ${error.message}`);
    }
  }
}
