// What the code shows of the debugger: the line that is about to run, and values on hover.
import type { Line, Player, Row } from "../../runner/player/index.ts";
import { monaco } from "../code/monaco.ts";
import type { TextModels } from "../code/text-models.ts";
import type { Documents } from "../files/documents.ts";
import type { DebugSession } from "./session.ts";

/** A fault that comes this soon after an edit must not take the code from under the author's hands. */
const TYPING_MS = 3000;
const MAX_HOVER_ROWS = 20;

/** Shows a line without moving the cursor or the focus. */
export function showLine(documents: Documents, { file, line }: Line): void {
  documents.open(file, { focus: false });
  if (documents.active === file)
    documents.code.editor.revealLineInCenterIfOutsideViewport(line, monaco.editor.ScrollType.Immediate);
}

export function markStop(session: DebugSession, documents: Documents, models: TextModels): void {
  let shown: { model: monaco.editor.ITextModel; ids: string[] } | undefined;
  let editedAt = Number.NEGATIVE_INFINITY;
  documents.code.editor.onDidChangeModelContent(() => {
    editedAt = performance.now();
  });
  session.changed.listen((cause) => {
    if (shown && !shown.model.isDisposed()) shown.model.deltaDecorations(shown.ids, []);
    const { call, level } = session;
    const model = call && models.get(call.file);
    shown = undefined;
    if (!model || call.line > model.getLineCount()) return;
    const { line, column } = call;
    const tone = level > 0 ? "outer" : cause === "fault" ? "failed" : "";
    const options = {
      isWholeLine: true,
      className: `stop-line ${tone}`,
      firstLineDecorationClassName: `codicon codicon-debug-stackframe stop-arrow ${tone}`,
    };
    // A line may hold several statements.
    const isInside = level === 0 && column > model.getLineFirstNonWhitespaceColumn(line);
    const inside = isInside
      ? [{ range: new monaco.Range(line, column, line, column + 1), options: { className: "stop-column" } }]
      : [];
    shown = {
      model,
      ids: model.deltaDecorations([], [{ range: new monaco.Range(line, 1, line, 1), options }, ...inside]),
    };
    if (cause !== "fault" || performance.now() > editedAt + TYPING_MS) showLine(documents, call);
  });
}

/** The name under the pointer, with the names and indices that lead up to it. */
function chainAt(
  model: monaco.editor.ITextModel,
  position: monaco.Position,
): { text: string; range: monaco.Range } | undefined {
  const word = model.getWordAtPosition(position);
  const before =
    word && model.getLineContent(position.lineNumber).slice(Math.max(0, word.endColumn - 201), word.endColumn - 1);
  const text =
    before &&
    /(?<![\w$.)\]]|[^.]\.)[A-Za-z_$][\w$]*(?:!?\??\.#?[\w$]+|\[[\w$]+\])*$/.exec(before.replace("...", "   "))?.[0];
  if (!word || !text) return undefined;
  return {
    text: text.replaceAll("!", ""),
    range: new monaco.Range(position.lineNumber, word.endColumn - text.length, position.lineNumber, word.endColumn),
  };
}

function hoverText(rows: readonly Row[]): string {
  const lines = rows.flatMap((row) =>
    row.kind === "value" ? `${"  ".repeat(row.depth)}${row.label}${row.depth > 0 ? ":" : " ="} ${row.text}` : [],
  );
  const shown = [...lines.slice(0, MAX_HOVER_ROWS), ...(lines.length > MAX_HOVER_ROWS ? ["  …"] : [])];
  // No line of the cart's text may end the block.
  return `\`\`\`\`javascript\n${shown.map((line) => line.replace(/[\r\n]/g, " ").replaceAll("```", "'''")).join("\n")}\n\`\`\`\``;
}

export function showValuesOnHover(session: DebugSession, models: TextModels, player: Player): void {
  monaco.languages.registerHoverProvider(["typescript", "javascript"], {
    async provideHover(model, position) {
      const { call, viewpoint } = session;
      const chain = call && models.get(call.file) === model && chainAt(model, position);
      if (!chain) return undefined;
      const rows = await player.debug((service) => service.hover(viewpoint, chain.text)).catch(() => undefined);
      const isWorthIt = rows?.[0]?.kind === "value" && rows[0].type !== "function";
      return isWorthIt ? { range: chain.range, contents: [{ value: hoverText(rows) }] } : undefined;
    },
  });
}
