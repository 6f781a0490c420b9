import { button, el } from "../../runner/web/dom.ts";
import { monaco } from "../code/monaco.ts";
import type { Parts } from "../parts.ts";
import { icon, iconButton } from "../ui/icons.ts";

/** Top-level constants that hold a plain number; a speed shows a change best. */
const TWEAKS = [String.raw`\w*SPEED\w*`, String.raw`\w+`].map(
  (name) => String.raw`^(?:export )?const (${name})(?:: number)? = (-?\d[\w.]*);`,
);

/** Tells a newcomer what to try, until they have changed something. */
export function showWelcome({ documents, workspace }: Parts<"documents" | "workspace">): void {
  const { active, code } = documents;
  const model = code.editor.getModel();
  const [tweak] = TWEAKS.flatMap((pattern) => model?.findMatches(pattern, false, true, false, null, true) ?? []);
  if (!active || !tweak?.matches) return;
  const [, name, value] = tweak.matches;
  const { endLineNumber: line, endColumn } = tweak.range;
  const range = new monaco.Range(line, endColumn - 1 - value.length, line, endColumn - 1);
  const highlight = code.editor.createDecorationsCollection([{ range, options: { className: "try-this" } }]);
  code.reveal({ line, column: range.startColumn });

  const select = (): void => {
    documents.open(active, { place: { line, column: range.startColumn } });
    code.editor.setSelection(range);
  };
  const dismiss = (): void => {
    highlight.clear();
    banner.remove();
    for (const stop of stops) stop();
  };
  const banner = el(
    "div",
    { className: "banner", role: "note" },
    icon("lightbulb"),
    el("p", {}, "Play the game, then change ", el("code", {}, name), " while it runs."),
    button("Change it", select, "small primary"),
    iconButton("close", "Dismiss the hint", dismiss),
  );
  const stops = [workspace.project.changed.listen(dismiss), workspace.project.replaced.listen(dismiss)];
  documents.element.append(banner);
}
