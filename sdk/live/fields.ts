// Brings living objects up to date with the fields of the class, or the literal, that made them.
import { get, has, kindOf, putInOrder, remove, set } from "./containers.ts";
import { identityOf } from "./functions.ts";
import { askForReplay, remark } from "./host.ts";
import { Merge } from "./merge.ts";
import { assumeStart, isData, patches, starts } from "./starts.ts";

/** Works out a field's start value, for the object that is its `this`. */
type Initialiser = (this: object) => unknown;

interface StartChange {
  /** False if only something that it is worked out from has changed. */
  readonly isEdited: boolean;
  /** Whether the old and the new one both make an object, so that the edit can be merged into the living one. */
  readonly makes: boolean;
  /** Whether nothing else sets the field, so that every object still has its old start value. */
  readonly isFixed: boolean;
}

const UNKNOWN = Symbol("unknown");
/** No value has this number, and no object. */
const PLAY = 0.5;
/** What play had put in fields that edits removed, for when they are pasted or typed again. */
const removed = new WeakMap<object, Map<PropertyKey, unknown>>();

function tryOn(object: object, initialiser: Initialiser | undefined): unknown {
  try {
    return initialiser ? initialiser.call(object) : UNKNOWN;
  } catch {
    return UNKNOWN;
  }
}

/** Call `read`, `rename` and `remove` before anything else changes, and the rest afterwards. */
export class FieldChanges {
  private readonly oldStarts = new Map<PropertyKey, unknown[]>();

  constructor(private readonly objects: readonly object[]) {}

  /** `key` is the field's new name. */
  read(key: PropertyKey, oldStart: Initialiser): void {
    this.oldStarts.set(
      key,
      this.objects.map((object) => tryOn(object, oldStart)),
    );
  }

  rename(from: PropertyKey, to: PropertyKey): void {
    for (const object of this.objects) {
      if (has(object, from)) set(object, to, get(object, from));
      remove(object, from);
    }
  }

  remove(key: PropertyKey): void {
    for (const [at, object] of this.objects.entries()) {
      const value = get(object, key);
      const isPlayed =
        has(object, key) && !Object.is(value, this.oldStarts.has(key) ? this.oldStarts.get(key)?.[at] : UNKNOWN);
      if (isPlayed) removed.set(object, (removed.get(object) ?? new Map()).set(key, value));
      remove(object, key);
    }
  }

  add(key: PropertyKey, start: Initialiser): void {
    this.restore(key);
    for (const object of this.objects) {
      if (has(object, key)) continue;
      set(object, key, start.call(object));
      patches.added.set(object, (patches.added.get(object) ?? new Set()).add(key));
    }
  }

  restore(key: PropertyKey): void {
    for (const object of this.objects) {
      const earlier = removed.get(object);
      if (earlier?.has(key)) set(object, key, earlier.get(key));
      earlier?.delete(key);
    }
  }

  change(key: PropertyKey, start: Initialiser, { isEdited, makes, isFixed }: StartChange): void {
    const merge = new Merge();
    for (const [at, object] of this.objects.entries()) {
      const [live, old] = [get(object, key), this.oldStarts.get(key)?.[at]];
      // An object keeps the row that it has, though another now stands in that place of the table.
      if (old === UNKNOWN || !has(object, key) || (!isEdited && isData(old) && live === old)) continue;
      const next = start.call(object);
      if (Object.is(old, next)) continue;
      const isSameFunction = !!identityOf(live) && identityOf(live) === identityOf(old);
      const isOpaque = !isData(live) || !isData(old) || kindOf(live) === "opaque";
      if (Object.is(live, old) || isSameFunction || (isOpaque && makes && isFixed)) set(object, key, next);
      else if (!isOpaque && makes && this.isOwn(live)) {
        const owner = starts.get(live)?.owner ?? PLAY;
        set(object, key, merge.cell({ live, start: assumeStart(live, old, owner) }, next, owner, "").live);
      }
    }
    merge.finish();
  }

  order(keys: readonly PropertyKey[]): void {
    for (const object of this.objects) putInOrder(object, keys);
  }

  /** For a change that cannot reach the living objects, if there are any. */
  cannot(text: string, needsReplay: boolean): void {
    if (this.objects.length > 0) (needsReplay ? askForReplay : remark)(text);
  }

  /** Not so for a row of a table that play has put in the field, nor for what this patch has already merged. */
  private isOwn(live: object): boolean {
    const known = starts.get(live);
    if (!known) return true;
    return (
      known.mergedAt !== patches.count &&
      (known.owner === PLAY || this.objects.some((object) => starts.get(object)?.id === known.owner))
    );
  }
}
