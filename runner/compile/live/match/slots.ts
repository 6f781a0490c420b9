// A slot is the variable in the sandbox that holds a top-level name of the cart. The name keeps it when esbuild numbers
// it anew, when it is renamed or moved to another file, and when it is deleted and comes back.
import { isDeclaredIn } from "../outline/source-names.ts";
import type { Name, Outline } from "../outline/types.ts";
import { type Candidate, findRenames, placesOf } from "./renames.ts";
import { Wording } from "./wording.ts";

export interface Slots {
  /** The slot of each name of one version. */
  readonly current: ReadonlyMap<string, string>;
  /** Every slot that the sandbox has, by the key of the name that last had it. */
  readonly known: ReadonlyMap<string, string>;
}

function keyOf({ kind, file, sourceName }: Name): string {
  return JSON.stringify([kind === "import", file, sourceName]);
}

/** A private name belongs to its class's slot. */
function privateKeyOf({ name, sourceName }: Name, current: ReadonlyMap<string, string>): string {
  return `${current.get(name.slice(0, -sourceName.length))}${sourceName}`;
}

class Matcher {
  readonly current = new Map<string, string>();
  readonly known: Map<string, string>;

  constructor(
    private readonly after: Outline,
    known: ReadonlyMap<string, string>,
    private readonly newSlot: (name: Name) => string,
  ) {
    this.known = new Map(known);
    for (const name of this.waiting()) {
      const slot = known.get(keyOf(name));
      if (slot) this.current.set(name.name, slot);
    }
  }

  waiting(): Name[] {
    return [...this.after.names.values()].filter(({ name, kind }) => kind !== "private" && !this.current.has(name));
  }

  /** Hands a slot on from an old name to a new one. */
  pass(oldKey: string, name: Name): void {
    const slot = this.known.get(oldKey);
    if (!slot) return;
    this.known.delete(oldKey);
    this.known.set(keyOf(name), slot);
    this.current.set(name.name, slot);
  }

  finish(): Slots {
    const { current, known } = this;
    const privates = [...this.after.names.values()].filter(({ kind }) => kind === "private");
    const taken = new Set(current.values());
    for (const name of [...this.waiting(), ...privates]) {
      const key = name.kind === "private" ? privateKeyOf(name, current) : keyOf(name);
      const shared = known.get(key);
      // Several files import one name, and each has its own variable for it.
      const slot = shared && (name.kind === "import" || name.kind === "private") ? shared : this.newSlot(name);
      if (!shared || !taken.has(shared)) known.set(key, slot);
      current.set(name.name, slot);
      taken.add(slot);
    }
    return { current, known };
  }
}

/** The first version keeps the bundle's names. */
export function firstSlots(outline: Outline): Slots {
  let privates = 0;
  return new Matcher(outline, new Map(), ({ name, kind }) =>
    kind === "private" ? `__private${privates++}` : name,
  ).finish();
}

function candidatesOf(outline: Outline, names: readonly Name[]): (Candidate & { name: Name })[] {
  const leaving = new Set(names.map(keyOf));
  const places = placesOf(
    [...outline.names.values()].filter(({ kind }) => kind !== "import").map(keyOf),
    (key) => !leaving.has(key),
  );
  const wording = new Wording(outline, (name) => {
    const named = outline.names.get(name);
    return !named || leaving.has(keyOf(named)) ? "_" : named.sourceName;
  });
  return names.flatMap((name) => {
    const declaration = outline.declarations.get(name.name);
    return declaration
      ? { name, word: name.name, content: wording.text(declaration), place: places.get(keyOf(name)) ?? "" }
      : [];
  });
}

export function matchSlots(before: Outline, slots: Slots, after: Outline, nextNumber: () => number): Slots {
  const matcher = new Matcher(
    after,
    slots.known,
    ({ kind, sourceName }) => `${kind === "private" ? "__private" : sourceName.replace(/\W/g, "_")}$${nextNumber()}`,
  );
  const leftBehind = (): Name[] => {
    const taken = new Set(matcher.current.values());
    return [...before.names.values()].filter(
      ({ name, kind }) => kind !== "import" && kind !== "private" && !taken.has(slots.current.get(name) ?? ""),
    );
  };
  const arrivals = (): Name[] => matcher.waiting().filter(({ kind }) => kind !== "import");

  // What its file still declares has only fallen out of use.
  const isGone = ({ file, sourceName }: Name): boolean => !isDeclaredIn(after.files, file, sourceName);
  const isNew = ({ file, sourceName }: Name): boolean => !isDeclaredIn(before.files, file, sourceName);
  for (const name of arrivals()) {
    const namesakes = leftBehind().filter(
      (old) => old.sourceName === name.sourceName && old.kind === name.kind && (isGone(old) || isNew(name)),
    );
    if (namesakes.length === 1) matcher.pass(keyOf(namesakes[0]), name);
  }

  const [gone, come] = [leftBehind().filter(isGone), arrivals().filter(isNew)];
  if (gone.length > 0 && come.length > 0) {
    const renames = findRenames(
      candidatesOf(before, gone),
      candidatesOf(after, come),
      before.program.code,
      after.program.code,
    );
    for (const [{ name }, old] of renames) if (old.name.kind === name.kind) matcher.pass(keyOf(old.name), name);
  }
  return matcher.finish();
}
