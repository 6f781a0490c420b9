import { button, type Child, el } from "../../runner/web/dom.ts";
import { toggleMenu } from "../../runner/web/menu.ts";
import { icon, iconButton } from "./icons.ts";
import { attempt } from "./notices.ts";

export interface MenuItem {
  readonly label: string;
  /** A Codicon name. */
  readonly icon: string;
  readonly hint?: string;
  run(): unknown;
}

function menuRow(item: MenuItem): HTMLElement {
  const hint = item.hint && el("kbd", { ariaHidden: "true" }, item.hint);
  const onclick = (): Promise<void> => attempt(item.run);
  return el("button", { role: "menuitem", tabIndex: -1, onclick }, icon(item.icon), el("span", {}, item.label), hint);
}

/** Shows groups of items under an element or at a point. */
export function showMenu(at: Element | MouseEvent, groups: readonly (readonly MenuItem[])[]): void {
  toggleMenu({ at, groups: groups.map((group) => group.map(menuRow)), parent: document.body, role: "menu" });
}

/** Shows a modal dialog, which removes itself when it closes. */
export function showDialog(title: string, className: string, ...content: Child[]): HTMLDialogElement {
  const dialog = el("dialog", { className: `dialog ${className}`, ariaLabel: title, tabIndex: -1 });
  const close = iconButton("close", "Close", () => dialog.close());
  dialog.append(el("header", {}, el("h2", {}, title), close), el("div", { className: "dialog-body" }, ...content));
  dialog.addEventListener("close", () => dialog.remove());
  dialog.addEventListener("pointerdown", (event) => event.target === dialog && dialog.close());
  document.body.append(dialog);
  dialog.showModal();
  dialog.focus();
  return dialog;
}

/** Resolves to the chosen label, or to undefined when the user backs out. The first choice is the default. */
export function choose(title: string, message: string, choices: readonly string[]): Promise<string | undefined> {
  return new Promise((resolve) => {
    const buttons = choices.map((label, index) => button(label, () => dialog.close(label), index ? "" : "primary"));
    const cancel = button("Cancel", () => dialog.close());
    const dialog = showDialog(title, "question", el("p", {}, message), el("footer", {}, cancel, ...buttons));
    dialog.addEventListener("close", () => resolve(dialog.returnValue || undefined));
    buttons[0].focus();
  });
}

export async function confirmAction(title: string, message: string, action: string): Promise<boolean> {
  return (await choose(title, message, [action])) !== undefined;
}

/** Shows fields, and resolves to whether the user went ahead. */
export function askToGoOn(title: string, action: string, ...fields: Child[]): Promise<boolean> {
  return new Promise((resolve) => {
    const buttons = [button("Cancel", () => dialog.close()), el("button", { className: "button primary" }, action)];
    const form = el("form", {}, ...fields, el("footer", {}, ...buttons));
    form.onsubmit = (event) => {
      event.preventDefault();
      dialog.close(action);
    };
    const dialog = showDialog(title, "question", form);
    dialog.addEventListener("close", () => resolve(dialog.returnValue === action));
    const first = form.querySelector<HTMLElement>("input, select");
    first?.focus();
    if (first instanceof HTMLInputElement) first.select();
  });
}

export interface TextQuestion {
  readonly title: string;
  readonly label: string;
  readonly value: string;
  readonly action: string;
  /** Says what is wrong with an answer, if anything is. */
  readonly check?: (text: string) => string | undefined;
  /** More fields, under the text. */
  readonly details?: Child;
}

export function askText({ title, label, value, action, check, details }: TextQuestion): Promise<string | undefined> {
  return new Promise((resolve) => {
    const input = el("input", { type: "text", value, required: true, spellcheck: false, autocomplete: "off" });
    const problem = el("p", { className: "problem-text", role: "alert" });
    const submit = el("button", { className: "button primary" }, action);
    const cancel = button("Cancel", () => dialog.close());
    const form = el("form", {}, el("label", {}, label, input), details, problem, el("footer", {}, cancel, submit));
    form.onsubmit = (event) => {
      event.preventDefault();
      const text = input.value.trim();
      problem.textContent = text ? (check?.(text) ?? "") : "This cannot be empty.";
      if (!problem.textContent) dialog.close(text);
    };
    const dialog = showDialog(title, "question", form);
    dialog.addEventListener("close", () => resolve(dialog.returnValue || undefined));
    input.focus();
    // A file's own name is what is usually retyped, not its folder or its extension.
    const start = value.lastIndexOf("/") + 1;
    input.setSelectionRange(start, value.indexOf(".", start) > 0 ? value.indexOf(".", start) : value.length);
  });
}
