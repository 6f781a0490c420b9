// The inspector's tree of values. Only what is open is followed, so cycles and long arrays cost nothing.
import { ConsoleError } from "../../../base/errors.ts";
import { parseExpression } from "../../../compile/debug/expression.ts";
import { HeapObject, type Member, UNSET, type Value } from "../../../engine/debug/values.ts";
import type { Row, RowsRequest, ValuePath, ValueRow } from "../types.ts";
import { describe, headOf, IN_BRIEF, IN_FULL, labelOf, typeOf } from "./describe.ts";
import { type ConsoleAccess, evaluate, evaluateGetter, find } from "./evaluate.ts";
import type { Scope } from "./scope.ts";

/** What a row is of. */
type Subject = Pick<ValueRow, "id" | "path" | "expression" | "depth" | "label" | "isStored" | "isWatch">;

export const NO_ROWS: RowsRequest = { watches: [], open: {}, starts: {}, filter: "" };
const PAGE = 50;
const MAX_ROWS = 2000;
const MAX_MATCHES = 100;
const MAX_SEARCHED = 100_000;
const EXACTLY = { ...IN_BRIEF, rounds: false };

function expressionOf(owner: string, { key, entryKey }: Member, label: string): string {
  const start = /^[\w$.#[\]"()]+$/.test(owner) ? owner : `(${owner})`;
  if (key.startsWith("@")) return `[...${start}.values()][${key.slice(1)}]`;
  if (entryKey) return `${start}.get(${label})`;
  if (/^(\.|#)[A-Za-z_$][\w$]*$/.test(key)) return `${start}.${label}`;
  return `${start}[${/^\d+$/.test(label) ? label : JSON.stringify(label)}]`;
}

class RowMaker {
  readonly rows: Row[] = [];

  /** @param access Without it, the game is running, and getters are left alone. */
  constructor(
    private readonly scope: Scope,
    private readonly request: RowsRequest,
    private readonly access: ConsoleAccess | undefined,
  ) {}

  addRoot(text: string, isWatch: boolean, startsOpen: boolean): void {
    const path: ValuePath = [text];
    const subject = {
      id: JSON.stringify([isWatch, text]),
      path,
      expression: text,
      depth: 0,
      label: text,
      isStored: false,
      isWatch,
    };
    try {
      const expression = parseExpression(text);
      const found = expression.path && find(this.scope, expression.path);
      const add = (value: Value): void => this.add({ ...subject, isStored: !!found }, value, startsOpen);
      const answer = found
        ? { value: add(this.scope.tracer.values.read(found.cell)) }
        : evaluate(this.scope, expression, this.access ?? { isAllowed: false }, add);
      if ("error" in answer) this.addText(subject, answer.error, "error");
    } catch (error) {
      if (!(error instanceof ConsoleError)) throw error;
      this.addText(subject, error.message, "error");
    }
  }

  /** Adds the values whose name or text holds the filter, however deep they lie, nearest first. */
  addMatches(names: readonly string[]): void {
    const { values } = this.scope.tracer;
    const filter = this.request.filter.trim().toLowerCase();
    const queue = names.flatMap((name): [Subject, Value][] => {
      const found = find(this.scope, [name]);
      const subject = {
        id: JSON.stringify([false, name]),
        path: [name],
        expression: name,
        depth: 0,
        label: name,
        isStored: true,
        isWatch: false,
      };
      return found ? [[subject, values.read(found.cell)]] : [];
    });
    const seen = new Set<number>();
    let [matches, searched] = [0, 0];
    for (const [subject, value] of queue) {
      const text = value instanceof HeapObject ? values.classNameOf(value.address) : describe(values, value, EXACTLY);
      const named = filter.includes(".") ? subject.expression : subject.label;
      if (`${named}\n${text}`.toLowerCase().includes(filter)) {
        if (++matches > MAX_MATCHES) break;
        this.add({ ...subject, id: `?${subject.id}`, depth: 0, label: subject.expression }, value, false);
      }
      if (!(value instanceof HeapObject) || seen.has(value.address)) continue;
      seen.add(value.address);
      const members = values.members(value.address);
      for (let index = 0; index < members.length && ++searched <= MAX_SEARCHED; index++) {
        const member = members.at(index);
        if (member.cell) queue.push([this.subjectOf(subject, member), values.read(member.cell)]);
      }
    }
    const cut =
      matches > MAX_MATCHES
        ? `Only the first ${MAX_MATCHES} are shown`
        : searched > MAX_SEARCHED
          ? `Only the nearest ${MAX_SEARCHED} values were searched`
          : "";
    if (cut || matches === 0) this.rows.push({ kind: "heading", id: "matches", text: cut || "Nothing matches" });
  }

  private subjectOf(owner: Subject, member: Member): Subject {
    const label = labelOf(this.scope.tracer.values, member);
    return {
      id: owner.id + JSON.stringify(member.key),
      path: [...owner.path, member.key],
      expression: expressionOf(owner.expression, member, label),
      depth: owner.depth + 1,
      label,
      isStored: owner.isStored && member.cell !== undefined,
      isWatch: false,
    };
  }

  private addText(subject: Subject, text: string, type: string, isOpen?: boolean): void {
    this.rows.push({ kind: "value", ...subject, text, type, isOpen });
  }

  private add(subject: Subject, value: Value, startsOpen: boolean): void {
    const { values } = this.scope.tracer;
    const type = value === UNSET ? "undefined" : typeOf(values, value);
    if (!(value instanceof HeapObject)) {
      this.addText(subject, describe(values, value, { ...IN_FULL, textLength: 1000 }), type);
      return;
    }
    const members = values.members(value.address);
    const getters = type === "object" ? values.inheritedGetters(value.address) : [];
    const total = members.length + getters.length;
    const isOpen = total > 0 ? (this.request.open[subject.id] ?? startsOpen) && this.rows.length < MAX_ROWS : undefined;
    this.addText(subject, isOpen ? headOf(values, value) : describe(values, value, IN_BRIEF), type, isOpen);
    if (!isOpen) return;
    const start = total > PAGE ? Math.max(0, Math.min(this.request.starts[subject.id] ?? 0, total - 1)) : 0;
    const end = Math.min(start + PAGE, total);
    if (total > PAGE)
      this.rows.push({
        kind: "pages",
        id: `${subject.id}…`,
        of: subject.id,
        depth: subject.depth + 1,
        start,
        end,
        total,
      });
    for (let index = start; index < end; index++) {
      const member = index < members.length ? members.at(index) : { key: getters[index - members.length] };
      const inner = this.subjectOf(subject, member);
      if (member.cell) this.add(inner, values.read(member.cell), false);
      // One evaluation cannot be undone inside another.
      else this.addGetter(inner, value, subject.isStored);
    }
  }

  private addGetter(subject: Subject, object: HeapObject, mayRun: boolean): void {
    const { tracer } = this.scope;
    const { values } = tracer;
    if (!this.access || !mayRun) {
      this.addText(subject, "(getter)", "undefined");
      return;
    }
    const answer = evaluateGetter(tracer, object, subject.label, this.access, (value) => [
      describe(values, value, EXACTLY),
      typeOf(values, value),
    ]);
    const [text, type] = "error" in answer ? [answer.error, "error"] : answer.value;
    this.addText(subject, text, type);
  }
}

export function rowsOf(scope: Scope, request: RowsRequest, access: ConsoleAccess | undefined): Row[] {
  const { values } = scope.tracer;
  const maker = new RowMaker(scope, request, access);
  const isFunction = (name: string): boolean => {
    const found = find(scope, [name]);
    return found !== undefined && typeOf(values, values.read(found.cell)) === "function";
  };
  const groups = scope.groups().map(({ title, names }) => ({
    title,
    names: title === "File" ? names.filter((name) => !isFunction(name)) : names,
  }));
  const addHeading = (text: string): void => void maker.rows.push({ kind: "heading", id: text, text });
  if (request.watches.length > 0) addHeading("Watches");
  for (const text of request.watches) maker.addRoot(text, true, false);
  if (request.filter.trim() !== "") {
    if (request.watches.length > 0) addHeading("Matches");
    maker.addMatches(groups.flatMap(({ names }) => names));
    return maker.rows;
  }
  for (const { title, names } of groups) {
    const isExports = title === "Exports";
    if (names.length > 0 && (!isExports || request.watches.length > 0)) addHeading(title);
    for (const name of names) maker.addRoot(name, false, isExports);
  }
  return maker.rows;
}

/** The row of one expression, and those of its members. Empty if it has no value. */
export function hoverRowsOf(scope: Scope, text: string, access: ConsoleAccess): Row[] {
  const maker = new RowMaker(scope, NO_ROWS, access);
  maker.addRoot(text, false, true);
  const [first] = maker.rows;
  return first?.kind === "value" && first.type !== "error" ? maker.rows : [];
}
