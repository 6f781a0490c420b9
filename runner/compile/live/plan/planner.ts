import { Emitter } from "../emitter.ts";
import type { Version } from "../match/version.ts";
import type { Declaration, Outline } from "../outline/types.ts";
import { Script } from "../script.ts";
import type { Site, Trace } from "../sites.ts";
import { updateClass } from "./classes.ts";
import { FieldPlanner, matchFields, type Side } from "./fields.ts";
import { type Counters, modulesOf, moduleVariable, valuesOf } from "./first-version.ts";
import { fieldsOfClass, fieldsOfLiteral } from "./makers.ts";
import { Reach } from "./reach.ts";
import { redirectSites } from "./redirects.ts";
import { StartUp } from "./start-up.ts";
import { type Declared, Findings, type LiveState, NeedsReplay, type RanValue } from "./state.ts";
import { StatementPlanner } from "./statements.ts";
import { NO_VALUE, ValuePlanner } from "./values.ts";

export interface Circumstances {
  /** The version that the module was compiled from. */
  readonly first: Version;
  readonly trace: Trace;
  readonly counters: Counters;
  /** How many of its top-level awaits the module has got past. */
  readonly awaitsPassed: number;
  /** Changed files that the cart has read, and that the console could not swap by itself. */
  readonly changedFiles: readonly string[];
}

export interface Plan {
  /** Empty if the edit changes nothing that runs. */
  readonly script: Script;
  readonly state: LiveState;
  readonly findings: Findings;
  /** By site: why a replay is needed, if the sandbox finds a function from there still held. */
  readonly doubts: ReadonlyMap<number, string>;
}

type ClassDeclaration = Extract<Declaration, { kind: "class" }>;

/** A map that was loaded again would leave what was made from it, such as walls, with the old one. */
const MAP_FILE = /\.(tm[xj]|ldtk)$/i;

/** A member of an enum whose value has changed, so that the values stored in the game now mean something else. */
function renumberedMember(before: Outline, after: Outline): string | undefined {
  const [olds, news] = [before, after].map(
    ({ enumMembers }) => new Map(enumMembers.map(({ name, value }) => [`${name} = ${value}`, name])),
  );
  const gone = new Set([...olds].flatMap(([whole, name]) => (news.has(whole) ? [] : [name])));
  return [...news].find(([whole, name]) => !olds.has(whole) && gone.has(name))?.[1];
}

/** Turns the difference between what a sandbox holds and a newer version into one script, or throws NeedsReplay. */
export class Planner {
  private readonly findings = new Findings();
  private readonly newSites: Site[] = [];
  private readonly declared: Map<string, Declared>;
  private readonly ranValues: Map<string, RanValue>;
  private readonly sides = new Map<Version, Side>();
  private readonly after: Side;
  private readonly startUp: StartUp;
  private readonly values: ValuePlanner;
  private readonly fields: FieldPlanner;
  private readonly namedFiles: Set<string>;
  private readonly onceNamed: readonly string[];

  constructor(
    private readonly state: LiveState,
    private readonly version: Version,
    private readonly circumstances: Circumstances,
  ) {
    const { trace, counters, changedFiles } = circumstances;
    const { findings } = this;
    this.declared = new Map(state.declared);
    this.ranValues = new Map(state.values);
    this.after = this.sideOf(version);
    const { reach, emitter } = this.after;
    this.startUp = new StartUp(version, state.version, reach, trace, state.basis, findings);
    this.onceNamed = changedFiles.filter(
      (path) => !MAP_FILE.test(path) && version.outline.program.code.split(JSON.stringify(path)).length === 2,
    );
    this.namedFiles = new Set(this.onceNamed);
    const { startUp, namedFiles } = this;
    const idOf = (name: string): number | undefined => this.ranValues.get(version.slotOf(name))?.id;
    this.values = new ValuePlanner(version, reach, () => counters.value(), {
      emitter,
      startUp,
      findings,
      idOf,
      namedFiles,
    });
    this.fields = new FieldPlanner({ after: this.after, basis: state.basis, startUp, findings, trace });
  }

