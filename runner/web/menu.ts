import { el, indexAfterKey } from "./dom.ts";

export interface MenuOptions {
  /** The button that opens it, or the click at which it opens. */
  readonly at: Element | MouseEvent;
  /** The buttons to list. A click on one closes the menu before the button's own handler runs. */
  readonly groups: readonly (readonly HTMLElement[])[];
  /** Where the `.menu` element goes, which decides the styles that it gets. */
  readonly parent: Element;
  /** "menu" for rows that are menu items, and "group" for plain buttons. */
  readonly role: "menu" | "group";
}

const GAP = 4;
const MARGIN = 8;

/** Below a button, or above it where only that has room, and always within the window. */
function place(menu: HTMLElement, at: Element | MouseEvent): void {
  const { offsetWidth: width, offsetHeight: height } = menu;
  const box = at instanceof Element ? at.getBoundingClientRect() : new DOMRect(at.x, at.y - GAP);
  const goesAbove = at instanceof Element && box.bottom + GAP + height > innerHeight && box.top - GAP >= height;
  const top = goesAbove ? box.top - GAP - height : box.bottom + GAP;
  menu.style.left = `${Math.max(0, Math.min(box.left, innerWidth - width - MARGIN))}px`;
  menu.style.top = `${Math.max(0, Math.min(top, innerHeight - height - MARGIN))}px`;
}

/** Opens a pop-up menu, or closes the one that this button has open. Returns a function that closes it. */
export function toggleMenu({ at, groups, parent, role }: MenuOptions): () => void {
  const opener = at instanceof HTMLButtonElement ? at : undefined;
  const earlier = opener?.popoverTargetElement;
  if (earlier instanceof HTMLElement && earlier.matches(":popover-open")) {
    earlier.hidePopover();
    earlier.remove();
    return () => {};
  }
  const rows = groups.flat();
  const sections = groups.filter((group) => group.length > 0).map((group) => el("div", { role: "group" }, ...group));
  const menu = el("div", { className: "menu", role, popover: "auto" }, ...sections);
  const close = (): void => {
    if (menu.matches(":popover-open")) menu.hidePopover();
  };
  for (const row of rows) row.addEventListener("click", close, { capture: true });
  menu.onkeydown = (event) => {
    if (event.key === "Tab") close();
    const current = rows.findIndex((row) => row.matches(":focus"));
    const next = indexAfterKey(event.key, current, rows.length, "y");
    if (next === undefined) return;
    event.preventDefault();
    rows[next].focus();
  };
  menu.addEventListener("toggle", () => menu.matches(":popover-open") || menu.remove());
  parent.append(menu);
  // Without this link, a press on the button would dismiss the menu, and its click would open it again.
  if (opener) Object.assign(opener, { popoverTargetElement: menu, popoverTargetAction: "show" });
  menu.showPopover();
  place(menu, at);
  rows[0]?.focus();
  return close;
}
