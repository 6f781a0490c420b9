import { isMac } from "../../runner/web/dom.ts";
import type { EditorParts } from "../parts.ts";
import type { MenuItem } from "../ui/dialog.ts";
import { attempt } from "../ui/notices.ts";

export interface Command {
  readonly label: string;
  /** A Codicon name. */
  readonly icon: string;
  /** The menu, or part of one, that lists it. Every command is in the palette. */
  readonly group: "project" | "versions" | "ship" | "new" | "edit" | "game" | "debug" | "layout" | "view";
  /** Such as "Mod+Shift+P", where Mod is Command on a Mac and Ctrl elsewhere. */
  readonly shortcut?: string;
  /** Without this, it always does. The first command that takes a shortcut gets it. */
  takesShortcut?(parts: EditorParts): boolean;
  run(parts: EditorParts): unknown;
}

const IS_MAC = isMac();

export function toMenuItem({ label, icon, shortcut, run }: Command, parts: EditorParts): MenuItem {
  return { label, icon, hint: shortcut?.replace("Mod", IS_MAC ? "⌘" : "Ctrl"), run: () => run(parts) };
}

/** No shortcut has Alt in it: Windows reports AltGr as Ctrl+Alt, and with it people type { [ @ and ś. */
function shortcutOf(event: KeyboardEvent): string | undefined {
  if (event.altKey || event.getModifierState("AltGraph") || (IS_MAC ? event.ctrlKey : event.metaKey)) return undefined;
  // On a layout without Latin letters, the key's position stands for the letter.
  const key = /^[ -~]+$/.test(event.key) ? event.key : event.code.replace(/^Key/, "");
  const modifiers = `${event.ctrlKey || event.metaKey ? "Mod+" : ""}${event.shiftKey ? "Shift+" : ""}`;
  return modifiers + (key.length === 1 ? key.toUpperCase() : key);
}

/** Shortcuts are caught on the way down, so that neither the text nor the game gets their keys. */
export function bindShortcuts(commands: readonly Command[], parts: EditorParts): void {
  const onKey = (event: KeyboardEvent): void => {
    const shortcut = shortcutOf(event);
    const command =
      shortcut && commands.find((other) => other.shortcut === shortcut && (other.takesShortcut?.(parts) ?? true));
    if (!command) return;
    event.preventDefault();
    event.stopPropagation();
    if (!document.querySelector("dialog[open]")) void attempt(() => command.run(parts));
  };
  addEventListener("keydown", onKey, { capture: true });
}
