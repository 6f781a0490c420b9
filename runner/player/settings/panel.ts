import { messageOf } from "../../base/errors.ts";
import type { OptionSettings } from "../../formats/replay/replay-input.ts";
import { type DeclaredOption, formatOptionValue, parseOptionValue } from "../../formats/storage/option-values.ts";
import { button, el } from "../../web/dom.ts";
import type { PlayerCore } from "../core/player-core.ts";
import { FIELDS, type Field, type Setting } from "./fields.ts";
import { PANEL_STYLES } from "./panel-styles.ts";

type SettingsPlayer = Pick<
  PlayerCore,
  "on" | "status" | "pause" | "resume" | "declaredOptions" | "settings" | "applySettings"
>;

interface SettingsView {
  readonly frame: HTMLElement;
  focus(): void;
  toast(text: string): void;
}

interface Row {
  readonly option: DeclaredOption;
  readonly field: Field;
}

/** What the cart makes of the settings for one option. */
function settingOf(option: DeclaredOption, { options, files }: OptionSettings): Setting {
  const data = files?.get(option.key);
  const text = option.type === "file" && !data ? undefined : options.get(option.key);
  const value = text === undefined ? undefined : parseOptionValue(option, text);
  return { text: formatOptionValue(option, value ?? option.default), data };
}

/** Defaults are left out, so that a later version of the cart can change them. */
async function readRows(rows: readonly Row[]): Promise<OptionSettings> {
  const options = new Map<string, string>();
  const files = new Map<string, Uint8Array>();
  for (const { option, field } of rows) {
    const { text, data } = await field.read();
    if (parseOptionValue(option, text) !== option.default) options.set(option.key, text);
    if (data) files.set(option.key, data);
  }
  return { options, files };
}

function rowElement({ option, field: { input, extras = [] } }: Row): HTMLElement {
  input.id = `option:${option.key}`;
  input.setAttribute("aria-description", option.description);
  const label = el("label", { htmlFor: input.id, title: option.key }, option.label);
  const texts = el("div", {}, label, el("small", {}, option.description));
  return el("div", { className: "setting" }, texts, ...extras, input);
}

function groupElements(rows: readonly Row[]): HTMLElement[] {
  return [...new Set(rows.map(({ option }) => option.group))].flatMap((group) => [
    ...(group ? [el("h3", {}, group)] : []),
    ...rows.filter(({ option }) => option.group === group).map(rowElement),
  ]);
}

/** Opens a form for the running cart's options, and pauses meanwhile. Applying it restarts the cart. */
export function showSettings(player: SettingsPlayer, view: SettingsView): void {
  if (view.frame.querySelector(".settings")) return;
  const wasRunning = player.status === "running";
  const rows = player.declaredOptions.map((option) => ({ option, field: FIELDS[option.type](option) }));
  // Defaults leaves files alone: each has a button that removes it.
  const valueRows = rows.filter(({ option }) => option.type !== "file");
  const show = (settings: OptionSettings, shown: readonly Row[]): void => {
    for (const { option, field } of shown) field.show(settingOf(option, settings));
  };
  const form = el(
    "form",
    { method: "dialog" },
    el("h2", {}, "Settings"),
    el("div", { className: "rows" }, ...groupElements(rows)),
    el(
      "div",
      { className: "actions" },
      el("button", { type: "submit" }, "Apply and restart"),
      button("Cancel", () => dialog.close()),
      button("Defaults", () => show({ options: new Map() }, valueRows)),
    ),
  );
  const dialog = el("dialog", { className: "settings", ariaLabel: "Settings" }, el("style", {}, PANEL_STYLES), form);
  // Another cart may be dropped on the page meanwhile.
  const stopListening = player.on("status", (status) => status === "loading" && dialog.close());
  form.addEventListener("submit", () => {
    readRows(rows)
      .then((settings) => player.applySettings(settings))
      .catch((error: unknown) => view.toast(messageOf(error)));
  });
  dialog.addEventListener("close", () => {
    stopListening();
    if (wasRunning) player.resume();
    view.focus();
    dialog.remove();
  });
  if (wasRunning) player.pause();
  show(player.settings, rows);
  view.frame.append(dialog);
  dialog.showModal();
}
