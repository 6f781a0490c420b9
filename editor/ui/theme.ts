import { Signal } from "../../runner/web/signal.ts";
import { readSetting, writeSetting } from "./settings.ts";

export type Theme = "light" | "dark";

export const themeChanged = new Signal<Theme>();

const systemLight = matchMedia("(prefers-color-scheme: light)");
let chosen = readSetting("theme");

export function currentTheme(): Theme {
  if (chosen === "light" || chosen === "dark") return chosen;
  return systemLight.matches ? "light" : "dark";
}

function applyTheme(): void {
  document.documentElement.dataset.theme = currentTheme();
  themeChanged.emit(currentTheme());
}

/** Follows the system's theme until the user picks one. */
export function startTheme(): void {
  systemLight.addEventListener("change", applyTheme);
  applyTheme();
}

export function toggleTheme(): void {
  chosen = currentTheme() === "dark" ? "light" : "dark";
  writeSetting("theme", chosen);
  applyTheme();
}
