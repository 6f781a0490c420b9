import type { Direction, Player, StackEntry, StepKind } from "../../runner/player/index.ts";
import { el, fill } from "../../runner/web/dom.ts";
import { iconButton } from "../ui/icons.ts";
import type { Panel } from "../ui/panel-group.ts";
import type { Marks } from "./marks.ts";
import type { Cause, DebugSession } from "./session.ts";
import { ValueTree } from "./value-tree.ts";

const STEPS: readonly StepKind[] = ["over", "into", "out"];
const KEYS: Readonly<Record<string, string>> = {
  "over forwards": "F10",
  "into forwards": "F11",
  "out forwards": "Shift+F11",
  "over backwards": "Shift+F10",
};
const MAX_CALLS = 200;

/** A row that leads to a line of the code. */
export function placeButton(
  name: string,
  place: Pick<StackEntry, "file" | "line"> | undefined,
  isCurrent: boolean,
  onclick: () => void,
): HTMLElement {
  const where = place ? `${place.file}:${place.line}` : "";
  return el(
    "button",
    { className: "place-row", ariaCurrent: `${isCurrent}`, title: `${name} ${where}`, onclick },
    el("span", {}, name),
    el("small", {}, where),
  );
}

/** Stepping, the call stack and the variables. */
export class DebuggerPanel implements Panel {
  readonly title = "Debugger";
  readonly height = 220;
  readonly tools: HTMLElement;
  readonly element: HTMLElement;
  private readonly tree: ValueTree;
  private readonly when = el("span", { className: "debugger-frame" });
  private readonly note = el("p", { className: "debugger-note", role: "status" });
  private readonly places = el("div", { className: "debugger-places" });
  private readonly body: HTMLElement;
  private readonly hint = el(
    "p",
    { className: "empty" },
    "Click beside a line's number for a breakpoint, or right-click there to print a value for the whole play so far. " +
      "The steps above go either way from any frame. Click the paused picture to see what drew it.",
  );
  private refreshes = 0;

  constructor(
    private readonly player: Player,
    private readonly session: DebugSession,
    marks: Marks,
  ) {
    this.tree = new ValueTree({
      session,
      marks,
      viewpoint: () => session.viewpoint,
      refresh: () => void this.refresh(),
    });
    session.rowsWanted = () => this.tree.request;
    this.body = el("div", { className: "debugger-body" }, this.places, this.tree.element);
    this.tools = el(
      "div",
      { className: "debugger-bar" },
      this.when,
      this.controls("backwards"),
      this.controls("forwards"),
    );
    this.element = el("div", { className: "panel debugger" }, this.note, this.body, this.hint);
    session.changed.listen((cause) => this.render(cause));
    this.render("closed");
  }

  private controls(direction: Direction): HTMLElement {
    const { session } = this;
    const isBack = direction === "backwards";
    const steps = STEPS.map((step) => {
      const control = iconButton(
        `debug-step-${step}`,
        `Step ${isBack ? "back " : ""}${step}`,
        () => void session.step(step, direction),
      );
      const key = KEYS[`${step} ${direction}`];
      if (key) control.title += ` (${key})`;
      return control;
    });
    const hit = iconButton(
      "debug-continue",
      isBack ? "Previous hit" : "Next hit",
      () => void session.goToHit(direction),
    );
    hit.title += isBack ? " (Shift+F7)" : ", or play on (F7)";
    const controls = [...steps, hit];
    return el(
      "div",
      { className: `debugger-controls ${direction}`, role: "group", ariaLabel: `Step ${direction}` },
      ...(isBack ? controls.reverse() : controls),
    );
  }

  private render(cause: Cause): void {
    const { session } = this;
    const { stop, level, layers, call, moment } = session;
    [this.body.hidden, this.hint.hidden] = [!stop, !!stop];
    this.when.textContent = stop ? (stop.frame === 0 ? "Start-up" : `Frame ${stop.frame}`) : "";
    const edited = call?.oldText !== undefined && `This line has been edited since. It was: ${call.oldText}`;
    this.note.textContent = [stop?.note, edited].filter(Boolean).join(" ");
    this.note.hidden = !this.note.textContent;
    if (cause !== "level") this.note.classList.toggle("failed", cause === "fault");
    const heading = (text: string): HTMLElement => el("h3", { className: "value-heading" }, text);
    const drawn = layers.map(({ what, place, moment: at }) =>
      placeButton(
        what,
        place,
        at?.step === moment?.step && at?.pass === moment?.pass,
        () => at && void session.goToMoment(at, layers),
      ),
    );
    const calls = (stop?.stack ?? [])
      .slice(0, MAX_CALLS)
      .map((entry, index) => placeButton(entry.name, entry, index === level, () => session.showLevel(index)));
    fill(
      this.places,
      drawn.length > 0 &&
        el("div", { role: "group", ariaLabel: "Drawn in this pixel" }, heading("In this pixel"), ...drawn),
      el("div", { role: "group", ariaLabel: "Call stack" }, heading("Call stack"), ...calls),
    );
    this.refreshes++;
    if (cause === "level") void this.refresh();
    else this.tree.show(stop?.rows ?? []);
  }

  private async refresh(): Promise<void> {
    const { viewpoint } = this.session;
    if (!viewpoint.moment) return;
    const refresh = ++this.refreshes;
    const rows = await this.player
      .debug((service) => service.rows(viewpoint, this.tree.request))
      .catch(() => undefined);
    if (rows && refresh === this.refreshes) this.tree.show(rows);
  }
}
