// Works out what living objects need, when the fields of the class or the literal that made them have changed.
import { alignRows, type Row } from "../../../../sdk/protocol/row-alignment.ts";
import { contains, type Span, within } from "../../syntax/span.ts";
import type { Emitter } from "../emitter.ts";
import { findRenames, placesOf } from "../match/renames.ts";
import type { Version } from "../match/version.ts";
import type { CartFunction, Literal } from "../outline/types.ts";
import { Script } from "../script.ts";
import type { Trace } from "../sites.ts";
import { fieldsOfLiteral, type MadeField, type MadeFields } from "./makers.ts";
import type { Basis, Reach } from "./reach.ts";
import type { StartUp } from "./start-up.ts";
import type { Findings } from "./state.ts";
import { unhookable } from "./values.ts";

/** A version, with what it takes to judge and copy its code. */
export interface Side {
  readonly version: Version;
  readonly reach: Reach;
  readonly emitter: Emitter;
}

export interface FieldTools {
  readonly after: Side;
  /** Of the version before this edit. */
  readonly basis: Basis;
  readonly startUp: StartUp;
  readonly findings: Findings;
  readonly trace: Trace;
}

export interface Maker {
  /** For messages. */
  readonly label: string;
  /** Code that lists the living objects. */
  readonly objects: string;
  readonly isClass: boolean;
  readonly before: Side;
  readonly olds: MadeFields;
  readonly news: MadeFields;
}

/** A literal with this many keys also owns the objects that have more. */
const MANY_KEYS = 4;

function shapeOf({ version }: Side, field: MadeField): string {
  if (!field.start) return "undefined";
  const passed = version.localsIn(field.start).flatMap((name) => field.arguments.get(name)?.passed ?? []);
  return [field.start, ...passed].map((span) => version.shapeOf(span, (each) => unhookable(version, each))).join();
}

/** For each new field, the key of the old one that it continues. */
export function matchFields(before: Side, olds: MadeFields, after: Side, news: MadeFields): Map<string, string> {
  const candidates = (side: Side, own: MadeFields, others: MadeFields) => {
    const places = placesOf([...own.keys()], (key) => others.has(key));
    const contentOf = (field: MadeField): string => shapeOf(side, field).replace(`\u00b7${field.word}`, "\u00b7");
    return [...own.values()].flatMap((field) =>
      others.has(field.keyCode)
        ? []
        : { key: field.keyCode, word: field.word, content: contentOf(field), place: places.get(field.keyCode) ?? "" },
    );
  };
  const renames = findRenames(
    candidates(before, olds, news),
    candidates(after, news, olds),
    before.version.outline.program.code,
    after.version.outline.program.code,
  );
  const kept = [...news.keys()].filter((key) => olds.has(key)).map((key): [string, string] => [key, key]);
  return new Map([...kept, ...[...renames].map(([next, old]): [string, string] => [next.key, old.key])]);
}

export class FieldPlanner {
  /** Runs before anything has changed. */
  readonly early = new Script();
  /** Runs once the classes and values are new. */
  readonly late = new Script();
  private count = 0;

  constructor(private readonly tools: FieldTools) {}

  plan({ label, objects, isClass, before, olds, news }: Maker): void {
    const { after, findings } = this.tools;
    const sources = matchFields(before, olds, after, news);
    const continued = new Set(sources.values());
    const list = `__fields${this.count++}`;
    const [reads, moves, late] = [new Script(), new Script(), new Script()];
    const call = (script: Script, method: string, key: string): Script => script.write(`${list}.${method}(${key}[0]`);
    const cannot = (text: string, needsReplay: boolean): Script =>
      late.write(`${list}.cannot(${JSON.stringify(text)}, ${needsReplay});\n`);
    const oldStartOf = (field: MadeField): Script | undefined =>
      field.start && !before.reach.inputsOf(field.start)
        ? undefined
        : this.initialiser(before, field, isClass, (key) => olds.has(key));
    const isEdited = (field: MadeField, old: MadeField | undefined): boolean =>
      !old || shapeOf(before, old) !== shapeOf(after, field);
    const hasEdits = [...news.values()].some((field) => isEdited(field, olds.get(sources.get(field.keyCode) ?? "")));

    for (const old of olds.values()) {
      if (continued.has(old.keyCode)) continue;
      const start = oldStartOf(old);
      if (start && !old.makesObject) call(reads, "read", old.keyCode).write(", ").append(start).write(");\n");
      call(moves, "remove", old.keyCode).write(");\n");
      findings.changed.add(`${label}.${old.word}`);
    }
    for (const field of news.values()) {
      const { keyCode, word } = field;
      const old = olds.get(sources.get(keyCode) ?? "");
      const name = `${label}.${word}`;
      const isRenamed = old !== undefined && old.keyCode !== keyCode;
      if (isRenamed) call(moves, "rename", old.keyCode).write(`, ${keyCode}[0]);\n`);
      const edited = isEdited(field, old);
      if (edited || isRenamed) findings.changed.add(name);
      const causes = edited || !field.start ? [] : this.causesOf(field, hasEdits);
      if (!edited && causes.length === 0) continue;
      const start = this.initialiser(after, field, isClass, (key) => sources.has(key));
      if (!old) {
        if (start) call(late, "add", keyCode).write(", ").append(start).write(");\n");
        if (!start || field.isSetUp)
          cannot(`what the objects that are alive should have as ${name} is not known`, true);
        continue;
      }
      const oldStart =
        field.isSetUp || (field.start && !after.reach.inputsOf(field.start)) ? undefined : oldStartOf(old);
      if (start && oldStart) {
        call(reads, "read", keyCode).write(", ").append(oldStart).write(");\n");
        const isFixed =
          (after.version.outline.assignments.get(word) ?? 0) <= Number(field.isAssigned) &&
          after.version.localsIn(field.start).length === 0;
        call(late, "change", keyCode)
          .write(", ")
          .append(start)
          .write(`, ${JSON.stringify({ isEdited: edited, makes: old.makesObject && field.makesObject, isFixed })});\n`);
      } else if (isClass && field.makesObject && this.isNew(field) && (edited || causes.includes("constant")))
        cannot(`the living ${name} was made by the old code`, true);
      else if (edited && isClass && !isRenamed) cannot(`Only new objects get the new ${name}.`, false);
    }
    const isInOrder = [...news.keys()].every(
      (key, at) => key === [...olds.keys()][at] || (at >= olds.size && !isClass),
    );
    if (!isInOrder && late.text + moves.text !== "")
      late.write(`${list}.order([${[...news.keys()].map((key) => `${key}[0]`).join(", ")}]);\n`);
    if (late.text + moves.text === "") return;
    this.early.write(`const ${list} = new __live.FieldChanges(${objects});\n`).append(reads).append(moves);
    this.late.append(late);
  }

