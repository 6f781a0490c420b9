import { crc32 } from "../base/crc32.ts";
import { ConsoleError, FileError } from "../base/errors.ts";
import { LIMITS, MIB } from "../base/limits.ts";
import { captureState, type Memento } from "../base/memento.ts";
import { MisuseError } from "./calls.ts";

/** A load that would pass a limit. Like any failed load, it is logged and gives the cart 0 or false. */
export class OverBudgetError extends ConsoleError {}

/** Counts the host memory and the handles that a cart's resources take, across all devices. */
export class ResourceBudget {
  state = { bytes: 0, handles: 0, lastHandle: 0 };

  get usedBytes(): number {
    return this.state.bytes;
  }

  /** Call this before decoding or allocating. `what` starts the message, such as a file's name. */
  requireRoom(bytes: number, what: string): void {
    if (this.state.handles >= LIMITS.handles) {
      throw new OverBudgetError(`${what}: the cart has reached the limit of ${LIMITS.handles} resources. Free some`);
    }
    if (this.state.bytes + bytes > LIMITS.resourceBytes) {
      const limit = `${LIMITS.resourceBytes / MIB} MiB of memory for textures, targets, sounds and other resources`;
      throw new OverBudgetError(`${what}: this would pass the limit of ${limit}. Free some`);
    }
  }

  charge(bytes: number, handles = 0): void {
    this.state = { ...this.state, bytes: this.state.bytes + bytes, handles: this.state.handles + handles };
  }

  /** Handles of all kinds come from one counter and are never reused, so a stale or mistaken handle is always caught. */
  nextHandle<H extends number>(): H {
    this.state = { ...this.state, lastHandle: this.state.lastHandle + 1 };
    // A brand can only come from an assertion, and this is the one place where handles are made.
    return this.state.lastHandle as H;
  }

  capture(): Memento {
    return captureState(this);
  }
}

/** Something that a handle names. It is never changed, only replaced, so that snapshots can share it. */
export interface Resource {
  /** What it counts for in the budget. */
  readonly byteLength: number;
}

/** The resources of one kind, by handle. `H` is the branded type that carts see. */
export class HandleTable<R extends Resource, H extends number = number> {
  private entries = new Map<number, R>();

  /** `kind` is a noun for messages, such as "texture". */
  constructor(
    private readonly kind: string,
    private readonly budget: ResourceBudget,
  ) {}

  add(resource: R): H {
    const handle = this.budget.nextHandle<H>();
    this.entries.set(handle, resource);
    this.budget.charge(resource.byteLength, 1);
    return handle;
  }

  find(handle: number): R | undefined {
    return this.entries.get(handle);
  }

  get(handle: number): R {
    const resource = this.entries.get(handle);
    if (resource) return resource;
    if (handle === 0)
      throw new MisuseError(`the ${this.kind} is 0, which means none. If a load failed, the log says why`);
    throw new MisuseError(`${this.kind} ${handle} was freed, or is not a ${this.kind}. Make or load it again`);
  }

  replace(handle: number, resource: R): void {
    this.budget.charge(resource.byteLength - this.get(handle).byteLength);
    this.entries.set(handle, resource);
  }

  remove(handle: number): R {
    const resource = this.get(handle);
    this.entries.delete(handle);
    this.budget.charge(-resource.byteLength, -1);
    return resource;
  }

  clear(): void {
    for (const handle of this.entries.keys()) this.remove(handle);
  }

  list(): [number, R][] {
    return [...this.entries];
  }

  capture(): Memento {
    const saved = new Map(this.entries);
    return {
      holds: [...saved.values()],
      restore: (): void => {
        this.entries = new Map(saved);
      },
    };
  }
}

/** Runs a load. If the file is bad or there is no room, logs the cause and gives `failed`. */
export function tryLoad<T, Failed>(log: { warn(text: string): void }, failed: Failed, load: () => T): T | Failed {
  try {
    return load();
  } catch (error) {
    if (!(error instanceof FileError || error instanceof OverBudgetError)) throw error;
    log.warn(error.message);
    return failed;
  }
}

/** Identifies a file by content, so that a live edit finds what came from it, by path or through memory alike. */
export function fingerprint(bytes: Uint8Array): string {
  return `${bytes.length}:${crc32(bytes)}`;
}