  plan(): Plan {
    const { state, version, findings, after, fields } = this;
    const { outline } = version;
    const { trace, awaitsPassed, changedFiles } = this.circumstances;
    const renumbered = renumberedMember(state.version.outline, outline);
    if (renumbered)
      throw new NeedsReplay(
        `${renumbered} has another value in its enum now, so what the game has stored would change its meaning`,
      );
    this.noteEditedFunctions();

    const [opening, hoisted, closing] = [new Script(), new Script(), new Script()];
    this.checkNames(opening);
    this.declareSlots(opening);
    for (const path of changedFiles) opening.write(`__live.followSheet(${JSON.stringify(path)});\n`);
    const { sites, doubts } = redirectSites(hoisted, state.sites, after.emitter, state.version, trace);
    const statements = new StatementPlanner(version, state.version, state.statements, {
      ...after,
      startUp: this.startUp,
      values: this.values,
      findings,
    });
    const scripts = outline.steps.map((step) => {
      const script = new Script();
      const isReached = step.awaitsBefore <= awaitsPassed;
      if (step.kind === "statement") statements.plan(script, step, isReached);
      else if (!isReached || outline.awaits.some(({ start, end }) => start <= step.start && step.end <= end))
        this.leaveWaiting(step);
      else this.planDeclaration(step.kind === "function" ? hoisted : script, step);
      return script;
    });
    fields.planLiterals(this.sideOf(state.version));
    this.updateExports(closing);
    for (const path of changedFiles)
      if (!this.onceNamed.includes(path) || this.namedFiles.has(path))
        closing.write(`__live.fileChanged(${JSON.stringify(path)});\n`);

    // Living objects get their fields once all that those may use is there, and before the statements that follow.
    const declarationsEnd =
      outline.steps.findLastIndex((step, at) => step.kind !== "statement" && scripts[at].text !== "") + 1;
    const script = new Script();
    for (const part of [
      opening,
      fields.early,
      hoisted,
      ...scripts.slice(0, declarationsEnd),
      fields.late,
      ...scripts.slice(declarationsEnd),
      closing,
    ])
      script.append(part);
    if (doubts.size > 0 && script.text !== "")
      script.write(`__live.seekSites(${JSON.stringify([...doubts.keys()])});\n`);
    const next = {
      version,
      basis: after.reach.basis,
      sites: [...sites, ...this.newSites],
      declared: this.declared,
      values: this.ranValues,
      statements: statements.result,
    };
    return { script, state: next, findings, doubts };
  }

  private sideOf(version: Version): Side {
    const { trace, counters, first } = this.circumstances;
    const addSite = (site: Omit<Site, "id">): number => {
      const id = counters.site(site.identity);
      // Old code is copied only to learn what it gave.
      if (version === this.version) this.newSites.push({ ...site, id });
      return id;
    };
    const side = this.sides.get(version) ?? {
      version,
      reach: new Reach(version, trace),
      emitter: new Emitter(version, { addSite, moduleNames: new Set(first.outline.names.keys()) }),
    };
    this.sides.set(version, side);
    return side;
  }

  private noteEditedFunctions(): void {
    const { version } = this;
    const { version: before } = this.state;
    const isEdited = (each: Outline["roots"][number]): boolean => {
      const old = before.byIdentity.get(version.identityOf(each));
      return old ? before.workOf(old) !== version.workOf(each) || each.children.some(isEdited) : each.home === "named";
    };
    for (const each of version.outline.roots) if (isEdited(each)) this.findings.changed.add(version.labelOf(each));
  }

  /** A name that nothing declares would find a slot that an edit has left behind, or fail much later. */
  private checkNames(script: Script): void {
    const { freeNames, assignments, program } = this.version.outline;
    for (const [name, offset] of freeNames) {
      if (this.state.version.outline.freeNames.has(name) || assignments.has(name) || name === "arguments") continue;
      script
        .writeFrom({ program, offset }, "__live")
        .writeFrom({ program, offset: offset - 1 }, ".")
        .writeFrom({ program, offset }, "require")
        .writeFrom({ program, offset }, "(");
      script.write(`globalThis, "${name}", "${name} is not defined");\n`);
    }
  }

  private declareSlots(script: Script): void {
    const { version } = this;
    const known = new Set([...this.state.version.slots.known.values(), ...this.state.version.slots.current.values()]);
    const modules = modulesOf(this.circumstances.first);
    for (const { name, sourceName, kind, file } of version.outline.names.values()) {
      const slot = version.slotOf(name);
      if (known.has(slot)) continue;
      known.add(slot);
      script.write(`__live.declare(["${slot}"]);\n`);
      if (kind === "private") script.write(`${slot} = __live.privateName("${sourceName}");\n`);
      if (kind !== "import") continue;
      if (!modules.has(file)) throw new NeedsReplay(`the cart now imports "${file}"`);
      const module = moduleVariable(file);
      if (sourceName !== "*")
        script.write(
          `__live.require(${module}, "${sourceName}", ${JSON.stringify(`"${file}" has no export named ${sourceName}`)});\n`,
        );
      script.write(`${slot} = ${module}${sourceName === "*" ? "" : `.${sourceName}`};\n`);
    }
  }

  /** The module has yet to finish this declaration, and will run it as it was first compiled. */
  private leaveWaiting(step: Declaration): void {
    const old = this.declared.get(this.version.slotOf(step.name));
    const textOf = ({ version, declaration }: Declared): string =>
      declaration.kind === "variable" ? version.shapeOf(declaration) : version.wording.text(declaration);
    if (!old || textOf(old) !== textOf({ version: this.version, declaration: step }))
      this.findings.reasons.add(`${this.nameOf(step)} stands at or after an await`);
  }

