import type { Player, Printed, PrintedFrame } from "../../runner/player/index.ts";
import { button, el, fill } from "../../runner/web/dom.ts";
import { countOf } from "../ui/format.ts";
import { iconButton } from "../ui/icons.ts";
import type { Panel } from "../ui/panel-group.ts";
import { FrameGraph } from "./frame-graph.ts";
import type { LineMark, Marks } from "./marks.ts";
import { PrintResults } from "./print-results.ts";
import type { DebugSession } from "./session.ts";

const FRAMES_LISTED = 50;
const MAX_ROWS_OF_FRAME = 2000;

const isOdd = ({ number, isError }: Printed): boolean => isError || Number.isNaN(number);
const brief = (value: number): string => String(Number(value.toPrecision(5)));

/** The values of an expression on a line, for the whole play so far. */
export class PrintsPanel implements Panel {
  readonly title = "Prints";
  readonly height = 220;
  private readonly chips = el("div", { className: "print-chips" });
  private readonly status = el("div", { className: "print-status", role: "status" });
  private readonly rows = el("div", { className: "print-rows" });
  private readonly graph = new FrameGraph({
    label: "The values along the play",
    frameAmong: (first, last) => this.frameAmong(first, last),
    onPick: (frame) => this.pick(frame),
  });
  private readonly content = el(
    "div",
    { className: "panel-column" },
    el("div", { className: "panel-bar" }, this.chips, this.status),
    this.graph.element,
    this.rows,
  );
  private readonly hint = el(
    "p",
    { className: "empty" },
    "Right-click beside a line's number to print an expression there. You get its values for the whole play so far, with no need to play again.",
  );
  readonly element = el("div", { className: "panel prints" }, this.content, this.hint);
  private results = new Map<LineMark, PrintResults>();
  private selected: PrintResults | undefined;
  private listedFrom = 0;
  private state: "idle" | "working" | "cancelled" = "idle";

  constructor(
    private readonly player: Player,
    private readonly session: DebugSession,
    private readonly marks: Marks,
  ) {
    marks.changed.listen(() => this.followMarks());
    marks.added.listen((mark) => mark.kind === "print" && this.select(mark));
    player.on("start", () => {
      this.results.clear();
      this.followMarks();
    });
    player.on("status", () => this.shown());
    player.on("position", () => player.status !== "running" && this.shown());
    session.changed.listen(() => this.element.hidden || this.render());
    this.render();
  }

  shown(): void {
    if (this.element.hidden) return;
    if (this.player.status === "running" && this.state === "cancelled") this.state = "idle";
    if (this.state === "idle" && /paused|faulted|ended/.test(this.player.status)) void this.work();
    else if (this.state !== "working") this.render();
  }

  private followMarks(): void {
    const prints = this.marks.lines.filter(({ kind }) => kind === "print");
    this.results = new Map(prints.map((mark) => [mark, this.results.get(mark) ?? new PrintResults(this.player, mark)]));
    const chosen = prints.find((mark) => mark === this.selected?.mark) ?? prints.at(-1);
    this.selected = chosen && this.results.get(chosen);
    this.render();
  }

  private select(mark: LineMark): void {
    [this.selected, this.listedFrom] = [this.results.get(mark), 0];
    this.update();
  }

  private update(): void {
    this.player.pause();
    if (this.state === "cancelled") this.state = "idle";
    this.shown();
  }

  private async work(): Promise<void> {
    this.state = "working";
    this.render();
    for (
      let results = this.selected;
      results && this.state === "working" && this.player.status !== "running";
      results = this.selected
    ) {
      if (!(await results.advance()) && results === this.selected) break;
      this.render();
    }
    if (this.state === "working") this.state = "idle";
    this.render();
  }

  private frameAmong(first: number, last: number): { frame: number; text: string } | undefined {
    const { selected } = this;
    const near = selected?.frames.slice(selected.indexFrom(first), selected.indexFrom(last + 1)) ?? [];
    const found = near.find(({ hasNaN }) => hasNaN) ?? near[near.length >> 1];
    const range =
      found &&
      found.count > 1 &&
      found.least < found.most &&
      !found.hasNaN &&
      `${brief(found.least)} to ${brief(found.most)}`;
    return (
      found && {
        frame: found.frame,
        text: `Frame ${found.frame}: ${range || (found.some.find(isOdd) ?? found.some[0]).text.slice(0, 60)}`,
      }
    );
  }

  private pick(frame: number): void {
    const found = this.selected?.frames[this.selected.indexFrom(frame)];
    if (!found || !this.selected) return;
    this.listedFrom = this.selected.frames[Math.max(this.selected.indexFrom(frame) - 1, 0)].frame;
    this.rows.scrollTop = 0;
    void this.session.goToMoment((found.some.find(isOdd) ?? found.some[0]).moment);
  }

  private render(): void {
    const { selected } = this;
    [this.content.hidden, this.hint.hidden] = [!selected, !!selected];
    if (!selected) return;
    fill(this.chips, ...[...this.results.values()].map((results) => this.chip(results)));
    this.renderStatus(selected);
    this.renderGraph(selected);
    this.renderRows(selected);
  }

