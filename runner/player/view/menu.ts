import { type Command, hotkeyName } from "./commands.ts";
import { button, element } from "./dom.ts";
import { icon } from "./icons.ts";

/** A button that opens a list of the less used commands. */
export class Menu {
  readonly list: HTMLElement = element("div", { class: "menu", hidden: "" });
  readonly opener: HTMLButtonElement = button(
    { "aria-label": "More", title: "More", "aria-expanded": "false" },
    () => this.setOpen(Boolean(this.list.hidden)),
    icon("more"),
  );

  /** `commands` is asked each time the menu opens. A press elsewhere in `frame` closes it. */
  constructor(
    frame: HTMLElement,
    private readonly commands: () => readonly Command[],
    private readonly returnFocus: () => void,
  ) {
    frame.addEventListener("pointerdown", (event) => {
      if (!event.composedPath().some((node) => node === this.list || node === this.opener)) this.setOpen(false);
    });
    frame.addEventListener("keydown", (event) => {
      if (event.key === "Escape") this.setOpen(false);
    });
  }

  close(): void {
    this.setOpen(false);
  }

  private setOpen(open: boolean): void {
    if (this.list.matches(":focus-within")) this.returnFocus();
    this.list.replaceChildren(...(open ? this.commands().map((command) => this.itemFor(command)) : []));
    this.list.hidden = !open;
    this.opener.ariaExpanded = String(open);
  }

  private itemFor({ label, hotkey, run }: Command): HTMLElement {
    const choose = (): void => {
      this.setOpen(false);
      run();
    };
    return button({}, choose, label, hotkey && element("kbd", { "aria-hidden": "true" }, hotkeyName(hotkey)));
  }
}
