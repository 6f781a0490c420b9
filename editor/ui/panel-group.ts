import { el, indexAfterKey } from "../../runner/web/dom.ts";
import { Signal } from "../../runner/web/signal.ts";

export interface Panel {
  readonly title: string;
  readonly element: HTMLElement;
  /** Shown in the panel's tab, after its title. */
  readonly badge?: HTMLElement;
  /** Shown beside the tabs while the panel is. */
  readonly tools?: HTMLElement;
  /** For a panel that is of no use in a strip: the least height that it asks for, its tab included. */
  readonly height?: number;
  shown?(): void;
}

/** Panels that share one place, under a row of tabs. */
export class PanelGroup {
  readonly element: HTMLElement;
  readonly switched = new Signal();
  current: Panel;
  private readonly tabs: readonly HTMLElement[];

  constructor(
    label: string,
    private readonly panels: readonly Panel[],
  ) {
    this.current = panels[0];
    this.tabs = panels.map((panel) =>
      el("button", { role: "tab", onclick: () => this.show(panel) }, panel.title, panel.badge),
    );
    const strip = el("div", { role: "tablist", ariaLabel: label }, ...this.tabs);
    strip.onkeydown = ({ key }) => {
      const current = this.tabs.findIndex((tab) => tab.tabIndex === 0);
      const next = indexAfterKey(key, current, panels.length, "x");
      if (next === undefined) return;
      this.show(panels[next]);
      this.tabs[next].focus();
    };
    for (const { element, title } of panels) Object.assign(element, { role: "tabpanel", ariaLabel: title });
    const header = el("header", { className: "pane-header" }, strip, ...panels.map((panel) => panel.tools));
    this.element = el("section", { className: "panel-group" }, header, ...panels.map((panel) => panel.element));
    this.show(panels[0]);
  }

  show(shown: Panel): void {
    this.current = shown;
    for (const [index, panel] of this.panels.entries()) {
      panel.element.hidden = panel !== shown;
      if (panel.tools) panel.tools.hidden = panel !== shown;
      this.tabs[index].ariaSelected = `${panel === shown}`;
      this.tabs[index].tabIndex = panel === shown ? 0 : -1;
    }
    shown.shown?.();
    this.switched.emit();
  }
}
