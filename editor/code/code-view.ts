import { el } from "../../runner/web/dom.ts";
import { monaco } from "./monaco.ts";

/** A place in a file, counted from 1. */
export interface Place {
  readonly line: number;
  readonly column: number;
}

const NARROW_WIDTH = 600;
const [FONT_SIZE, SMALL_FONT_SIZE] = [13, 12];

/** The one text editor, which remembers where the user was in each file that it has shown. */
export class CodeView {
  readonly element = el("div", { className: "code-view" });
  readonly editor = monaco.editor.create(this.element, {
    model: null,
    automaticLayout: true,
    fixedOverflowWidgets: true,
    fontFamily: getComputedStyle(document.documentElement).getPropertyValue("--mono"),
    fontSize: FONT_SIZE,
    lineHeight: 20,
    tabSize: 2,
    lineNumbersMinChars: 3,
    // tuning.ts shows the colours that a cart can use.
    colorDecorators: false,
    minimap: { enabled: false },
    stickyScroll: { enabled: false },
    wrappingIndent: "indent",
    dropIntoEditor: { enabled: false },
    // Asking would rewrite a file that has only been looked at.
    unusualLineTerminators: "off",
    overviewRulerBorder: false,
    padding: { top: 8 },
    scrollbar: { verticalScrollbarSize: 10, horizontalScrollbarSize: 10, useShadows: false },
  });
  private readonly viewStates = new WeakMap<monaco.editor.ITextModel, monaco.editor.ICodeEditorViewState | null>();

  constructor() {
    // Beside a wide game, smaller letters keep more lines whole.
    new ResizeObserver(([{ contentRect }]) => {
      const { width } = contentRect;
      if (width > 0) this.editor.updateOptions({ fontSize: width < NARROW_WIDTH ? SMALL_FONT_SIZE : FONT_SIZE });
    }).observe(this.element);
  }

  show(model: monaco.editor.ITextModel, { name, readOnly }: { name: string; readOnly: boolean }): void {
    // Plain text is often a map or a table, whose rows must stay whole.
    const wordWrap = model.getLanguageId() === "plaintext" ? "off" : "on";
    this.editor.updateOptions({ readOnly, wordWrap, ariaLabel: `Code of ${name}` });
    if (this.editor.getModel() === model) return;
    this.putAway();
    this.editor.setModel(model);
    this.editor.layout();
    this.editor.restoreViewState(this.viewStates.get(model) ?? null);
  }

  /** Call this before hiding the editor, which would wrap its text to no width and lose the place in it. */
  putAway(): void {
    const model = this.editor.getModel();
    if (model) this.viewStates.set(model, this.editor.saveViewState());
    this.editor.setModel(null);
  }

  reveal({ line, column }: Place): void {
    const position = { lineNumber: line, column };
    this.editor.setPosition(position);
    this.editor.revealPositionInCenterIfOutsideViewport(position, monaco.editor.ScrollType.Immediate);
  }

  /** Nothing if the selection has several lines. */
  selectedText(): string | undefined {
    const range = this.editor.getSelection();
    return range && range.startLineNumber === range.endLineNumber
      ? this.editor.getModel()?.getValueInRange(range)
      : undefined;
  }

  wordAtCursor(): string | undefined {
    const position = this.editor.getPosition();
    return position ? this.editor.getModel()?.getWordAtPosition(position)?.word : undefined;
  }
}
