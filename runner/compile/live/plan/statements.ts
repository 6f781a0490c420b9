// Top-level statements. A new one is run. One that has run cannot be taken back, so most edits to it wait for a replay.
import { within } from "../../syntax/span.ts";
import type { Emitter } from "../emitter.ts";
import type { Version } from "../match/version.ts";
import type { Statement } from "../outline/types.ts";
import type { Script } from "../script.ts";
import type { Basis, Reach } from "./reach.ts";
import type { StartUp } from "./start-up.ts";
import type { Findings, RanStatement } from "./state.ts";
import type { ValuePlanner } from "./values.ts";

export function describeStatement(version: Version, statement: Statement, basis: Basis): RanStatement {
  const { head, effect } = statement;
  const named = typeof head === "string" ? head : version.shapeOf(head);
  // Names may be added to a destructuring, so its first one stands for it.
  const first = effect === "pattern" ? within(version.outline.mentions, statement).at(0) : undefined;
  return {
    shape: version.shapeOf(statement),
    head: `${effect} ${first ? version.slotOf(first.name) : named}`,
    basis,
    isLasting: effect === "lasting" || effect === "setter",
  };
}

export interface StatementTools {
  readonly emitter: Emitter;
  readonly reach: Reach;
  readonly startUp: StartUp;
  readonly values: ValuePlanner;
  readonly findings: Findings;
}

export class StatementPlanner {
  private readonly ran: RanStatement[] = [];
  private readonly described = new Map<Statement, RanStatement>();
  private readonly sources = new Map<Statement, RanStatement>();
  private readonly left: RanStatement[];
  /** Whether this edit deletes a statement, of which a new one may be another form. */
  private readonly deletes: boolean;

  constructor(
    private readonly version: Version,
    before: Version,
    olds: readonly RanStatement[],
    private readonly tools: StatementTools,
  ) {
    const statementsOf = ({ outline }: Version): Statement[] =>
      outline.steps.filter((step) => step.kind === "statement");
    for (const each of statementsOf(version))
      this.described.set(each, describeStatement(version, each, tools.reach.basis));
    this.left = [...olds];
    this.pair(({ shape }) => shape);
    this.pair(({ head }) => head);
    const lasting = this.left.filter(({ isLasting, isSkipped }) => isLasting && !isSkipped);
    const shown = new Set(lasting.length > 0 ? statementsOf(before).map((each) => before.shapeOf(each)) : []);
    this.deletes = lasting.some(({ shape }) => shown.has(shape));
    for (const { shape } of lasting) tools.findings.reasons.add(`${tools.startUp.quote(shape)} has already run`);
    this.ran.push(...lasting);
  }

  get result(): readonly RanStatement[] {
    return this.ran;
  }

  plan(script: Script, statement: Statement, isReached: boolean): void {
    const { reach, startUp, findings, values } = this.tools;
    const [old, next] = [this.sources.get(statement), this.described.get(statement)];
    if (!next) return;
    const { assigns, effect, head } = statement;
    const isEdited = old?.shape !== next.shape;
    const awaits = this.version.outline.awaits.some(
      ({ start, end }) => start <= statement.start && statement.end <= end,
    );
    const target = { code: typeof head === "string" ? "" : this.version.wording.text(head), label: "" };
    if (assigns) target.label = this.version.readable(target.code);
    const cannotRun = !isReached || awaits;
    if (!old || old.isSkipped) {
      if (cannotRun && effect === "harmless") return;
      if (cannotRun || (effect === "lasting" && (this.deletes || old))) {
        findings.reasons.add(
          `${startUp.quote(next.shape)} ${cannotRun ? "cannot be added to a module that is waiting" : "would have run at start-up"}`,
        );
        this.ran.push({ ...next, isSkipped: true });
      } else if (assigns) {
        this.ran.push({ ...next, value: values.introduce(script, target, assigns) });
        findings.changed.add(target.label);
      } else this.run(script, statement, next);
      return;
    }
    if (assigns && old.value && !cannotRun) {
      this.ran.push({ ...next, value: values.update(script, target, assigns, old.value) });
      return;
    }
    const changes = isEdited || !isReached ? [] : reach.changesUnder(statement, old.basis);
    if (!isEdited && (changes.length === 0 || effect === "harmless" || effect === "namespace")) this.ran.push(next);
    else if (!cannotRun && this.mayRunAgain(statement)) this.run(script, statement, next, isEdited);
    else {
      if (isEdited)
        findings.addReason(
          `${startUp.quote(old.shape)} has already ${isReached ? "run" : "been compiled"}`,
          startUp.isNewCode(next.shape),
        );
      else startUp.leave(changes);
      this.ran.push(old);
    }
  }

  private mayRunAgain(statement: Statement): boolean {
    const { mentions, names } = this.version.outline;
    if (statement.effect !== "pattern") return statement.effect !== "lasting";
    const inputs = this.tools.reach.inputsOf(statement);
    return (
      inputs !== undefined &&
      within(mentions, statement).every(({ name, scopeStart }) => scopeStart >= 0 || !names.get(name)?.isReassigned)
    );
  }

  private run(script: Script, statement: Statement, ran: RanStatement, isEdited = true): void {
    const { emitter, findings, startUp } = this.tools;
    if (statement.arguments) emitter.copy(script.write("__live.addGetters("), statement.arguments).write(");\n");
    else if (statement.effect === "pattern" || !/[;}]$/.test(ran.shape))
      emitter.copy(script.write("("), statement).write(");\n");
    else emitter.copy(script, statement).write(";\n");
    if (isEdited && !statement.arguments) findings.changed.add(startUp.quote(ran.shape));
    this.ran.push(ran);
  }

  private pair(keyOf: (statement: RanStatement) => string): void {
    for (const [statement, described] of this.described) {
      const at = this.sources.has(statement) ? -1 : this.left.findIndex((old) => keyOf(old) === keyOf(described));
      if (at >= 0) this.sources.set(statement, this.left.splice(at, 1)[0]);
    }
  }
}
