// The keys of cart.json that shape the player round a cart. Older carts were free to use any key for notes of their
// own, so a mistake here gets a warning, and never stops the cart.

import type { Warn } from "../../base/paths.ts";
import { quoted } from "../../base/text.ts";

const TOUCH_CONTROLS = ["directions", "a", "b", "x", "y", "lb", "rb", "lt", "rt", "select", "start"] as const;
const EXPORT_TOOLS = ["restart", "states", "replay", "capture", "remix"] as const;
const MAX_LABEL_LENGTH = 12;

export type TouchControl = (typeof TOUCH_CONTROLS)[number];
/** The on-screen controls to show, each with its label, or with true for its usual one. */
export type TouchControls = Readonly<Partial<Record<TouchControl, string | true>>>;

export type ExportTool = (typeof EXPORT_TOOLS)[number];
/** What an export's menu offers besides the usual. True is the whole player. */
export type ExportTools = true | readonly ExportTool[];

/** Undefined for the usual controls. */
export function readTouchControls(stated: unknown, warn: Warn): TouchControls | undefined {
  if (stated === undefined || stated === null || stated === true) return undefined;
  if (stated === false) return {};
  const mistake = (reason: string): undefined => void warn(`"touchControls" is ignored: ${reason}`);
  if (typeof stated !== "object" || Array.isArray(stated)) return mistake('write it as { "a": "Jump" }, or false');
  const controls: Partial<Record<TouchControl, string | true>> = {};
  for (const [key, label] of Object.entries(stated)) {
    const name = TOUCH_CONTROLS.find((known) => known === key.toLowerCase());
    if (!name) return mistake(`there is no ${quoted(key)}. Choose from ${TOUCH_CONTROLS.join(", ")}`);
    if (label === true || (typeof label === "string" && [...label].length <= MAX_LABEL_LENGTH)) controls[name] = label;
    else if (label !== false)
      return mistake(`"${name}" takes true, or a label of up to ${MAX_LABEL_LENGTH} characters`);
  }
  return controls;
}

export function readExportTools(stated: unknown, warn: Warn): ExportTools | undefined {
  if (stated === true) return true;
  if (stated === undefined || stated === null || stated === false) return undefined;
  const names: unknown[] = [stated].flat();
  const tools = EXPORT_TOOLS.filter((tool) => names.includes(tool));
  if (tools.length < new Set(names).size) warn(`"exportTools" takes true, or a list from ${EXPORT_TOOLS.join(", ")}`);
  return tools;
}
