import { TOP_LEVEL, type Use } from "../syntax/scopes.ts";
import { contains } from "../syntax/span.ts";
import type { Emitter } from "./emitter.ts";
import { type Declaration, functionAround, type Outline } from "./outline.ts";
import { NeedsReplay, type Patch } from "./patch.ts";
import type { History } from "./sites.ts";

/** Works out what an edit does to the cart's top-level constants and variables. */
export class ValueChanges {
  /** Those that were edited, and the pure ones computed from them; true where a value that play has changed may stay. */
  private readonly affected = new Map<string, boolean>();
  private readonly uses: readonly Use[];

  constructor(
    private readonly before: Outline,
    private readonly after: Outline,
    private readonly history: History,
    private readonly patch: Patch,
  ) {
    this.uses = after.uses.filter(
      (use) => use.reads && use.scopeStart === TOP_LEVEL && !after.exportLists.some((list) => contains(list, use)),
    );
    for (const next of after.declarations.values()) {
      const old = before.declarations.get(next.name);
      if (old?.kind !== "variable" || next.kind !== "variable" || old.shape === next.shape) continue;
      if (!old.isPure || !next.isPure) throw new NeedsReplay(`the value of ${next.name} is made at start-up`);
      this.addEdited(next);
    }
  }

  /** Old values are worked out first, while the constants that they depend on are still old too. */
  rememberOldValues(): void {
    for (const name of this.affected.keys()) {
      const old = this.before.declarations.get(name);
      if (old) this.patch.step(`__live.oldValues.set("${name}", [`).copy(this.before, old.value).write("][0]);");
    }
  }

  update({ name, value }: Declaration, emitter: Emitter): void {
    const mayStay = this.affected.get(name);
    if (mayStay === undefined) return;
    emitter.copy(this.patch.step(`${name} = __live.merge("${name}", ${name}, [`), value).write(`][0], ${mayStay});`);
  }

  private addEdited(edited: Declaration): void {
    const family = new Map([[edited.name, edited]]);
    for (const each of this.after.declarations.values()) {
      const old = this.before.declarations.get(each.name);
      if (each.kind !== "variable" || !each.isPure || old?.kind !== "variable") continue;
      if (this.uses.some((use) => family.has(use.name) && this.isReadBy(each, use))) family.set(each.name, each);
    }
    const members = [...family.values()];
    const reads = this.uses.filter((use) => family.has(use.name) && !members.some((each) => this.isReadBy(each, use)));
    const inPlay = reads.filter((use) => this.isReadInPlay(use));
    if (reads.some((use) => this.isReadAtStart(use))) {
      if (inPlay.length === 0) throw new NeedsReplay(`${edited.name} has been used only at start-up`);
      if (reads.some((use) => use.name === edited.name && this.isReadAtStart(use)))
        this.patch.usedAtStart.add(edited.name);
    }
    const showsAnyway = inPlay.some((use) => use.name === edited.name);
    for (const name of family.keys())
      this.affected.set(name, name !== edited.name && showsAnyway && this.affected.get(name) !== false);
    this.patch.changed.add(edited.name);
  }

  private isReadBy({ value }: Declaration, use: Use): boolean {
    return contains(value, use) && !functionAround(this.after, use.start);
  }

  private isReadInPlay(use: Use): boolean {
    const reader = functionAround(this.after, use.start);
    return reader !== undefined && this.history.ranInPlay(reader);
  }

  private isReadAtStart(use: Use): boolean {
    const reader = functionAround(this.after, use.start);
    return !reader || (this.history.ranAtStart(reader) && !this.history.ranInPlay(reader));
  }
}
