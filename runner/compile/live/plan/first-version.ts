import { type Change, Emitter } from "../emitter.ts";
import type { Version } from "../match/version.ts";
import type { Declaration, Value } from "../outline/types.ts";
import { Script } from "../script.ts";
import type { Site, Trace } from "../sites.ts";
import { Reach } from "./reach.ts";
import type { Declared, LiveState, RanStatement, RanValue } from "./state.ts";
import { describeStatement } from "./statements.ts";
import { NO_VALUE, ValueRecorder } from "./values.ts";

/** Numbers that are never given twice in one run, whatever is undone. */
export interface Counters {
  site(identity: number): number;
  value(): number;
  readonly siteCount: number;
}

/** The variable that holds all of a module which the bundle imports. */
export function moduleVariable(module: string): string {
  return `__module_${module.replace(/\W/g, "_")}`;
}

export function modulesOf({ outline }: Version): Set<string> {
  return new Set([
    "smelt",
    ...[...outline.names.values()].flatMap(({ kind, file }) => (kind === "import" ? file : [])),
  ]);
}

/** The values that a declaration sets, by their keys in a state. */
export function valuesOf(version: Version, declaration: Declaration): [string, Value][] {
  const slot = version.slotOf(declaration.name);
  if (declaration.kind === "variable") return [[slot, declaration.value ?? NO_VALUE]];
  return declaration.kind === "class"
    ? declaration.class.statics.map(({ key, value }) => [slot + version.wording.key(key), value ?? NO_VALUE])
    : [];
}

/** The code that a cart starts with when it is to be edited while it runs. */
export function instrument(version: Version, trace: Trace, counters: Counters): { script: Script; state: LiveState } {
  const { outline } = version;
  const reach = new Reach(version, trace);
  const recorder = new ValueRecorder(version, reach, () => counters.value());
  const [sites, statements, changes]: [Site[], RanStatement[], Change[]] = [[], [], []];
  const [declared, values] = [new Map<string, Declared>(), new Map<string, RanValue>()];
  const record = (value: Value, name?: string): RanValue => {
    const recorded = recorder.record(value);
    changes.push(...recorded.changes);
    // A function takes its name from the variable that it is given to, but not through a call.
    if (name && value.kind === "function")
      changes.push({ start: value.start, end: value.end, before: `({ ${name}: `, after: ` }).${name}` });
    return recorded.ran;
  };
  for (const step of outline.steps) {
    if (step.kind === "statement") {
      statements.push({
        ...describeStatement(version, step, reach.basis),
        value: step.assigns && record(step.assigns),
      });
      continue;
    }
    declared.set(version.slotOf(step.name), { version, declaration: step });
    for (const [key, value] of valuesOf(version, step))
      values.set(key, record(value, step.kind === "variable" ? step.name : undefined));
    if (step.kind === "class")
      changes.push({ start: step.statementEnd - 1, end: step.statementEnd, after: ` __live.addClass(${step.name});` });
  }
  for (const statement of outline.awaits) changes.unshift({ ...statement, after: " __live.awaitPassed();" });
  const emitter = new Emitter(version, {
    addSite(site) {
      const id = counters.site(site.identity);
      sites.push({ ...site, id });
      return id;
    },
  });
  const body = emitter.copy(new Script(), { start: 0, end: outline.program.code.length }, changes);
  const script = new Script().write('import { __live } from "smelt"; ');
  for (const module of modulesOf(version))
    script.write(`import * as ${moduleVariable(module)} from ${JSON.stringify(module)}; `);
  script.write(`const __hooks = __live.start(${counters.siteCount}, (__code) => eval(__code));`);
  for (const { name, sourceName, kind } of outline.names.values())
    if (kind === "private") script.write(` const ${version.slotOf(name)} = __live.privateName("${sourceName}");`);
  return {
    script: script.write("\n").append(body),
    state: { version, basis: reach.basis, sites, declared, values, statements },
  };
}
