import { el, fill, indexAfterKey } from "../../runner/web/dom.ts";
import { iconOf } from "../project/file-kinds.ts";
import { baseName } from "../project/file-names.ts";
import { icon, iconButton } from "../ui/icons.ts";

export interface TabActions {
  select(path: string, options: { focus: boolean }): void;
  close(path: string): void;
}

/** The row of open files. */
export class TabStrip {
  readonly element = el("div", { className: "tab-strip", role: "tablist", ariaLabel: "Open files" });

  constructor(private readonly actions: TabActions) {}

  render(paths: readonly string[], active: string | undefined): void {
    const hadFocus = this.element.contains(document.activeElement);
    const tabs = paths.map((path) => this.tab(path, paths, path === active));
    fill(this.element, ...tabs);
    const selected = tabs.find((tab) => tab.tabIndex === 0);
    selected?.scrollIntoView({ block: "nearest", inline: "nearest" });
    if (hadFocus) selected?.focus();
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
