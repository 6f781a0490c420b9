import type { Span } from "../../syntax/span.ts";
import type { Version } from "../match/version.ts";
import type { CartFunction } from "../outline/types.ts";
import type { Trace } from "../sites.ts";
import type { Basis, Reach } from "./reach.ts";
import type { Findings } from "./state.ts";

/** Judges start-up code that depends on something which has been edited since, and that will not be run again. */
export class StartUp {
  constructor(
    private readonly version: Version,
    private readonly before: Version,
    private readonly reach: Reach,
    private readonly trace: Trace,
    /** Of the version before this edit. */
    private readonly previous: Basis,
    private readonly findings: Findings,
  ) {}

  leave(changes: readonly (string | CartFunction)[]): void {
    const { version, findings } = this;
    for (const thing of changes) {
      if (typeof thing !== "string") {
        if (this.trace.ranOnlyAtStart(version.identityOf(thing)))
          findings.addReason(
            `${version.labelOf(thing)} has run only at start-up`,
            this.isEditedNow(version.identityOf(thing)),
          );
        continue;
      }
      const [name, slot] = [version.outline.names.get(thing)?.sourceName ?? thing, version.slotOf(thing)];
      if (!this.isObject(thing) && !this.reach.isReadInPlay(thing))
        findings.addReason(`${name} has been used only at start-up`, this.isEditedNow(slot));
      else if (this.isEditedNow(slot) && !this.holdsPlay(thing)) findings.usedAtStart.add(name);
    }
  }

  /** Whether this edit brings the code, rather than an earlier one. */
  isNewCode(shape: string): boolean {
    return !this.before.shapeOf({ start: 0, end: this.before.outline.program.code.length }).includes(shape);
  }

  private isEditedNow(thing: string | number): boolean {
    return this.previous.get(thing) !== this.reach.basis.get(thing);
  }

  /** Whether it is changed in place, so that what was made from it sees the edit too. */
  isObject(name: string): boolean {
    const declaration = this.version.outline.declarations.get(name);
    return declaration?.kind === "class" || (declaration?.kind === "variable" && declaration.value?.kind === "object");
  }

  /** A statement's first line, to name it in a message. */
  quote(shape: string): string {
    const text = this.version
      .readable(shape)
      .replace(/\u0192\d+/g, "\u2026")
      .replace(/;$/, "")
      .replace(/,(?=\S)/g, ", ");
    return `\`${text.length > 48 ? `${text.slice(0, 47)}\u2026` : text}\``;
  }

  /** Whether a statement that cannot be run again has called a method of this variable, and so may have set it up. */
  hasSetUp(name: string): boolean {
    const { steps, receivers } = this.version.outline;
    const isIn = (step: Span, call: Span): boolean =>
      step.start <= call.start &&
      call.end <= step.end &&
      !this.version.outline.functions.some(
        (each) =>
          each.start <= call.start && call.end <= each.end && !this.trace.ranOnlyAtStart(this.version.identityOf(each)),
      );
    return receivers.some(
      (call) =>
        call.name === name &&
        steps.some((step) => step.kind === "statement" && step.effect === "lasting" && isIn(step, call)),
    );
  }

  /** Start-up code that mentions a game's state has not, as a rule, been worked out from it. */
  private holdsPlay(name: string): boolean {
    const declaration = this.version.outline.declarations.get(name);
    return (
      !!this.version.outline.names.get(name)?.isReassigned ||
      (declaration?.kind === "variable" && this.reach.inputsOf(declaration) === undefined)
    );
  }
}
