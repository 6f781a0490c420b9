import { el } from "../../runner/web/dom.ts";
import { Signal } from "../../runner/web/signal.ts";
import type { GamePane } from "../game/game-pane.ts";
import type { PanelGroup } from "../ui/panel-group.ts";
import { readSetting, writeSetting } from "../ui/settings.ts";
import { splitter } from "../ui/splitter.ts";
import { GameScale } from "./game-scale.ts";
import type { Arrangement } from "./plan.ts";

export const LAYOUTS = [
  { name: "code", label: "Code", icon: "code", hint: "Files, code and the game" },
  { name: "play", label: "Play", icon: "game", hint: "The game as large as it goes" },
  { name: "debug", label: "Debug", icon: "bug", hint: "Room for the debugger and the profiler" },
] as const;

export type LayoutName = (typeof LAYOUTS)[number]["name"];

export interface Panes {
  readonly sidebar: HTMLElement;
  readonly documents: HTMLElement;
  readonly game: Pick<GamePane, "element" | "screen" | "buttons" | "player">;
  readonly output: PanelGroup;
  readonly inspector: PanelGroup;
}

const SETTING = "layout";
/** In Play, the panels stand beside the game if it leaves this much. */
const SIDE_WIDTH = 440;
/** As in layout.css, which then puts the game above the code. */
const phone = matchMedia("(width < 720px)");

/** Moving an element loses its focus and its scroll position, so one that is in place is left alone. */
function put(element: HTMLElement, parent: HTMLElement): void {
  if (element.parentElement !== parent) parent.append(element);
}

/** Where the panes are, and how large. */
export class Layout {
  readonly element = el("main", { className: "columns" });
  readonly changed = new Signal();
  /** The layout that Play goes back to, and that the next visit starts with. */
  private working: Exclude<LayoutName, "play"> = readSetting(SETTING) === "debug" ? "debug" : "code";
  private isPlaying = false;
  private hasTool = false;
  /** A tall panel that was open before the tool gives way to it, until a panel is asked for again. */
  private isDockAside = false;
  private readonly showsFiles = { code: true, debug: false };
  private readonly scale = new GameScale();
  /** Under the code. Each group has a dock of its own, which remembers its height. */
  private readonly docks = { output: el("div", { className: "dock" }), inspector: el("div", { className: "dock" }) };
  private readonly middle = el("div", { className: "column middle" });
  private readonly gameColumn = el("div", { className: "column game-column" });
  private readonly side = el("div", { className: "column side-column" });

  constructor(private readonly panes: Panes) {
    const { sidebar, documents, game, output, inspector } = panes;
    const { scale, docks, middle, gameColumn } = this;
    middle.append(
      documents,
      splitter({ name: "log", pane: docks.output, edge: "top", share: 22 }),
      docks.output,
      splitter({ name: "debugger", pane: docks.inspector, edge: "top", share: 46 }),
      docks.inspector,
    );
    const heightAt = ({ y }: PointerEvent): number =>
      game.screen.offsetHeight + y - game.element.getBoundingClientRect().bottom;
    gameColumn.append(game.element, scale.divider("panels", "bottom", heightAt));
    this.element.append(
      sidebar,
      splitter({ name: "file tree", pane: sidebar, edge: "right", share: 12 }),
      middle,
      scale.divider("game", "left", ({ x }) => innerWidth - x),
      gameColumn,
      this.side,
    );
    game.buttons.prepend(scale.button);
    game.player.on("picture", (picture) => picture && scale.setGame(picture.window.screen));
    output.switched.listen(() => {
      this.isDockAside = false;
    });
    for (const signal of [scale.changed, output.switched, inspector.switched]) signal.listen(() => this.arrange());
    addEventListener("resize", () => this.arrange());
    this.followDensity();
  }

  get name(): LayoutName {
    if (phone.matches) return "code";
    return this.isPlaying ? "play" : this.working;
  }

  get hasFiles(): boolean {
    return this.name !== "play" && this.showsFiles[this.name];
  }

  choose(name: LayoutName): void {
    this.isPlaying = name === "play";
    if (name !== "play") this.working = name;
    writeSetting(SETTING, this.working);
    this.arrange();
    if (this.isPlaying) this.panes.game.player.focus();
  }

  chooseNext(): void {
    this.choose(LAYOUTS[(LAYOUTS.findIndex(({ name }) => name === this.name) + 1) % LAYOUTS.length].name);
  }

  /** For whatever needs the code or a panel in view. */
  leavePlay(): void {
    if (this.isPlaying) this.choose(this.working);
  }

  toggleFiles(): void {
    const { name } = this;
    this.showsFiles[name === "play" ? this.working : name] = !this.hasFiles;
    this.choose(this.working);
  }

  /** An asset tool gets the room of the game's larger scales. */
  followTool(hasTool: boolean): void {
    if (hasTool === this.hasTool) return;
    this.hasTool = this.isDockAside = hasTool;
    this.arrange();
  }

  /** Moving the window to another display changes the pixels but no size. */
  private followDensity(): void {
    const query = matchMedia(`(resolution: ${devicePixelRatio}dppx)`);
    query.addEventListener("change", () => this.followDensity(), { once: true });
    this.arrange();
  }

  private arrange(): void {
    const { name, docks, gameColumn, side } = this;
    const { sidebar, game, output, inspector } = this.panes;
    const arrangement: Arrangement = name !== "play" && this.hasTool ? "tool" : name;
    const [docked, underGame] = arrangement === "debug" ? [inspector, output] : [output, inspector];
    const dock = docked === output ? docks.output : docks.inspector;
    const plan = this.scale.plan(arrangement, underGame.current.height ?? 0);

    put(underGame.element, name === "play" ? side : gameColumn);
    put(docked.element, name === "play" ? side : dock);
    for (const each of Object.values(docks)) each.hidden = each !== dock;
    dock.classList.toggle("roomy", docked.current.height !== undefined && !this.isDockAside);
    sidebar.hidden = !this.hasFiles;
    side.hidden = name !== "play" || plan.isBare || innerWidth - plan.columnWidth < SIDE_WIDTH;
    this.middle.inert = name === "play";
    game.element.classList.toggle("narrow", plan.isNarrow || phone.matches);
    const sizes = { column: plan.columnWidth, "screen-width": plan.screen.width, "screen-height": plan.screen.height };
    for (const [key, pixels] of Object.entries(sizes)) gameColumn.style.setProperty(`--${key}`, `${pixels}px`);
    document.body.dataset.layout = arrangement;
    document.body.classList.toggle("bare", plan.isBare);
    this.changed.emit();
  }
}