  private nameOf({ name }: Declaration): string {
    return this.version.outline.names.get(name)?.sourceName ?? name;
  }

  private planDeclaration(script: Script, next: Declaration): void {
    const { version, after, findings } = this;
    const [slot, name] = [version.slotOf(next.name), this.nameOf(next)];
    const found = this.declared.get(slot);
    const old = found?.declaration.kind === next.kind ? found : undefined;
    const isRenamed = old !== undefined && old.version.outline.names.get(old.declaration.name)?.sourceName !== name;
    this.declared.set(slot, { version, declaration: next });
    if (!old || isRenamed) findings.changed.add(name);
    // This gives a function or a class its name, which its slot may not have.
    const named = (changes: Parameters<Emitter["copy"]>[2] = []): Script =>
      after.emitter.copy(script.write(`({ "${name}": `), next, changes).write(` })["${name}"]`);

    if (next.kind === "variable") {
      const [target, ran] = [{ code: slot, label: name, name: next.name }, old && this.ranValues.get(slot)];
      const value = next.value ?? NO_VALUE;
      this.ranValues.set(
        slot,
        ran ? this.values.update(script, target, value, ran) : this.values.introduce(script, target, value),
      );
    } else if (next.kind === "function") {
      if (old && !isRenamed && old.version.wording.text(old.declaration) === version.wording.text(next)) return;
      if (old && version.outline.names.get(next.name)?.isReassigned) return;
      script.write(old ? `${slot} = __live.takeOver(${slot}, ` : `${slot} = (`);
      named().write(");\n");
    } else if (old?.declaration.kind === "class") this.planClass(script, old.version, old.declaration, next, isRenamed);
    else {
      const recorded = valuesOf(version, next).map(([key, value]) => ({ key, ...this.values.record(value) }));
      for (const { key, ran } of recorded) this.ranValues.set(key, ran);
      script.write(`${slot} = `);
      named(recorded.flatMap(({ changes }) => changes)).write(`; __live.addClass(${slot});\n`);
    }
  }

  private planClass(
    script: Script,
    oldVersion: Version,
    { class: old }: ClassDeclaration,
    next: ClassDeclaration,
    isRenamed: boolean,
  ): void {
    const { version, after, fields, findings } = this;
    const [slot, label, before] = [version.slotOf(next.name), this.nameOf(next), this.sideOf(oldVersion)];
    const count = findings.changed.size;
    const isUpdated = updateClass(script, slot, label, oldVersion, old, after, next.class, isRenamed);
    fields.plan({
      label,
      objects: `__live.instancesOf(${slot})`,
      isClass: true,
      before,
      olds: fieldsOfClass(oldVersion, old),
      news: fieldsOfClass(version, next.class),
    });
    if (isUpdated && findings.changed.size === 0 && count === 0) findings.changed.add(label);

    const blocksOf = (side: Version, { staticBlocks }: typeof old): string =>
      staticBlocks.map((each) => side.shapeOf(each)).join();
    if (blocksOf(oldVersion, old) !== blocksOf(version, next.class))
      throw new NeedsReplay(`a static block of ${label} has changed`);
    const [olds, news] = [fieldsOfLiteral(oldVersion, old.statics), fieldsOfLiteral(version, next.class.statics)];
    const sources = matchFields(before, olds, after, news);
    const changes = `new __live.FieldChanges([${slot}])`;
    for (const key of olds.keys())
      if (![...sources.values()].includes(key)) script.write(`${changes}.remove(${key}[0]);\n`);
    for (const { key, word, value = NO_VALUE } of next.class.statics) {
      const code = version.wording.key(key);
      const from = sources.get(code);
      const ran = this.state.values.get(slot + (from ?? code));
      const target = { code: slot + code, label: `${label}.${word}`, self: slot };
      if (from && from !== code) script.write(`${changes}.rename(${from}[0], ${code}[0]);\n`);
      else if (!from)
        script.write(
          `Object.defineProperty(${slot}, ${code}[0], { value: ${ran ? `__live.kept(${ran.id})` : "undefined"}, writable: true, enumerable: true, configurable: true }); ${changes}.restore(${code}[0]);\n`,
        );
      if (from !== code) findings.changed.add(target.label);
      this.ranValues.set(
        slot + code,
        ran ? this.values.update(script, target, value, ran) : this.values.introduce(script, target, value),
      );
    }
  }

  private updateExports(script: Script): void {
    const [before, after] = [this.state.version, this.version].map((version) =>
      version.outline.exports
        .map(({ exported, name }) => `${JSON.stringify(exported)}: () => ${version.slotOf(name)}`)
        .sort()
        .join(", "),
    );
    if (before === after) return;
    script.write(`__live.setExports({ ${after} });\n`);
    if (this.findings.changed.size === 0) this.findings.changed.add("the exports");
  }
}
