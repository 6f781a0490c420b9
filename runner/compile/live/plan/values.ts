// Top-level values. An edited one is made again, from the computed parts that it already has, and merged into the live one.
import { JSON_FIELD } from "../../../../sdk/protocol/language.ts";
import { alignRows } from "../../../../sdk/protocol/row-alignment.ts";
import { contains, type Span, within } from "../../syntax/span.ts";
import type { Change, Emitter } from "../emitter.ts";
import { rowOf } from "../match/identities.ts";
import type { Version } from "../match/version.ts";
import type { CartFunction, Part, Value } from "../outline/types.ts";
import { Script } from "../script.ts";
import type { Reach } from "./reach.ts";
import type { StartUp } from "./start-up.ts";
import type { Findings, RanPart, RanValue } from "./state.ts";

/** Where a value lives. */
export interface Target {
  /** Code that can be read and assigned to. */
  readonly code: string;
  /** For messages. */
  readonly label: string;
  /** Its name in the bundle, for a variable. */
  readonly name?: string;
  /** What `this` means in it, for a static field. */
  readonly self?: string;
}

type Described = Omit<RanPart, "id" | "basis">;

export const NO_VALUE: Value = { start: 0, end: 0, parts: [], rows: [], kind: "other" };

/** A hook cannot bring new parameters to a function, nor new code to a generator that is under way. */
export function unhookable(version: Version, each: CartFunction): string {
  return each.isAsync || each.isGenerator || !each.isPortable ? version.wording.text(each) : version.headOf(each);
}

/** Numbers values and their parts, and has the sandbox keep them as they are made. */
export class ValueRecorder {
  constructor(
    protected readonly version: Version,
    protected readonly reach: Reach,
    protected readonly nextId: () => number,
  ) {}

  record(value: Value): { ran: RanValue; changes: Change[] } {
    const id = this.nextId();
    const parts = value.parts.map((part) => ({ ...this.describe(part), id: this.nextId(), basis: this.reach.basis }));
    const ran = { id, shape: this.shapeOf(value), parts };
    if (value === NO_VALUE) return { ran, changes: [] };
    const { start, end } = value;
    const whole = { start, end, before: `__live.begin(${id}, (`, after: "))" };
    const kept = value.parts.map((part, at) => ({
      start: part.start,
      end: part.end,
      before: `__live.keep(${parts[at].id}, (`,
      after: "))",
    }));
    return { ran, changes: [whole, ...kept, ...this.rowChanges(value, id, false)] };
  }

  protected shapeOf(value: Span): string {
    return this.version.shapeOf(value, (each) => unhookable(this.version, each));
  }

  protected describe(part: Part): Described {
    const shape = this.version.shapeOf(part);
    return { path: part.path, shape, row: rowOf(this.version.wording, shape, part.setting) };
  }

  protected rowChanges({ rows }: Value, id: number, stays: boolean): Change[] {
    return rows.map((row) => ({
      ...row,
      before: `__live.row(${JSON.stringify(`${id} ${this.version.wording.text(row)}`)}, `,
      after: `, ${stays})`,
    }));
  }
}

/** Parts pair up by their keys and rows, and then, for a key that was renamed, by their code. */
function matchParts(olds: readonly RanPart[], news: readonly Described[]): (RanPart | undefined)[] {
  const sources: (RanPart | undefined)[] = news.map(() => undefined);
  for (const path of new Set(news.map((each) => each.path))) {
    const group = olds.filter((old) => old.path === path);
    const places = [...news.keys()].filter((at) => news[at].path === path);
    const isOnlyOne = group.length === 1 && places.length === 1 && group[0].row.name === news[places[0]].row.name;
    const found =
      isOnlyOne || (group.length === 1 && places.length === 1 && path === "")
        ? [0]
        : alignRows(
            group.map(({ row }) => row),
            places.map((at) => news[at].row),
          ).sources;
    for (const [nth, from] of found.entries()) if (from !== undefined) sources[places[nth]] = group[from];
  }
  for (const [at, next] of news.entries())
    sources[at] ??= olds.find(
      (old) => old.shape === next.shape && !sources.includes(old) && !news.some(({ path }) => path === old.path),
    );
  return sources;
}

export interface ValueTools {
  readonly emitter: Emitter;
  readonly startUp: StartUp;
  readonly findings: Findings;
  /** The number of a variable's value. */
  idOf(name: string): number | undefined;
  /** Changed files that the code names just once. A part that names one takes it out, as it reads the file again. */
  readonly namedFiles: Set<string>;
}

const MAX_GONE_PARTS = 32;

export class ValuePlanner extends ValueRecorder {
  constructor(
    version: Version,
    reach: Reach,
    nextId: () => number,
    private readonly tools: ValueTools,
  ) {
    super(version, reach, nextId);
  }