  private chip(results: PrintResults): HTMLElement {
    const { mark } = results;
    const name = el(
      "button",
      { ariaPressed: `${results === this.selected}`, onclick: () => this.select(mark) },
      el("code", {}, mark.text),
      el("small", {}, `${mark.file}:${mark.line}`),
    );
    return el(
      "span",
      { className: "print-chip" },
      name,
      iconButton("close", `Remove the print of ${mark.text}`, () => this.marks.replace(mark, undefined)),
    );
  }

  private renderStatus({ frames, next, problem }: PrintResults): void {
    const { last } = this.player.position;
    const isWorking = this.state === "working" && next <= last;
    this.status.ariaBusy = `${isWorking}`;
    const bar = this.status.querySelector("progress");
    // The same elements stay while it works, so that a click on Cancel is not lost.
    if (isWorking && bar) bar.value = next / (last + 1);
    else if (isWorking) {
      const cancel = (): void => {
        this.state = "cancelled";
        this.render();
      };
      fill(
        this.status,
        el("progress", { max: 1, value: next / (last + 1), ariaLabel: "Print progress" }),
        button("Cancel", cancel, "small"),
      );
    } else {
      const nan = frames.find(({ hasNaN }) => hasNaN);
      const isBehind = next <= last || this.player.status === "running";
      const count =
        countOf(
          frames.reduce((sum, each) => sum + each.count, 0),
          "value",
        ) + (isBehind ? ` up to frame ${Math.max(next - 1, 0)}` : "");
      fill(
        this.status,
        el("span", {}, problem ?? count),
        nan && button("First NaN", () => this.pick(nan.frame), "small"),
        isBehind && button("Update", () => this.update(), "small"),
      );
    }
  }

  private renderGraph(results: PrintResults): void {
    const starts = this.graph.columnsFor(this.player.position.last + 1);
    const columns = starts.slice(1).map((end, column) => {
      const frames = results.frames.slice(results.indexFrom(starts[column]), results.indexFrom(end));
      const least = frames.reduce((low, each) => Math.min(low, each.least), Number.POSITIVE_INFINITY);
      const most = frames.reduce((high, each) => Math.max(high, each.most), Number.NEGATIVE_INFINITY);
      return { least, most, hasNaN: frames.some((each) => each.hasNaN), hasRun: frames.length > 0 };
    });
    const [least, most] = [
      Math.min(...columns.map((each) => each.least)),
      Math.max(...columns.map((each) => each.most)),
    ];
    const share = (value: number): number => (most > least ? 0.04 + (0.92 * (value - least)) / (most - least) : 0.5);
    const series = [
      { className: "nan", spans: columns.map(({ hasNaN }) => (hasNaN ? ([0, 1] as const) : undefined)) },
      {
        className: "ran",
        spans: columns.map((each) =>
          each.hasRun && !each.hasNaN && each.least > each.most ? ([0.4, 0.6] as const) : undefined,
        ),
      },
      {
        className: "range",
        spans: columns.map((each) =>
          each.least <= each.most ? ([share(each.least), share(each.most)] as const) : undefined,
        ),
      },
    ];
    this.graph.draw(series, least <= most ? [...new Set([brief(most), brief(least)])] : []);
    this.graph.showFrame(this.player.position.frame);
  }

  private renderRows(results: PrintResults): void {
    const { frames } = results;
    const first = Math.min(results.indexFrom(this.listedFrom), Math.max(frames.length - 1, 0));
    const turn = (label: string, index: number): HTMLElement =>
      button(
        label,
        () => {
          this.listedFrom = frames[index].frame;
          this.rows.scrollTop = 0;
          this.render();
        },
        "small quiet",
      );
    const end = first + FRAMES_LISTED;
    fill(
      this.rows,
      first > 0 && turn("Earlier frames", Math.max(first - FRAMES_LISTED, 0)),
      ...frames.slice(first, end).flatMap((frame) => this.rowsOf(results, frame)),
      end < frames.length && turn("Later frames", end),
    );
  }

  private rowsOf(results: PrintResults, { frame, count, some }: PrintedFrame): HTMLElement[] {
    const { moment: now } = this.session;
    const rows = some.slice(0, MAX_ROWS_OF_FRAME).map((printed) => {
      const { moment, text } = printed;
      const isNow = now?.frame === frame && now.step === moment.step && now.pass === moment.pass;
      const when = el("span", { className: "frame-number", title: "Frame" }, `${frame}`);
      const onclick = (): void => void this.session.goToMoment(moment);
      return el(
        "button",
        { className: `print-row ${isOdd(printed) ? "odd" : ""}`, ariaCurrent: `${isNow}`, onclick },
        when,
        el("span", {}, text),
      );
    });
    const unfold = (): void => void results.unfold(frame).then(() => this.render());
    return count > some.length
      ? [...rows, button(`${count - some.length} more in frame ${frame}`, unfold, "small quiet")]
      : rows;
  }
}
