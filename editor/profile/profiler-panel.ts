import type { FrameProfile, FunctionCost } from "../../runner/player/index.ts";
import { button, el, fill } from "../../runner/web/dom.ts";
import type { TextModels } from "../code/text-models.ts";
import { showLine } from "../debug/code-stop.ts";
import type { Debugging } from "../debug/debugging.ts";
import type { Documents } from "../files/documents.ts";
import type { GamePane } from "../game/game-pane.ts";
import { attempt } from "../ui/notices.ts";
import type { Panel } from "../ui/panel-group.ts";
import { showLineCosts } from "./line-costs.ts";
import { makeFast } from "./make-fast.ts";
import { formatMs, PARTS, TimeGraph } from "./time-graph.ts";
import { flameView, functionsView, splitsView, type ViewActions } from "./views.ts";

export interface ProfilerParts {
  readonly game: Pick<GamePane, "player" | "live">;
  readonly debugging: Pick<Debugging, "searches" | "session">;
  readonly documents: Documents;
  readonly models: TextModels;
}

const VIEWS = { Functions: functionsView, "Flame chart": flameView, "Draw calls": splitsView } as const;
const REFRESH_MS = 500;

/** The time of every frame, and where that of one frame goes. */
export class ProfilerPanel implements Panel {
  readonly title = "Profiler";
  readonly height = 220;
  readonly tools: HTMLElement;
  readonly element: HTMLElement;
  private readonly times: TimeGraph;
  private readonly summary = el("span", { className: "profile-summary", role: "status" });
  private readonly legend = el(
    "div",
    { className: "profile-legend" },
    ...PARTS.map(({ className, name }) => el("span", { className: `legend ${className}` }, name)),
  );
  private readonly switches = el("div", { className: "profile-switches" });
  private readonly gain = el("p", { className: "profile-gain", role: "status", hidden: true });
  private readonly view = el("div", { className: "profile-view" });
  private profile: FrameProfile | undefined;
  private viewName: keyof typeof VIEWS = "Functions";
  private hideCosts = (): void => {};
  private isRefreshQueued = false;

  constructor(private readonly parts: ProfilerParts) {
    const { player, live } = parts.game;
    this.times = new TimeGraph(player, (frame) => void this.profileFrame(frame));
    const pick = (label: string, frameOf: () => number | undefined): HTMLElement =>
      button(label, () => void this.times.refresh().then(() => this.profileFrame(frameOf() ?? 0)), "small");
    const picks = [
      pick("Start-up", () => 0),
      pick("This frame", () => player.position.frame),
      pick("Slowest frame", () => this.times.slowest()),
    ];
    this.tools = el("div", { className: "profile-picks" }, ...picks);
    const result = el("div", { className: "panel-bar" }, this.summary, this.legend, this.switches);
    this.element = el(
      "div",
      { className: "panel profiler" },
      el("div", { className: "panel-column" }, this.times.graph.element, result, this.gain, this.view),
    );
    player.on("position", () => this.refreshSoon());
    player.on("start", () => this.show(undefined));
    player.on("status", (status) => status === "running" && this.hideCosts());
    live.edited.listen(() => this.hideCosts());
    this.show(undefined);
  }

  shown(): void {
    void this.times.refresh();
  }

  private refreshSoon(): void {
    if (this.isRefreshQueued || this.element.hidden) return;
    this.isRefreshQueued = true;
    setTimeout(() => {
      this.isRefreshQueued = false;
      this.shown();
    }, REFRESH_MS);
  }

  private async profileFrame(frame: number): Promise<FrameProfile | undefined> {
    const { session, searches } = this.parts.debugging;
    this.element.ariaBusy = "true";
    const isThere = await session.goToFrame(frame);
    const profile = isThere
      ? (await searches.run(`Profiling frame ${frame}`, (service) => service.profile(frame)))?.value
      : undefined;
    await this.times.refresh();
    this.element.ariaBusy = "false";
    if (profile) this.show(profile);
    const hottest = profile?.functions.find(({ file }) => file !== undefined);
    const { file, line: first = 0, totalMs = 0 } = hottest ?? {};
    // Its costliest line. One that took longer than the whole function belongs to a caller.
    const own = profile?.lines.filter((each) => each.file === file && each.line >= first && each.ms < totalMs) ?? [];
    if (hottest) this.actions.showLine(own.sort((a, b) => b.ms - a.ms)[0] ?? hottest);
    return profile;
  }

  private readonly actions: ViewActions = {
    showLine: ({ file, line }) =>
      file !== undefined && line !== undefined && showLine(this.parts.documents, { file, line }),
    makeFast: (cost) => void attempt(() => this.compare(cost)),
    goTo: (moment) => void this.parts.debugging.session.goToMoment(moment),
  };

  private async compare(cost: FunctionCost): Promise<void> {
    const { profile: before, parts } = this;
    if (!before || !(await parts.debugging.session.goToFrame(before.frame))) return;
    await makeFast(cost, parts.models, parts.game.live);
    const after = await this.profileFrame(before.frame);
    if (!after) return;
    const alike = after.functions.filter(({ name, file }) => name === cost.name && file === cost.file);
    const distance = ({ line = 0 }: FunctionCost): number => Math.abs(line - (cost.line ?? 0));
    const [now] = alike.sort((a, b) => distance(a) - distance(b));
    const own = now
      ? `took ${formatMs(cost.totalMs)}, and now takes ${formatMs(now.totalMs)}`
      : `took ${formatMs(cost.totalMs)}, and is now too quick to see`;
    this.gain.textContent = `With "use fast", ${cost.name} ${own}. The frame was ${formatMs(before.totalMs)}.`;
    this.gain.hidden = false;
    this.actions.showLine(cost);
  }

  private show(profile: FrameProfile | undefined): void {
    this.profile = profile;
    this.hideCosts();
    this.hideCosts = profile ? showLineCosts(this.parts.models, profile) : (): void => {};
    this.gain.hidden = true;
    this.times.graph.showFrame(profile?.frame);
    const played =
      profile && this.times.totalOf(profile.frame) > 0
        ? `, ${formatMs(this.times.totalOf(profile.frame))} when played`
        : "";
    this.summary.textContent = profile
      ? `${profile.frame === 0 ? "Start-up" : `Frame ${profile.frame}`}: ${formatMs(profile.totalMs)}${played}`
      : "Click a spike to profile that frame.";
    this.summary.title = profile ? `When played: ${this.times.describe(profile.frame)}` : "";
    this.render();
  }

  private render(): void {
    const { profile } = this;
    const names = profile ? (["Functions", "Flame chart", "Draw calls"] as const) : [];
    const switches = names.map((name) => {
      const choose = (): void => {
        this.viewName = name;
        this.render();
      };
      return Object.assign(button(name, choose, "small quiet"), { ariaPressed: `${name === this.viewName}` });
    });
    fill(this.switches, ...switches);
    this.legend.hidden = profile !== undefined;
    fill(this.view, profile && VIEWS[this.viewName](profile, this.actions));
  }
}
