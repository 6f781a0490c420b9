export type Child = Node | string | false | undefined;

/** An element's own properties, and `attributes` for what has none, such as `for` or `data-*`. */
export type Properties<T> = Partial<Omit<T, "style" | "attributes" | "innerHTML" | "outerHTML">> & {
  attributes?: Readonly<Record<string, string>>;
};

/** Makes an element. Strings always become text, never markup. */
export function el<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Properties<HTMLElementTagNameMap[Tag]> = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const { attributes = {}, ...own } = properties;
  const element = Object.assign(document.createElement(tag), own);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  fill(element, ...children);
  return element;
}

export function fill(element: Element, ...children: Child[]): void {
  element.replaceChildren(...children.filter((child) => child !== false && child !== undefined));
}

/** Gives a parent `count` children and returns them. Those it had are kept, as new ones would lose a click or the focus. */
export function keepChildren<T extends Element>(
  parent: Element,
  kept: T[],
  count: number,
  make: (index: number) => T,
): T[] {
  for (const extra of kept.splice(count)) extra.remove();
  while (kept.length < count) kept.push(parent.appendChild(make(kept.length)));
  return kept;
}

/** A drawing of one path, which takes its colours from the stylesheet. */
export function svgPath(className: string, viewBox: string, path: string): SVGSVGElement {
  const namespace = "http://www.w3.org/2000/svg";
  const svg = document.createElementNS(namespace, "svg");
  const attributes = { class: className, viewBox, preserveAspectRatio: "none", "aria-hidden": "true" };
  for (const [name, value] of Object.entries(attributes)) svg.setAttribute(name, value);
  svg.appendChild(document.createElementNS(namespace, "path")).setAttribute("d", path);
  return svg;
}

export function button(label: string, onclick: () => void, className = ""): HTMLButtonElement {
  return el("button", { type: "button", className: `button ${className}`, onclick }, label);
}

/** Where an arrow key, Home or End leads from `index` in a list that wraps round; undefined for other keys. */
export function indexAfterKey(key: string, index: number, count: number, axis: "x" | "y"): number | undefined {
  if (key === (axis === "x" ? "ArrowRight" : "ArrowDown")) return (index + 1) % count;
  if (key === (axis === "x" ? "ArrowLeft" : "ArrowUp")) return (Math.max(index, 0) + count - 1) % count;
  if (key === "Home") return 0;
  return key === "End" ? count - 1 : undefined;
}

/** Whether the keyboard is Apple's, with Command and Option. */
export function isMac(): boolean {
  return /Mac|iPhone|iPad/.test(navigator.userAgent + navigator.platform);
}

/** An element of the page's own HTML. */
export function part<T extends HTMLElement>(id: string, type: new () => T): T {
  const found = document.getElementById(id);
  if (found instanceof type) return found;
  throw new Error(`The page has no #${id}`);
}

/** Copies a field's text, and says on the button how that went. A page that is not on HTTPS may not use the clipboard. */
export async function copyField(field: HTMLInputElement, button: HTMLElement): Promise<void> {
  field.select();
  try {
    await navigator.clipboard.writeText(field.value);
    button.textContent = "Copied";
  } catch {
    button.textContent = "Selected: copy it yourself";
  }
}