  introduce(script: Script, target: Target, value: Value): RanValue {
    const { ran, changes } = this.record(value);
    this.emit(script.write(`${target.code} = `), target, value, changes).write(";\n");
    return ran;
  }

  update(script: Script, target: Target, value: Value, old: RanValue): RanValue {
    const shape = this.shapeOf(value);
    const isEdited = shape !== old.shape;
    const described = value.parts.map((part) => this.describe(part));
    const sources = matchParts(old.parts, described);
    const plans = value.parts.map((part, at) => this.planPart(target, part, described[at], sources[at]));
    const gone = old.parts.filter((each) => !sources.includes(each)).slice(0, MAX_GONE_PARTS);
    const ran = {
      id: old.id,
      shape,
      parts: [
        ...plans.map((plan) => plan.ran),
        ...gone.map((each) => ({ ...each, row: { ...each.row, isGone: true } })),
      ],
    };
    if (!isEdited && plans.every(({ change }) => change.instead !== undefined)) return ran;
    const kept = plans.filter(({ change }) => change.instead !== undefined).map(({ change }) => change);
    const rows = this.rowChanges(value, old.id, !isEdited).filter((row) => !kept.some((each) => contains(each, row)));
    script.write(`${target.code} = __live.update(${old.id}, ${target.code}, `);
    this.emit(script, target, value, [...plans.map(({ change }) => change), ...rows]).write(
      `, ${JSON.stringify(target.label)}, ${isEdited});\n`,
    );
    if (isEdited) this.tools.findings.changed.add(target.label);
    return ran;
  }

  private emit(script: Script, { self, name }: Target, value: Value, changes: readonly Change[]): Script {
    if (value === NO_VALUE) return script.write("undefined");
    // An enum is built on what its variable holds, which at start-up is nothing.
    const { mentions, functions } = this.version.outline;
    const own = within(mentions, value).filter(
      (each) =>
        each.name === name &&
        each.scopeStart < 0 &&
        !functions.some((other) => contains(other, each)) &&
        !changes.some((other) => other.instead !== undefined && contains(other, each)),
    );
    const code = this.tools.emitter.copy(new Script(), value, [
      ...changes,
      ...own.map(({ start, end }) => ({ start, end, instead: "undefined" })),
    ]);
    return self
      ? script.write("(function () { return (").append(code).write(`); }).call(${self})`)
      : script.write("(").append(code).write(")");
  }

  private planPart(
    target: Target,
    part: Part,
    described: Described,
    old: RanPart | undefined,
  ): { ran: RanPart; change: Change } {
    const { startUp, findings, namedFiles } = this.tools;
    const { start, end } = part;
    const ran = { ...described, id: old?.id ?? this.nextId(), basis: this.reach.basis };
    const compute = { start, end, before: `__live.keep(${ran.id}, (`, after: "))" };
    if (!old) return { ran, change: compute };
    const keep = { start, end, instead: `__live.kept(${old.id})` };
    const files = [...namedFiles].filter((path) => described.shape.includes(JSON.stringify(path)));
    const isEdited = old.shape !== described.shape;
    const changes = this.reach.changesUnder(part, old.basis);
    if (!isEdited && files.length === 0 && changes.length === 0) return { ran, change: keep };
    const inputs =
      part.path === "" && target.name && startUp.hasSetUp(target.name) ? undefined : this.reach.inputsOf(part);
    const label = target.label + part.path.replace(/\.\.\.$|\[\]$/, "");
    if (!inputs) {
      if (isEdited)
        findings.addReason(
          `${label} was made at start-up, and making it again would change the game`,
          startUp.isNewCode(described.shape),
        );
      else startUp.leave(changes);
      return { ran: { ...old, path: ran.path, row: isEdited ? old.row : ran.row }, change: keep };
    }
    for (const path of files) namedFiles.delete(path);
    const checks = inputs.flatMap(({ name, path }) => {
      const id = name === target.name ? undefined : this.tools.idOf(name);
      return id === undefined ? [] : `[${id}, ${this.version.slotOf(name)}, ${JSON.stringify(path)}]`;
    });
    // A field of a JSON file is only another name for a part of it.
    if (checks.length === 0 || described.shape.startsWith(`${JSON_FIELD}(`)) return { ran, change: compute };
    const test = `__live.mayRecompute(${old.id}, [${[...new Set(checks)].join(", ")}], ${isEdited}, ${JSON.stringify(label)})`;
    return {
      ran,
      change: { start, end, before: `(${test} ? ${compute.before}`, after: `${compute.after} : ${keep.instead})` },
    };
  }
}
