import { plainText } from "../../runner/base/plain-text.ts";
import type { LogEntry, Player } from "../../runner/player/index.ts";
import { el } from "../../runner/web/dom.ts";
import { iconButton } from "../ui/icons.ts";
import type { Panel } from "../ui/panel-group.ts";

const FLUSH_MS = 150;
const MAX_ROWS = 500;
const MAX_SHOWN_LENGTH = 4000;

export class LogPanel implements Panel {
  readonly title = "Log";
  readonly tools = iconButton("clear-all", "Clear the log", () => this.clear());
  private readonly rows = el("div", { className: "log-rows", role: "log", ariaLive: "off" });
  readonly element = el("div", { className: "panel log", tabIndex: 0 }, this.rows);
  private pending: LogEntry[] = [];
  private last: { entry: LogEntry; repeats: number; counter: HTMLElement } | undefined;

  constructor(
    player: Player,
    private readonly goTo: (entry: LogEntry) => void,
  ) {
    player.on("log", (entries) => this.add(entries));
    player.on("start", () => this.clear());
  }

  shown(): void {
    this.element.scrollTop = this.element.scrollHeight;
  }

  private clear(): void {
    this.rows.replaceChildren();
    this.pending = [];
    this.last = undefined;
  }

  // A cart may log every frame, and laying the rows out that often would slow the typing.
  private add(entries: readonly LogEntry[]): void {
    if (this.pending.length === 0) setTimeout(() => this.flush(), FLUSH_MS);
    this.pending = [...this.pending, ...entries].slice(-MAX_ROWS);
  }

  private flush(): void {
    const { scrollHeight, scrollTop, clientHeight } = this.element;
    for (const entry of this.pending.splice(0)) this.append(entry);
    while (this.rows.childElementCount > MAX_ROWS) this.rows.firstElementChild?.remove();
    if (scrollHeight - scrollTop - clientHeight < 20) this.shown();
  }

  private append(entry: LogEntry): void {
    const { stream, text, frame } = entry;
    if (this.last?.entry.text === text && this.last.entry.stream === stream) {
      this.last.counter.textContent = `×${++this.last.repeats}`;
      return;
    }
    const counter = el("span", { className: "badge" });
    const shown = text.length > MAX_SHOWN_LENGTH ? `${text.slice(0, MAX_SHOWN_LENGTH)}…` : text;
    const when = el("button", { className: "frame-number", title: "Go to this moment" }, `${frame}`);
    // Selecting a line's text is no click on it.
    const onclick = (): unknown => getSelection()?.isCollapsed !== false && this.goTo(entry);
    this.rows.append(
      el("div", { className: `log-row ${stream}`, onclick }, when, el("span", {}, plainText(shown)), counter),
    );
    this.last = { entry, repeats: 1, counter };
  }
}
