import type { Direction, StepKind } from "../../runner/player/index.ts";
import type { Command } from "./command.ts";

function stepping(step: StepKind, direction: Direction, shortcut?: string): Command {
  return {
    group: "debug",
    label: `Step ${direction === "backwards" ? "back " : ""}${step}`,
    icon: `debug-step-${step}`,
    shortcut,
    // At other times these keys step a frame, or are the browser's.
    takesShortcut: ({ debugging }) => debugging.session.moment !== undefined,
    run: ({ debugging }) => debugging.session.step(step, direction),
  };
}

export const DEBUG_COMMANDS: readonly Command[] = [
  {
    group: "debug",
    label: "Add or remove a breakpoint",
    icon: "debug-breakpoint",
    shortcut: "Shift+F9",
    run: ({ debugging }) => debugging.gutter.toggleBreakpoint(),
  },
  {
    group: "debug",
    label: "Stop here if…",
    icon: "debug-breakpoint-conditional",
    run: ({ debugging }) => debugging.gutter.askForCondition(),
  },
  {
    group: "debug",
    label: "Print an expression here…",
    icon: "debug-breakpoint-log",
    run: ({ debugging }) => debugging.gutter.askForPrint(),
  },
  stepping("over", "forwards", "F10"),
  stepping("into", "forwards", "F11"),
  stepping("out", "forwards", "Shift+F11"),
  stepping("over", "backwards", "Shift+F10"),
  stepping("into", "backwards"),
  stepping("out", "backwards"),
  {
    group: "debug",
    label: "Next hit, or play on",
    icon: "debug-continue",
    shortcut: "F7",
    run: ({ debugging }) => debugging.session.goToHit("forwards"),
  },
  {
    group: "debug",
    label: "Previous hit",
    icon: "debug-reverse-continue",
    shortcut: "Shift+F7",
    run: ({ debugging }) => debugging.session.goToHit("backwards"),
  },
];
