import { el } from "../../runner/web/dom.ts";
import { ColourPicker, followPointer } from "./colour-picker.ts";
import { monaco } from "./monaco.ts";
import { coloursIn, colourText, cssColour, type Found, numberAt, steppedNumber } from "./tunable-values.ts";

type Editor = monaco.editor.IStandaloneCodeEditor;

const PIXELS_PER_STEP = 4;
const COARSE = 10;
const MAX_SWATCHES = 500;
const HANDLE_HINT = "Drag to change this number. Shift goes faster. You can also hold Alt and drag any number";

/** Lets the user drag the numbers in the code, and pick its colours. */
export class Tuning {
  private readonly handle = el("div", { className: "number-handle", title: HANDLE_HINT }, "\u2194");
  private readonly swatches: monaco.editor.IEditorDecorationsCollection;
  private readonly swatchStyles = new CSSStyleSheet();
  private handlePosition: monaco.IPosition | undefined;
  private isDragging = false;
  private readonly widget: monaco.editor.IContentWidget = {
    getId: () => "smelt.number-handle",
    getDomNode: () => this.handle,
    getPosition: () => {
      const { ABOVE, BELOW } = monaco.editor.ContentWidgetPositionPreference;
      return this.handlePosition ? { position: this.handlePosition, preference: [ABOVE, BELOW] } : null;
    },
  };

  /** @param asWhole Makes a change that is not to be taken for typing. */
  constructor(
    private readonly editor: Editor,
    private readonly asWhole: (change: () => void) => void,
  ) {
    this.swatches = editor.createDecorationsCollection();
    document.adoptedStyleSheets.push(this.swatchStyles);
    editor.addContentWidget(this.widget);
    editor.onDidChangeCursorPosition(({ source }) => this.isDragging || this.placeHandle(source === "mouse"));
    editor.onDidChangeModelContent(() => this.showSwatches());
    editor.onDidChangeModel(() => {
      this.showSwatches();
      this.placeHandle(false);
    });
    editor.getContainerDomNode().addEventListener("pointerdown", (event) => this.onPointerDown(event), true);
  }

  private get model(): monaco.editor.ITextModel | undefined {
    const model = this.editor.getModel();
    const isCode = model && ["typescript", "javascript", "json"].includes(model.getLanguageId());
    return isCode && !this.editor.getOption(monaco.editor.EditorOption.readOnly) ? model : undefined;
  }

  private numberAt(position: monaco.IPosition | null | undefined): Found | undefined {
    return position ? numberAt(this.model?.getLineContent(position.lineNumber) ?? "", position.column - 1) : undefined;
  }

  /** It shows after a click on a number, and stays out of the way of typing. */
  private placeHandle(isWanted: boolean): void {
    const position = this.editor.getPosition();
    const found = isWanted ? this.numberAt(position) : undefined;
    this.handlePosition = position && found ? { lineNumber: position.lineNumber, column: found.start + 1 } : undefined;
    this.editor.layoutContentWidget(this.widget);
  }

  private showSwatches(): void {
    const lines = this.model?.getLinesContent() ?? [];
    const found = lines
      .flatMap((line, at) => coloursIn(line).map((each) => ({ ...each, line: at + 1 })))
      .slice(0, MAX_SWATCHES);
    this.swatchStyles.replaceSync(
      found.map(({ colour }) => `.colour-${colour} { --colour: ${cssColour(colour)}; }`).join("\n"),
    );
    this.swatches.set(
      found.map(({ line, start, text, colour }) => ({
        range: new monaco.Range(line, start + 1, line, start + text.length + 1),
        options: {
          beforeContentClassName: `colour-swatch colour-${colour}`,
          inlineClassNameAffectsLetterSpacing: true,
        },
      })),
    );
  }

  private onPointerDown(event: PointerEvent): void {
    const { target, altKey, button, clientX, clientY } = event;
    if (button !== 0 || !(target instanceof Element)) return;
    const pointed = this.editor.getTargetAtClientPoint(clientX, clientY)?.position;
    const position = target === this.handle ? this.handlePosition : altKey ? pointed : undefined;
    const number = this.numberAt(position);
    if (position && number) this.dragNumber(position.lineNumber, number, clientX);
    else if (target.classList.contains("colour-swatch")) {
      const swatch = target.getBoundingClientRect();
      // A popover that opened before the click had ended would take it for a click outside.
      followPointer(
        () => {},
        () => setTimeout(() => this.pickColour(swatch)),
      );
    } else return;
    event.preventDefault();
    event.stopPropagation();
  }

  /** Returns what writes one new text after another in a value's place. They undo as one. */
  private writerFor(line: number, { start, text: first }: Found): (text: string) => void {
    const { model } = this;
    let written = first;
    model?.pushStackElement();
    return (text) => {
      const range = new monaco.Range(line, start + 1, line, start + written.length + 1);
      if (text === written || !model || model !== this.model || model.getValueInRange(range) !== written) return;
      written = text;
      this.asWhole(() => model.pushEditOperations(null, [{ range, text }], () => null));
    };
  }

  private dragNumber(line: number, found: Found, startX: number): void {
    const write = this.writerFor(line, found);
    const followsMinus = this.model?.getLineContent(line)[found.start - 1] === "-";
    let [x, steps] = [startX, 0];
    const setDragging = (isDragging: boolean): void => {
      this.isDragging = isDragging;
      document.body.classList.toggle("drags-number", isDragging);
    };
    const move = ({ clientX, shiftKey }: PointerEvent): void => {
      steps += ((clientX - x) / PIXELS_PER_STEP) * (shiftKey ? COARSE : 1);
      x = clientX;
      const text = steppedNumber(found.text, Math.trunc(steps));
      write(followsMinus && text.startsWith("-") ? ` ${text}` : text);
    };
    setDragging(true);
    followPointer(move, () => {
      setDragging(false);
      this.model?.pushStackElement();
      this.editor.focus();
    });
  }

  private pickColour(swatch: DOMRect): void {
    // A swatch is no part of the text, so this asks for the place just after it.
    const after = this.editor.getTargetAtClientPoint(swatch.right + 2, swatch.top + swatch.height / 2)?.position;
    if (!after) return;
    const { lineNumber, column } = after;
    const found = coloursIn(this.model?.getLineContent(lineNumber) ?? "").find(
      ({ start, text }) => column <= start + text.length,
    );
    if (!found) return;
    const write = this.writerFor(lineNumber, found);
    const { element } = new ColourPicker(found.colour, (colour) => write(colourText(colour, found.text)));
    element.addEventListener("toggle", () => {
      if (element.matches(":popover-open")) return;
      element.remove();
      this.model?.pushStackElement();
    });
    document.body.append(element);
    element.showPopover();
    const { width, height } = element.getBoundingClientRect();
    const top = swatch.bottom + height + 8 < innerHeight ? swatch.bottom + 4 : swatch.top - height - 4;
    Object.assign(element.style, { left: `${Math.min(swatch.left, innerWidth - width - 8)}px`, top: `${top}px` });
  }
}
