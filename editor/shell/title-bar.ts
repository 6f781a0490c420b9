import { el } from "../../runner/web/dom.ts";
import type { Command } from "../commands/command.ts";
import { menuOf, showPalette } from "../commands/index.ts";
import { layoutSwitch } from "../layout/layout-switch.ts";
import type { EditorParts } from "../parts.ts";
import { showProjects, showTemplates } from "../project/projects-dialog.ts";
import { showMenu } from "../ui/dialog.ts";
import { icon, iconButton } from "../ui/icons.ts";
import { attempt } from "../ui/notices.ts";
import { toggleTheme } from "../ui/theme.ts";

function quietButton(iconName: string, label: string, run: () => unknown): HTMLElement {
  const text = el("span", { className: "label" }, label);
  return el(
    "button",
    { className: "button quiet", ariaLabel: label, onclick: () => attempt(run) },
    icon(iconName),
    text,
  );
}

export function titleBar(parts: EditorParts): HTMLElement {
  const { workspace } = parts;
  const menu = (label: string, ...groups: Command["group"][]): HTMLElement => {
    const onclick = (): void => showMenu(element, menuOf(parts, ...groups));
    const element = el("button", { className: "button quiet", ariaHasPopup: "menu", onclick }, label);
    return element;
  };
  const name = el("span", { className: "project-name" });
  workspace.renamed.listen(() => {
    name.textContent = workspace.name;
    document.title = `${workspace.name} · SMELT Console`;
  });
  const onclick = (): Promise<void> => attempt(() => showProjects(parts));
  const playerLink = el("a", { className: "button quiet", href: "play/", target: "_blank", ariaLabel: "Player" });
  playerLink.append(icon("game"), el("span", { className: "label" }, "Player"));
  return el(
    "header",
    { className: "title-bar" },
    el("h1", {}, el("img", { src: "play/logo.svg", alt: "", width: 22, height: 22 }), el("span", {}, "SMELT Console")),
    menu("Project", "project", "versions", "ship"),
    menu("Edit", "edit"),
    menu("Game", "game"),
    menu("View", "layout", "view"),
    layoutSwitch(parts.layout),
    el("span", { className: "spacer" }),
    el("button", { className: "button quiet", title: "My projects", onclick }, name, icon("chevron-down")),
    el("span", { className: "spacer" }),
    quietButton("library", "Examples", () => showTemplates(parts)),
    shipButton(parts),
    playerLink,
    iconButton("search", "Find a file or a command", () => showPalette(parts)),
    iconButton("color-mode", "Switch light and dark", toggleTheme),
  );
}

function shipButton(parts: EditorParts): HTMLElement {
  const element = quietButton("export", "Export", () => showMenu(element, menuOf(parts, "ship")));
  element.ariaHasPopup = "menu";
  return element;
}
