import type {
  Direction,
  Layer,
  Moment,
  Player,
  Question,
  RowsRequest,
  StackEntry,
  StepKind,
  Stop,
  ValuePath,
  Viewpoint,
  WriteKind,
} from "../../runner/player/index.ts";
import { Signal } from "../../runner/web/signal.ts";
import { notify } from "../ui/notices.ts";
import type { Searches } from "./searches.ts";

/** Why the debugger shows what it does. "fault" came unasked. */
export type Cause = "asked" | "fault" | "level" | "closed";

const NO_ROWS: RowsRequest = { watches: [], open: {}, starts: {}, filter: "" };

/** Where in the play the debugger is. The game itself stands at the end of that frame. */
export class DebugSession {
  readonly changed = new Signal<Cause>();
  stop: Stop | undefined;
  /** Which of the stop's calls is looked at, with 0 the innermost. */
  level = 0;
  /** What shows in the pixel that was last clicked, while the debugger stays among those lines. */
  layers: readonly Layer[] = [];
  /** Gives the rows to bring along from each stop. */
  rowsWanted = (): RowsRequest => NO_ROWS;
  private steps: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly player: Player,
    private readonly searches: Searches,
  ) {
    player.on("start", () => this.close());
    player.on("fault", () => searches.isBusy || void this.openFault());
    player.on("status", (status) => (status === "running" || status === "loading") && this.close());
    player.on("position", ({ frame }) => {
      if (!searches.isBusy && frame !== this.stop?.frame) this.close();
      // This comes just before the status does.
      queueMicrotask(() => void this.openHit());
    });
  }

  get moment(): Moment | undefined {
    return this.stop?.moment;
  }

  get viewpoint(): Viewpoint {
    return { moment: this.moment, level: this.level };
  }

  get call(): StackEntry | undefined {
    return this.stop?.stack[this.level];
  }

  close(): void {
    if (!this.stop) return;
    [this.stop, this.layers] = [undefined, []];
    this.changed.emit("closed");
  }

  showLevel(level: number): void {
    this.level = level;
    this.changed.emit("level");
  }

  /** Steps that are asked for faster than they are made wait their turn. */
  step(step: StepKind, direction: Direction): Promise<unknown> {
    const nowhere = direction === "backwards" ? "Nothing ran before this." : "Nothing runs after this.";
    this.steps = this.steps.then(() =>
      this.go({ kind: "step", from: this.moment, step, direction }, "Stepping", nowhere),
    );
    return this.steps;
  }

  /** With no more hits in the play so far, the game goes on. */
  async goToHit(direction: Direction): Promise<void> {
    const isForwards = direction === "forwards";
    const nowhere = isForwards ? "" : "No breakpoint was hit before this.";
    if (
      (await this.go({ kind: "hit", from: this.moment, direction }, "Looking for a hit", nowhere)) !== "nowhere" ||
      !isForwards
    )
      return;
    const { position, status } = this.player;
    if (!position.replaying && status !== "faulted") await this.goToFrame(position.last);
    if (this.player.status === "faulted") await this.openFault();
    else this.player.resume();
  }

  goToMoment(moment: Moment, layers: readonly Layer[] = []): Promise<unknown> {
    return this.go({ kind: "moment", moment }, `Going to frame ${moment.frame}`, "", { layers });
  }

  /** Any frame of the play, even one beyond the timeline's reach. */
  async goToFrame(frame: number): Promise<boolean> {
    return (await this.go({ kind: "frame", frame }, `Going to frame ${frame}`, "")) === "found";
  }

  goToLog(frame: number, text: string): Promise<unknown> {
    return this.go(
      { kind: "log", frame, text },
      `Going to frame ${frame}`,
      "That frame is no longer part of the play.",
    );
  }

  goToWrite(viewpoint: Viewpoint, path: ValuePath, name: string, write: WriteKind): Promise<unknown> {
    const note =
      write === "NaN" ? `This statement makes ${name} NaN.` : `This statement is the last that wrote ${name}.`;
    return this.go(
      { kind: "write", viewpoint, path, write },
      `Looking for what changed ${name}`,
      `Nothing in the cart's code has written ${name}.`,
      { note },
    );
  }

  /** `x` and `y` are shares of the picture's width and height. */
  async goToDrawing(x: number, y: number): Promise<void> {
    const layers = (await this.searches.run("Looking for what drew there", (service) => service.layersAt(x, y)))?.value;
    const moment = layers?.find(({ isMain }) => isMain)?.moment;
    if (moment) await this.goToMoment(moment, layers);
    else if (layers) notify("info", "Nothing has been drawn there.");
  }

  async change(viewpoint: Viewpoint, path: ValuePath, text: string): Promise<void> {
    const done = await this.searches.run("Changing the value", (service) => service.change(viewpoint, path, text));
    if (!done || !viewpoint.moment) return;
    await this.goToMoment(viewpoint.moment);
    if (viewpoint.level > 0) this.showLevel(viewpoint.level);
  }

  private openFault(): Promise<unknown> {
    return this.go({ kind: "fault" }, "Going to the fault", "", { cause: "fault" });
  }

  private async openHit(): Promise<void> {
    if (this.player.status === "running" || this.searches.isBusy) return;
    const hit = await this.player.debug((service) => service.takeHit());
    if (hit?.moment)
      await this.go({ kind: "moment", moment: hit.moment, note: hit.note }, "Going to the breakpoint", "");
  }

  private async go(
    question: Question,
    label: string,
    nowhere: string,
    more: { layers?: readonly Layer[]; note?: string; cause?: Cause } = {},
  ): Promise<"found" | "nowhere" | "failed"> {
    const result = await this.searches.run(label, (service) => service.go(question, this.rowsWanted()));
    const stop = result?.value;
    if (result && !stop && nowhere) notify("info", nowhere);
    if (!stop) return result ? "nowhere" : "failed";
    if (stop.moment) {
      [this.stop, this.level, this.layers] = [{ ...stop, note: stop.note ?? more.note }, 0, more.layers ?? []];
      this.changed.emit(more.cause ?? "asked");
    } else {
      this.close();
      if (stop.note) notify("info", `Frame ${stop.frame}. ${stop.note}`);
    }
    return "found";
  }
}
