import { el, indexAfterKey } from "../../runner/web/dom.ts";
import { icon, iconButton } from "../ui/icons.ts";
import { LAYOUTS, type Layout } from "./layout.ts";

/** The title bar's buttons for the layouts, and for the file tree. */
export function layoutSwitch(layout: Layout): HTMLElement {
  const radios = LAYOUTS.map(({ name, label, hint, icon: iconName }, index) => {
    const onkeydown = ({ key }: KeyboardEvent): void => {
      const next = indexAfterKey(key, index, LAYOUTS.length, "x");
      if (next === undefined) return;
      layout.choose(LAYOUTS[next].name);
      radios[next].focus();
    };
    const names = { ariaLabel: label, title: `${hint} (Shift+F6 for the next layout)` };
    const properties = { ...names, role: "radio", onclick: () => layout.choose(name), onkeydown };
    return el("button", properties, icon(iconName), el("span", { className: "label" }, label));
  });
  const files = iconButton("layout-sidebar-left", "Show or hide the files", () => layout.toggleFiles());
  function render(): void {
    for (const [index, radio] of radios.entries()) {
      const isChosen = LAYOUTS[index].name === layout.name;
      Object.assign(radio, { ariaChecked: `${isChosen}`, tabIndex: isChosen ? 0 : -1 });
    }
    files.ariaPressed = `${layout.hasFiles}`;
  }
  layout.changed.listen(render);
  render();
  const group = el("div", { role: "radiogroup", ariaLabel: "Layout" }, ...radios);
  return el("div", { className: "layout-switch" }, group, files);
}
