import { Emitter, homeOf } from "./emitter.ts";
import type { CartFunction } from "./functions.ts";
import type { Declaration, Method, Outline } from "./outline.ts";
import { NeedsReplay, Patch } from "./patch.ts";
import { declaredAfter, findRename, likelyFormerSelf, type Rename } from "./renames.ts";
import type { Script } from "./script.ts";
import { canRedirect, differs, History, type Site, sameHead, type Trace } from "./sites.ts";
import { fieldsGainedBy, renumberedMember } from "./state-changes.ts";
import { ValueChanges } from "./values.ts";

/** One version of a cart as it stands in a sandbox. */
export interface LiveState {
  readonly outline: Outline;
  readonly sites: readonly Site[];
  /** Every top-level name that the sandbox has, those that edits have removed included. */
  readonly declared: ReadonlyMap<string, Declaration>;
  /** Fields that objects made before some edit lack, with how many places read each before that edit. */
  readonly lateFields: ReadonlyMap<string, number>;
}

type ClassDeclaration = Extract<Declaration, { kind: "class" }>;

function scopeOf({ owner }: CartFunction): string {
  return owner?.hasPrivateNames ? owner.name : "";
}

function exportsOf({ exportLists, program }: Outline): string {
  return exportLists.map(({ start, end }) => program.code.slice(start, end)).join("\n");
}

function needsRebinding(old: CartFunction | undefined, next: CartFunction | undefined): boolean {
  if (!old || !next) return true;
  return differs(old, next, "ownText") && !(sameHead(old, next) && next.isPortable);
}

/** Turns the difference between two versions of a cart into a patch, or throws NeedsReplay. */
export class Planner {
  private readonly patch = new Patch();
  private readonly newSites: Site[] = [];
  private readonly rebound = new Set<CartFunction | undefined>();
  private readonly sites: readonly Site[];
  private readonly history: History;
  private readonly emitter: Emitter;
  private readonly rename: Rename | undefined;

  constructor(
    private readonly state: LiveState,
    private readonly after: Outline,
    private readonly successors: ReadonlyMap<CartFunction, CartFunction>,
    trace: Trace,
    nextSiteId: () => number,
  ) {
    this.sites = state.sites.map((site) => ({ ...site, current: site.current && successors.get(site.current) }));
    this.rename = findRename(state.outline, after);
    this.history = new History(this.sites, trace);
    this.emitter = new Emitter(after, (compiled, offers) => {
      const id = nextSiteId();
      this.newSites.push({ id, compiled, offers, current: compiled, runs: compiled });
      return id;
    });
  }

  plan(): { patch: Patch; state: LiveState } {
    const { after, patch, state } = this;
    this.checkTopLevel();
    this.checkEditedFunctions();
    const lateFields = this.checkLateFields();
    const values = new ValueChanges(state.outline, after, this.history, patch);
    values.rememberOldValues();
    const declarations = [...after.declarations.values()];
    // Imports and functions are hoisted, so values may use them wherever they stand.
    for (const next of declarations) this.updateHoisted(next);
    const sites = this.redirectSites();
    for (const next of declarations) {
      if (next.kind === "import" || next.kind === "function") continue;
      const old = state.outline.declarations.get(next.name);
      if (!old) this.introduce(next);
      else if (old.kind === "class" && next.kind === "class") this.updateMethods(old, next);
      else values.update(next, this.emitter);
    }
    const declared = declaredAfter(state.declared, after, this.rename);
    return { patch, state: { outline: after, sites: [...sites, ...this.newSites], declared, lateFields } };
  }

  private checkTopLevel(): void {
    const { outline: before } = this.state;
    if (before.statements.join("\n") !== this.after.statements.join("\n"))
      throw new NeedsReplay("top-level code changed");
    if (exportsOf(before) !== exportsOf(this.after)) throw new NeedsReplay("the exports changed");
    const renumbered = renumberedMember(before, this.after);
    if (renumbered) throw new NeedsReplay(`${renumbered} now has another value in its enum`);
    for (const old of before.declarations.values()) {
      const next = this.after.declarations.get(old.name);
      if (!next && old.kind === "variable" && !old.isPure && old.name !== this.rename?.from)
        throw new NeedsReplay(`${old.name}, made at start-up, is gone`);
      if (!next) continue;
      // The bundler numbers names that clash, so one name can pass from one file's variable to another's.
      const isAnother =
        old.kind !== next.kind || old.file !== next.file || (old.kind === "import" && old.shape !== next.shape);
      if (isAnother) throw new NeedsReplay(`${old.name} now names something else`);
      if (old.kind === "class" && old.shape !== next.shape)
        throw new NeedsReplay(`the fields or the base of class ${old.name} changed`);
    }
  }

  private checkEditedFunctions(): void {
    const { history } = this;
    for (const [old, next] of this.successors) {
      if (!differs(old, next, "ownText")) continue;
      if (history.ranAtStart(next) && !history.ranInPlay(next))
        throw new NeedsReplay(`${next.label} has run only at start-up`);
      const mayBeUnderWay = (old.isAsync || old.isGenerator) && history.ranInPlay(next);
      if (mayBeUnderWay) throw new NeedsReplay(`${next.label} may be part-way through its old code`);
      this.patch.changed.add(next.label);
    }
  }

