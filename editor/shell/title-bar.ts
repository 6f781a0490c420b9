import type { Command } from "../commands/command.ts";
import { menuOf, showPalette } from "../commands/index.ts";
import { showProjects, showTemplates } from "../project/projects-dialog.ts";
import { el, icon, iconButton } from "../ui/dom.ts";
import { showMenu } from "../ui/menu.ts";
import { attempt } from "../ui/notices.ts";
import { toggleTheme } from "../ui/theme.ts";
import type { Workbench } from "../workbench.ts";

function quietButton(iconName: string, label: string, run: () => unknown): HTMLElement {
  const text = el("span", { className: "label" }, label);
  return el(
    "button",
    { className: "button quiet", ariaLabel: label, onclick: () => attempt(run) },
    icon(iconName),
    text,
  );
}

export function titleBar(workbench: Workbench): HTMLElement {
  const { workspace } = workbench;
  const menu = (label: string, ...groups: Command["group"][]): HTMLElement => {
    const onclick = (): void => showMenu(element, menuOf(workbench, ...groups));
    const element = el("button", { className: "button quiet", ariaHasPopup: "menu", onclick }, label);
    return element;
  };
  const name = el("span", { className: "project-name" });
  workspace.renamed.listen(() => {
    name.textContent = workspace.name;
    document.title = `${workspace.name} · SMELT Console`;
  });
  const onclick = (): Promise<void> => attempt(() => showProjects(workbench));
  const playerLink = el("a", { className: "button quiet", href: "play/", target: "_blank", ariaLabel: "Player" });
  playerLink.append(icon("game"), el("span", { className: "label" }, "Player"));
  return el(
    "header",
    { className: "title-bar" },
    el("h1", {}, el("img", { src: "play/logo.svg", alt: "", width: 22, height: 22 }), el("span", {}, "SMELT Console")),
    menu("Project", "project", "versions", "ship"),
    menu("Game", "game"),
    menu("View", "view"),
    el("span", { className: "spacer" }),
    el("button", { className: "button quiet", title: "My projects", onclick }, name, icon("chevron-down")),
    el("span", { className: "spacer" }),
    quietButton("library", "Examples", () => showTemplates(workbench)),
    shipButton(workbench),
    playerLink,
    iconButton("search", "Find a file or a command", () => showPalette(workbench)),
    iconButton("color-mode", "Switch light and dark", toggleTheme),
  );
}

function shipButton(workbench: Workbench): HTMLElement {
  const element = quietButton("export", "Export", () => showMenu(element, menuOf(workbench, "ship")));
  element.ariaHasPopup = "menu";
  return element;
}
