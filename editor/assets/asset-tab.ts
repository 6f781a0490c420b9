import { FileError, messageOf } from "../../runner/base/errors.ts";
import { LIMITS } from "../../runner/base/limits.ts";
import { readPack } from "../../runner/formats/archive/dtp.ts";
import { button, el, fill } from "../../runner/web/dom.ts";
import { baseName } from "../project/file-names.ts";
import { icon, iconButton } from "../ui/icons.ts";
import { attempt, notify } from "../ui/notices.ts";
import type { AssetContext, AssetView } from "./asset-view.ts";
import { Level } from "./level.ts";
import type { Location } from "./load-code.ts";
import { extract } from "./pack/extract.ts";
import { withMembers } from "./pack/members.ts";
import { UndoHistory } from "./undo-history.ts";

/** The tab of a file that is not text: its tool, navigation into and out of packs, and undo. */
export class AssetTab implements AssetView {
  private readonly trail = el("nav", { className: "trail", ariaLabel: "Place in the pack" });
  private readonly undoButton = iconButton("discard", "Undo", () => this.travel("undo"));
  private readonly redoButton = iconButton("redo", "Redo", () => this.travel("redo"));
  private readonly header = el("header", { className: "asset-header" });
  readonly element = el("div", { className: "asset", tabIndex: -1 }, this.header);
  private readonly history: UndoHistory;
  /** The project's file, and then each pack member that was opened inside it. The last is the one shown. */
  private readonly levels: Level[] = [];

  constructor(private readonly context: AssetContext) {
    this.history = new UndoHistory(context.bytes);
    this.element.onkeydown = (event) => this.onKey(event);
    this.enter([context.path], context.bytes);
  }

  update(bytes: Uint8Array): void {
    if (bytes !== this.history.current) this.history.add(bytes);
    this.reload();
  }

  focus(): void {
    const main = this.top.element.querySelector<HTMLElement>("[data-main]");
    (main ?? this.element).focus({ preventScroll: true });
  }

  dispose(): void {
    for (const level of this.levels.splice(0)) level.dispose();
  }

  private get top(): Level {
    return this.levels[this.levels.length - 1];
  }

  private enter(location: Location, bytes: Uint8Array): void {
    const level = new Level(location, bytes, {
      project: this.context.project,
      save: (saved, gesture) => this.save(saved, gesture),
      openMember: (path) => void attempt(() => this.openMember(path)),
    });
    this.levels.push(level);
    this.element.append(level.element);
    this.render();
  }

  private openMember(path: string): void {
    const { location, name, bytes } = this.top;
    if (location.length > LIMITS.packDepth) throw new FileError(name, `packs nest ${LIMITS.packDepth} deep at most`);
    this.enter([...location, path], readPack(bytes, name).read(path));
    this.focus();
  }

  private leaveTo(depth: number): void {
    for (const level of this.levels.splice(depth + 1)) level.dispose();
  }

  private save(bytes: Uint8Array, gesture?: string): void {
    try {
      const versions = [bytes];
      for (let depth = this.levels.length - 1; depth > 0; depth--) {
        const pack = this.levels[depth - 1];
        versions.unshift(withMembers(pack.bytes, pack.name, new Map([[this.levels[depth].path, versions[0]]])));
      }
      for (const [depth, level] of this.levels.entries()) level.bytes = versions[depth];
      this.history.add(versions[0], gesture);
      this.context.save(versions[0]);
    } catch (error) {
      notify("error", `The change was not made: ${messageOf(error)}.`);
    }
    this.render();
  }

  private travel(direction: "undo" | "redo"): void {
    if (this.top.history) this.top.history.travel(direction);
    else if (this.history[direction]()) {
      this.context.save(this.history.current);
      this.reload();
    }
  }

  /** Reopens the same pack members in the file's new bytes, as far as they still exist. */
  private reload(): void {
    this.levels[0].bytes = this.history.current;
    for (let depth = 1; depth < this.levels.length; depth++) {
      const [pack, member] = [this.levels[depth - 1], this.levels[depth]];
      try {
        member.bytes = readPack(pack.bytes, pack.name).read(member.path);
      } catch {
        this.leaveTo(depth - 1);
      }
    }
    this.render();
  }

  private render(): void {
    const { top, levels } = this;
    const hadFocus = this.element.contains(document.activeElement);
    for (const level of levels) level.element.hidden = level !== top;
    top.show();
    const history = top.history ?? this.history;
    this.undoButton.ariaDisabled = `${!history.canUndo}`;
    this.redoButton.ariaDisabled = `${!history.canRedo}`;
    if (!this.header.contains(top.facts)) this.renderHeader();
    // The control that was used may now be gone, hidden or disabled, and Undo's keys must still reach the tab.
    const focused = document.activeElement;
    const isUsable =
      this.element.contains(focused) && !focused?.matches(":disabled") && focused?.getClientRects().length;
    if (hadFocus && !isUsable) this.focus();
  }

  private renderHeader(): void {
    const { top, levels, context } = this;
    const packs = levels.slice(0, -1).flatMap(({ path }, depth) => {
      const goBack = (): void => {
        this.leaveTo(depth);
        this.render();
        this.focus();
      };
      return [el("button", { title: `Back to ${path}`, onclick: goBack }, baseName(path)), icon("chevron-right")];
    });
    fill(this.trail, ...packs, el("strong", { title: top.name }, baseName(top.path)));
    const copyOut = (): void => extract(context.project, new Map([[baseName(top.path), top.bytes]]));
    const extractButton = levels.length > 1 && button("Extract", () => void attempt(copyOut), "small");
    fill(this.header, this.trail, top.facts, extractButton, this.undoButton, this.redoButton);
  }

  private onKey(event: KeyboardEvent): void {
    const key = event.key.toLowerCase();
    if (!(event.ctrlKey || event.metaKey) || event.altKey || (key !== "z" && key !== "y")) return;
    if (event.target instanceof Element && event.target.matches("input[type=text]")) return;
    event.preventDefault();
    this.travel(key === "y" || event.shiftKey ? "redo" : "undo");
  }
}
