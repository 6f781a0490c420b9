import { el, fill, indexAfterKey } from "../../runner/web/dom.ts";
import type { MenuItem } from "./dialog.ts";
import { showDialog } from "./dialog.ts";
import { icon } from "./icons.ts";
import { attempt } from "./notices.ts";

/** Lets the user find one of many items by typing words of its label. */
export function showQuickPick(title: string, items: readonly MenuItem[]): void {
  const list = el("div", { id: "quick-pick-list", role: "listbox", ariaLabel: title });
  const input = el("input", {
    type: "text",
    role: "combobox",
    ariaLabel: title,
    ariaExpanded: "true",
    placeholder: title,
    spellcheck: false,
    attributes: { "aria-controls": list.id },
  });
  let matches = items;
  let selected = 0;

  const pick = (item: MenuItem): void => {
    dialog.close();
    void attempt(item.run);
  };
  const render = (): void => {
    const rows = matches.map((item, index) =>
      el(
        "div",
        { id: `quick-pick-${index}`, role: "option", ariaSelected: `${index === selected}`, onclick: () => pick(item) },
        icon(item.icon),
        el("span", {}, item.label),
        item.hint && el("kbd", {}, item.hint),
      ),
    );
    fill(list, ...rows, rows.length === 0 && el("p", { className: "empty" }, "Nothing matches."));
    input.setAttribute("aria-activedescendant", `quick-pick-${selected}`);
    rows[selected]?.scrollIntoView({ block: "nearest" });
  };
  input.oninput = () => {
    const words = input.value.toLowerCase().split(/\s+/);
    matches = items.filter((item) => words.every((word) => item.label.toLowerCase().includes(word)));
    selected = 0;
    render();
  };
  input.onkeydown = (event) => {
    if (matches.length === 0 || !["Enter", "ArrowUp", "ArrowDown"].includes(event.key)) return;
    event.preventDefault();
    if (event.key === "Enter") return pick(matches[selected]);
    selected = indexAfterKey(event.key, selected, matches.length, "y") ?? selected;
    render();
  };
  const dialog = showDialog(title, "quick-pick", input, list);
  render();
  input.focus();
}
