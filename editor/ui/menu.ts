import { el, icon, indexAfterKey } from "./dom.ts";
import { attempt } from "./notices.ts";

export interface MenuItem {
  readonly label: string;
  readonly icon: string;
  readonly hint?: string;
  run(): unknown;
}

/** Shows groups of items under an element or at a point. */
export function showMenu(at: Element | MouseEvent, groups: readonly (readonly MenuItem[])[]): void {
  const menu = el("div", { className: "menu", role: "menu", popover: "auto" });
  const toRow = (item: MenuItem): HTMLElement => {
    const onclick = (): void => {
      menu.hidePopover();
      void attempt(item.run);
    };
    const hint = item.hint && el("kbd", { ariaHidden: "true" }, item.hint);
    return el("button", { role: "menuitem", tabIndex: -1, onclick }, icon(item.icon), el("span", {}, item.label), hint);
  };
  const sections = groups.filter((group) => group.length > 0).map((group) => group.map(toRow));
  const rows = sections.flat();
  menu.append(...sections.map((section) => el("div", { role: "group" }, ...section)));
  menu.onkeydown = (event) => {
    if (event.key === "Tab") menu.hidePopover();
    const current = rows.findIndex((row) => row.matches(":focus"));
    const next = indexAfterKey(event.key, current, rows.length, "y");
    if (next === undefined) return;
    event.preventDefault();
    rows[next].focus();
  };
  menu.addEventListener("toggle", () => menu.matches(":popover-open") || menu.remove());
  document.body.append(menu);
  menu.showPopover();
  const [x, y] =
    at instanceof Element ? [at.getBoundingClientRect().left, at.getBoundingClientRect().bottom + 4] : [at.x, at.y];
  menu.style.left = `${Math.max(0, Math.min(x, innerWidth - menu.offsetWidth - 8))}px`;
  menu.style.top = `${Math.max(0, Math.min(y, innerHeight - menu.offsetHeight - 8))}px`;
  rows[0]?.focus();
}
