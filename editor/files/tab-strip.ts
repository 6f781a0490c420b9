import { el, fill, indexAfterKey } from "../../runner/web/dom.ts";
import { iconOf } from "../project/file-kinds.ts";
import { baseName } from "../project/file-names.ts";
import { type MenuItem, showMenu } from "../ui/dialog.ts";
import { icon, iconButton } from "../ui/icons.ts";

export interface TabActions {
  select(path: string, options: { focus: boolean }): void;
  close(path: string): void;
  keepOnly(paths: readonly string[]): void;
}

/** The row of open files, with a menu of them that counts those out of view. */
export class TabStrip {
  private readonly strip = el("div", { className: "tab-strip", role: "tablist", ariaLabel: "Open files" });
  private readonly count = el("span");
  private readonly more: HTMLElement = el(
    "button",
    { className: "tab-menu", title: "All open files", ariaLabel: "All open files", ariaHasPopup: "menu" },
    this.count,
    icon("chevron-down"),
  );
  readonly element = el("div", { className: "tab-bar" }, this.strip, this.more);

  constructor(private readonly actions: TabActions) {
    const { strip } = this;
    strip.onscroll = () => this.countHidden();
    strip.addEventListener("wheel", ({ deltaY }) => strip.scrollBy(deltaY, 0), { passive: true });
    new ResizeObserver(() => this.revealActive()).observe(this.element);
  }

  render(paths: readonly string[], active: string | undefined): void {
    const hadFocus = this.strip.contains(document.activeElement);
    const tabs = paths.map((path) => this.tab(path, paths, path === active));
    fill(this.strip, ...tabs);
    this.more.hidden = paths.length < 2;
    this.more.onclick = () => showMenu(this.more, this.menu(paths, active));
    this.revealActive();
    if (hadFocus) tabs.find((tab) => tab.tabIndex === 0)?.focus();
  }

  private revealActive(): void {
    this.strip.querySelector("[aria-selected=true]")?.scrollIntoView({ block: "nearest", inline: "nearest" });
    this.countHidden();
  }

  /** A tab counts once half of it is out of view. */
  private countHidden(): void {
    const { left, right } = this.strip.getBoundingClientRect();
    const middles = [...this.strip.children]
      .map((tab) => tab.getBoundingClientRect())
      .map((box) => box.x + box.width / 2);
    const hidden = middles.filter((middle) => middle < left || middle > right).length;
    this.count.textContent = hidden > 0 ? `+${hidden}` : "";
  }

  private menu(paths: readonly string[], active: string | undefined): MenuItem[][] {
    const { select, keepOnly } = this.actions;
    return [
      paths.map((path) => ({
        label: path,
        icon: path === active ? "check" : iconOf(path),
        run: () => select(path, { focus: true }),
      })),
      [
        { label: "Close the others", icon: "close", run: () => keepOnly(paths.filter((path) => path === active)) },
        { label: "Close all", icon: "close-all", run: () => keepOnly([]) },
      ],
    ];
  }

  private tab(path: string, paths: readonly string[], isActive: boolean): HTMLElement {
    const { select, close } = this.actions;
    const closer = iconButton("close", `Close ${path}`, (event) => {
      event.stopPropagation();
      close(path);
    });
    closer.tabIndex = -1;
    const hasNamesake = paths.some((other) => other !== path && baseName(other) === baseName(path));
    const onkeydown = ({ key }: KeyboardEvent): void => {
      const next = indexAfterKey(key, paths.indexOf(path), paths.length, "x");
      if (next !== undefined) select(paths[next], { focus: false });
      else if (key === "Delete") close(path);
    };
    return el(
      "div",
      {
        role: "tab",
        title: path,
        ariaLabel: path,
        ariaSelected: `${isActive}`,
        tabIndex: isActive ? 0 : -1,
        onclick: () => select(path, { focus: true }),
        onauxclick: (event) => event.button === 1 && close(path),
        onkeydown,
      },
      icon(iconOf(path)),
      hasNamesake ? path : baseName(path),
      closer,
    );
  }
}
