import { el, fill } from "../../runner/web/dom.ts";

/** One of the icons that come with Monaco, by its Codicon name. */
export function icon(name: string): HTMLElement {
  return el("span", { className: `codicon codicon-${name}`, ariaHidden: "true" });
}

export function iconButton(name: string, label: string, onclick: (event: MouseEvent) => void): HTMLButtonElement {
  const element = el("button", { type: "button", className: "icon-button", onclick });
  setIconButton(element, name, label);
  return element;
}

export function setIconButton(element: HTMLButtonElement, name: string, label: string): void {
  if (element.ariaLabel === label) return;
  element.ariaLabel = label;
  element.title = label;
  fill(element, icon(name));
}
