import type { PlayerEvents } from "../../runner/player/index.ts";
import { monaco } from "./monaco.ts";
import type { TextModels } from "./text-models.ts";

const OWNER = "hints";

/** Underlines the first word of each place, with the hint as its hover. They are no problems, so the panel leaves them out. */
export function markHints(models: Pick<TextModels, "get">, hints: PlayerEvents["hints"]): void {
  monaco.editor.removeAllMarkers(OWNER);
  for (const file of new Set(hints.map((hint) => hint.file))) {
    const model = models.get(file);
    if (!model) continue;
    const markers = hints
      .filter((hint) => hint.file === file)
      .map(({ line, column, message }) => {
        const start = model.validatePosition({ lineNumber: line, column });
        const endColumn = Math.max(model.getWordAtPosition(start)?.endColumn ?? 0, start.column + 1);
        const range = monaco.Range.fromPositions(start, start.with(undefined, endColumn));
        return { ...range, message, severity: monaco.MarkerSeverity.Info };
      });
    monaco.editor.setModelMarkers(model, OWNER, markers);
  }
}
