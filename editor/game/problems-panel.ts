import { type Problem as CompileProblem, type Fault, type Player, placeOf } from "../../runner/player/index.ts";
import { el, fill } from "../../runner/web/dom.ts";
import { Signal } from "../../runner/web/signal.ts";
import { monaco } from "../code/monaco.ts";
import type { TextModels } from "../code/text-models.ts";
import type { Documents } from "../files/documents.ts";
import { icon } from "../ui/icons.ts";
import type { Panel } from "../ui/panel-group.ts";

type Problem = Omit<CompileProblem, "sourceLine" | "caret">;

/** Marks what the player reports, as against what Monaco's own checkers do. */
const OWNER = "player";
const MAX_ROWS = 200;

/** Compile errors, type errors and the game's fault: marked in the code, and listed. */
export class ProblemsPanel implements Panel {
  readonly title = "Problems";
  readonly badge = el("span", { className: "badge danger" });
  readonly element = el("div", { className: "panel problems" });
  /** With the paths of the files that have problems. */
  readonly changed = new Signal<readonly string[]>();
  private compileErrors: readonly Problem[] = [];
  private fault: Fault | undefined;
  /** Monaco reports unchanged markers after every edit, and new rows would lose a click or the focus. */
  private shownAsJson = "";
  private unmarkFaultLine = (): void => {};

  constructor(
    player: Player,
    private readonly models: TextModels,
    private readonly documents: Documents,
  ) {
    player.on("problems", (problems) => this.report(problems, this.fault));
    player.on("fault", (fault) => this.report(this.compileErrors, fault));
    player.on("status", (status) => status !== "faulted" && this.fault && this.report(this.compileErrors, undefined));
    monaco.editor.onDidChangeMarkers(() => this.render());
    models.checker.busy.listen((isBusy) => {
      this.element.ariaBusy = `${isBusy}`;
    });
    this.render();
  }

  private report(compileErrors: readonly Problem[], fault: Fault | undefined): void {
    [this.compileErrors, this.fault] = [compileErrors, fault];
    const thrown = fault?.stack[0] && { ...fault.stack[0], message: fault.message };
    const all = thrown ? [thrown, ...compileErrors] : compileErrors;
    monaco.editor.removeAllMarkers(OWNER);
    for (const file of new Set(all.map((problem) => problem.file))) {
      const model = this.models.get(file);
      const markers = all.filter((problem) => problem.file === file && problem.line > 0);
      if (model)
        monaco.editor.setModelMarkers(
          model,
          OWNER,
          markers.map((problem) => toMarker(model, problem)),
        );
    }
    this.markFaultLine(thrown);
    this.render();
  }

  private markFaultLine(thrown: Problem | undefined): void {
    this.unmarkFaultLine();
    const model = thrown && this.models.get(thrown.file);
    if (!model) return;
    const after = { content: `   ${thrown.message.split("\n")[0].slice(0, 200)}`, inlineClassName: "fault-message" };
    const line = Math.min(thrown.line, model.getLineCount());
    const range = new monaco.Range(line, 1, line, model.getLineMaxColumn(line));
    const ids = model.deltaDecorations([], [{ range, options: { isWholeLine: true, className: "fault-line", after } }]);
    this.unmarkFaultLine = () => model.isDisposed() || model.deltaDecorations(ids, []);
  }

  /** Monaco's errors, without those on a line that the compiler has rejected too. */
  private typeErrors(): Problem[] {
    return monaco.editor.getModelMarkers({}).flatMap(({ owner, severity, resource, message, ...range }) => {
      if (owner === OWNER || severity !== monaco.MarkerSeverity.Error) return [];
      const [file, line] = [this.models.pathOf(resource), range.startLineNumber];
      // A syntax error accounts for its whole line, but an undefined name only for itself.
      const repeats = (other: Problem): boolean =>
        other.file === file &&
        other.line === line &&
        (!other.message.startsWith("ReferenceError") || other.column === range.startColumn);
      if (!file || this.compileErrors.some(repeats)) return [];
      return [{ file, line, column: range.startColumn, message }];
    });
  }

  private render(): void {
    const problems = [...this.compileErrors, ...this.typeErrors()];
    const shown = JSON.stringify([problems, this.fault]);
    if (shown === this.shownAsJson) return;
    this.shownAsJson = shown;
    const count = problems.length + (this.fault ? 1 : 0);
    this.badge.textContent = count > 0 ? `${count}` : "";
    fill(
      this.element,
      this.fault && this.faultView(this.fault),
      ...problems.slice(0, MAX_ROWS).map((problem) => this.link(problem, icon("error"), problem.message)),
      count === 0 && el("p", { className: "empty" }, "No problems."),
    );
    this.changed.emit([...new Set([...problems, ...(this.fault?.stack.slice(0, 1) ?? [])].map(({ file }) => file))]);
  }

  private faultView({ message, frame, stack }: Fault): HTMLElement {
    const when = el("small", {}, frame > 0 ? `in frame ${frame}` : "during start-up");
    return el(
      "div",
      { className: "fault", role: "alert" },
      el("p", {}, icon("bug"), el("span", {}, message), when),
      ...stack.map((entry) => this.link(entry, undefined, `at ${entry.name}`)),
    );
  }

  private link(place: Omit<Problem, "message">, mark: HTMLElement | undefined, text: string): HTMLElement {
    const hasLine = place.line > 0;
    const onclick = (): void => this.documents.open(place.file, hasLine ? { place } : {});
    const where = el("small", {}, hasLine ? placeOf({ ...place, name: "" }) : place.file);
    return el("button", { className: "problem", onclick }, mark, el("span", {}, text), where);
  }
}

function toMarker(model: monaco.editor.ITextModel, { line, column, message }: Problem): monaco.editor.IMarkerData {
  const start = model.validatePosition({ lineNumber: line, column });
  const endColumn = Math.max(model.getWordAtPosition(start)?.endColumn ?? 0, start.column + 1);
  const range = new monaco.Range(start.lineNumber, start.column, start.lineNumber, endColumn);
  return { ...range, message, severity: monaco.MarkerSeverity.Error };
}
