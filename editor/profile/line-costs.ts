import type { FrameProfile } from "../../runner/player/index.ts";
import { monaco } from "../code/monaco.ts";
import type { TextModels } from "../code/text-models.ts";
import { formatMs } from "./time-graph.ts";

/** Shares of the frame. */
const [LEAST_SHOWN, HOT] = [0.01, 0.1];

/** Writes each costly line's time beside it. Returns what takes them away again. */
export function showLineCosts(models: TextModels, { lines, totalMs }: FrameProfile): () => void {
  const shown = lines.flatMap(({ file, line, ms }) => {
    const model = models.get(file);
    if (!model || ms < LEAST_SHOWN * totalMs || line > model.getLineCount()) return [];
    const end = model.getLineMaxColumn(line);
    const heat = ms >= HOT * totalMs ? "hot" : "";
    const after = {
      content: ` ${formatMs(ms).replace(" ", "\u00a0")}`,
      inlineClassName: `line-cost ${heat}`,
      cursorStops: monaco.editor.InjectedTextCursorStops.None,
    };
    const options = { after, showIfCollapsed: true, linesDecorationsClassName: `line-heat ${heat}` };
    return { model, ids: model.deltaDecorations([], [{ range: new monaco.Range(line, end, line, end), options }]) };
  });
  return () => {
    for (const { model, ids } of shown) if (!model.isDisposed()) model.deltaDecorations(ids, []);
  };
}