  /** The literals of every function that has run. */
  planLiterals(before: Side): void {
    const { after, trace, findings } = this.tools;
    const [olds, news] = [before, after].map(({ version }) => literalsByFunction(version));
    for (const [identity, nexts] of news) {
      const [formers, maker] = [olds.get(identity), after.version.byIdentity.get(identity)];
      if (!formers || !maker || !trace.hasRun(identity)) continue;
      const rowOf = ({ fields }: Literal): Row => ({
        exact: fields.map(({ word }) => word).join(),
        parts: fields.map(({ word }) => word),
      });
      for (const [at, from] of alignRows(formers.map(rowOf), nexts.map(rowOf)).sources.entries()) {
        if (from === undefined) continue;
        const [old, next] = [formers[from], nexts[at]];
        const keys = old.fields.map(({ word }) => word);
        const objects = `__live.objectsWith(${JSON.stringify(keys)}, ${old.hasSpread || keys.length >= MANY_KEYS})`;
        const label = `${after.version.labelOf(maker)}()`;
        if (old.isDistinct)
          this.plan({
            label,
            objects,
            isClass: false,
            before,
            olds: fieldsOfLiteral(before.version, old.fields),
            news: fieldsOfLiteral(after.version, next.fields),
          });
        else
          for (const { word } of next.fields) {
            if (keys.includes(word)) continue;
            findings.changed.add(`${label}.${word}`);
            this.late.write(
              `new __live.FieldChanges(${objects}.filter((each) => !("${word}" in each))).cannot("objects made earlier have no ${word}, and cannot be told from others", true);\n`,
            );
          }
      }
    }
  }

  private isNew({ start }: MadeField): boolean {
    return (
      start !== undefined &&
      /^(\/\*.*?\*\/ )?new /.test(this.tools.after.version.outline.program.code.slice(start.start, start.end))
    );
  }

  /** Why a start value that was not edited may be another now. */
  private causesOf(field: MadeField, hasEdits: boolean): ("constant" | "other")[] {
    const { after, basis, startUp } = this.tools;
    const { version, reach } = after;
    const start = field.start ?? field.whole;
    const spans = [start, ...version.localsIn(start).flatMap((name) => field.arguments.get(name)?.passed ?? [])];
    const runs = (each: CartFunction): boolean =>
      each.isArgument || each.isConstructor || (each.home === "named" && each.label.length === 1);
    const changes = spans.flatMap((span) => reach.changesUnder(span, basis, runs));
    const causes = changes.map((thing) =>
      typeof thing === "string" && !startUp.isObject(thing) ? "constant" : "other",
    );
    // `type.hp` follows an edit to the row, and `this.maxHp` one to that field.
    const code = version.shapeOf(start);
    const readsObject = /(\u00b7[\w$]+|\bthis)[.[]/.test(code) && !field.makesObject;
    return readsObject && (hasEdits || reach.hasChangedValues(basis)) ? [...causes, "other"] : causes;
  }

  /** A function that gives a field's start value for the object that is its `this`, if that can be known. */
  private initialiser(
    { version, emitter }: Side,
    field: MadeField,
    isClass: boolean,
    exists: (key: string) => boolean,
  ): Script | undefined {
    const { start } = field;
    if (!start) return new Script().write("function () {}");
    const code = version.shapeOf(start);
    const functions = within(version.outline.functions, start);
    if (
      /\b(super|arguments|new\.target|yield|await)\b/.test(code) ||
      (!isClass && /\bthis\b/.test(version.wording.text(start))) ||
      functions.some(({ isPortable }) => !isPortable)
    )
      return undefined;
    const script = new Script().write("function () { ");
    for (const name of version.localsIn(start)) {
      const argument = field.arguments.get(name);
      const stored = argument?.storedIn.find(exists);
      const given: Span | undefined = argument?.passed ?? (stored ? undefined : argument?.fallback);
      if (given ? version.localsIn(given).length > 0 : !stored) return undefined;
      script.write(`let ${emitter.local(name)} = `);
      (given ? emitter.copy(script, given) : script.write(`this${stored}`)).write("; ");
    }
    return emitter.copy(script.write("return ("), start).write("); }");
  }
}

function literalsByFunction(version: Version): Map<number, Literal[]> {
  const found = new Map<number, Literal[]>();
  for (const literal of version.outline.literals) {
    const maker = version.outline.functions.findLast((each) => contains(each, literal));
    const identity = maker ? version.identityOf(maker) : -1;
    found.set(identity, [...(found.get(identity) ?? []), literal]);
  }
  return found;
}