  /** A field that older objects lack does no harm until code comes to read it, which may be several edits later. */
  private checkLateFields(): Map<string, number> {
    const { history, after } = this;
    const { outline: before } = this.state;
    const late = new Map(this.state.lateFields);
    for (const [old, next] of this.successors) {
      if (!differs(old, next, "ownText") || !history.ranInPlay(next)) continue;
      for (const field of fieldsGainedBy(old, before, next, after))
        if (!late.has(field)) late.set(field, before.fields.reads.get(field) ?? 0);
    }
    for (const [field, reads] of late) {
      if ((after.fields.reads.get(field) ?? 0) > reads) throw new NeedsReplay(`objects made earlier have no ${field}`);
    }
    return late;
  }

  private updateHoisted(next: Declaration): void {
    const old = this.state.outline.declarations.get(next.name);
    if (next.kind === "import") {
      const known = this.state.declared.get(next.name);
      if (known?.kind !== "import" || known.shape !== next.shape)
        this.assign(next.name).write(`__sdk${next.shape && `.${next.shape}`};`);
    } else if (
      next.kind === "function" &&
      needsRebinding(old?.kind === "function" ? old.function : undefined, next.function)
    ) {
      if (old && this.after.reassigned.has(next.name))
        throw new NeedsReplay(`${next.name} may hold another function by now`);
      this.rebound.add(next.function);
      this.bind(next);
    }
  }

  private assign(name: string): Script {
    return this.patch.step(`${this.state.declared.has(name) ? "" : `__live.declare("${name}"); `}${name} = `);
  }

  /** A variable that was renamed, or cut and then pasted back, keeps what play has made of it. */
  private introduce(next: Declaration): void {
    const { rename } = this;
    if (next.kind === "variable" && next.name === rename?.to) {
      this.assign(next.name).write(`${rename.from};`);
      this.patch.changed.add(next.name);
      return;
    }
    const former = likelyFormerSelf(next, this.state.declared, this.after);
    if (!former) this.bind(next);
    else if (former.name !== next.name || former.file !== next.file || next.kind === "class")
      throw new NeedsReplay(`${next.name} may have to take over what ${former.name} held`);
  }

  private bind({ name, value }: Declaration): void {
    const script = this.assign(name);
    if (value.start === value.end) script.write("undefined");
    else this.emitter.copy(script, value);
    this.patch.changed.add(name);
  }

  private updateMethods(old: ClassDeclaration, next: ClassDeclaration): void {
    const home = (method: Method): string => homeOf(next.name, method.isStatic);
    for (const [id, method] of old.methods) {
      if (next.methods.has(id)) continue;
      if (method.kind !== "method") throw new NeedsReplay(`an accessor of class ${next.name} is gone`);
      this.patch.step(`delete ${home(method)}.${method.key};`);
      this.patch.changed.add(`${next.name}.${method.key}`);
    }
    for (const [id, method] of next.methods) {
      if (!needsRebinding(old.methods.get(id)?.function, method.function)) continue;
      const opening = `__live.addMethod(${home(method)}, { __proto__: Object.getPrototypeOf(${home(method)}), `;
      this.emitter.copy(this.patch.step(opening, next.class.hasPrivateNames ? next.name : ""), method).write(" });");
      this.patch.changed.add(`${next.name}.${method.key}`);
    }
  }

  private willBeRebound(next: CartFunction): boolean {
    const owner = next.owner && this.after.declarations.get(next.owner.name);
    const isMethod = owner?.kind === "class" && [...owner.methods.values()].some((method) => method.function === next);
    return isMethod || this.rebound.has(next);
  }

  /**
   * Points every compiled copy of an edited function at its new code. A copy that cannot follow is marked stale: most
   * such closures are long dead, so only one that does run again costs a replay.
   */
  private redirectSites(): Site[] {
    const redirects = new Map<CartFunction, Site[]>();
    const stale: number[] = [];
    const sites = this.sites.map((site): Site => {
      const { current, runs } = site;
      if (current && runs && !differs(runs, current, "text")) return site;
      if (current && canRedirect(site, current)) {
        redirects.set(current, [...(redirects.get(current) ?? []), site]);
        return { ...site, runs: current };
      }
      // Only functions inside it changed, and they have hooks of their own.
      if (!runs || (current && !differs(runs, current, "ownText"))) return site;
      if (current && this.after.roots.includes(current) && !this.willBeRebound(current)) {
        throw new NeedsReplay(`${current.label} changed in a way that cannot be patched in`);
      }
      stale.push(site.id);
      return { ...site, runs: undefined };
    });
    for (const [target, group] of redirects) {
      const offers = JSON.stringify(group.map(({ id, offers: names }) => [id, names]));
      this.emitter.replacement(this.patch.step(`__live.redirect(${offers}, `, scopeOf(target)), target).write(");");
    }
    if (stale.length > 0) this.patch.step(`__live.markStale(${JSON.stringify(stale)});`);
    return sites;
  }
}
