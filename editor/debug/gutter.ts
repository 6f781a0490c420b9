import { isScript } from "../../runner/formats/cart/cart-paths.ts";
import type { Line, Player } from "../../runner/player/index.ts";
import { monaco } from "../code/monaco.ts";
import type { Documents } from "../files/documents.ts";
import { askText, type MenuItem, showMenu } from "../ui/dialog.ts";
import { attempt, notify } from "../ui/notices.ts";
import type { LineMark, Marks } from "./marks.ts";

/** A mark on a line with no code moves down to the next that has some, but no further than this. */
const MAX_MOVE = 5;
const { MouseTargetType } = monaco.editor;

/** Sets breakpoints and prints: by a click in the code's margin, from its menus, or at the cursor. */
export class Gutter {
  constructor(
    private readonly documents: Documents,
    private readonly marks: Marks,
    private readonly player: Player,
  ) {
    const { editor } = documents.code;
    editor.updateOptions({ glyphMargin: true });
    editor.onMouseDown(({ target, event }) => {
      const line =
        target.type === MouseTargetType.GUTTER_GLYPH_MARGIN &&
        event.leftButton &&
        this.lineAt(target.position.lineNumber);
      if (line) void attempt(() => this.toggleBreakpoint(line));
    });
    editor.onContextMenu(({ target, event }) => {
      const isInMargin =
        target.type === MouseTargetType.GUTTER_GLYPH_MARGIN || target.type === MouseTargetType.GUTTER_LINE_NUMBERS;
      const line = isInMargin && this.lineAt(target.position.lineNumber);
      if (!line) return;
      event.preventDefault();
      const show = (): void => showMenu(event.browserEvent, [this.menuFor(line)]);
      // Some systems ask for the menu while the button is still down, and letting go would then close it.
      if (event.browserEvent.buttons === 0) show();
      else addEventListener("pointerup", () => setTimeout(show), { once: true });
    });
    const actions = {
      print: ["Print an Expression Here…", () => this.askForPrint()],
      condition: ["Stop Here If…", () => this.askForCondition()],
    } as const;
    for (const [id, [label, run]] of Object.entries(actions))
      editor.addAction({ id: `smelt.${id}`, label, contextMenuGroupId: "debug", run: () => attempt(run) });
    const tell = (): void => {
      const breakpoints = marks.lines
        .filter(({ kind }) => kind === "breakpoint")
        .map(({ file, line, text }) => ({ file, line, condition: text }));
      void player.debug((service) => service.setBreakpoints(breakpoints));
    };
    marks.changed.listen(tell);
    // The console may have been started afresh.
    player.on("starting", tell);
  }

  async toggleBreakpoint(line = this.lineAtCursor()): Promise<void> {
    const old = this.marks.at(line.file, line.line, "breakpoint");
    if (old) this.marks.replace(old, undefined);
    else await this.add({ kind: "breakpoint", text: "", ...line });
  }

  askForCondition(line = this.lineAtCursor()): Promise<void> {
    return this.ask("breakpoint", line, {
      title: `Stop at line ${line.line}`,
      label: "Stop only if this is true",
      action: "Set breakpoint",
    });
  }

  askForPrint(line = this.lineAtCursor()): Promise<void> {
    return this.ask("print", line, {
      title: `Print at line ${line.line}`,
      label: "Show its value each time the line ran",
      action: "Print",
    });
  }

  private lineAt(line: number): Line | undefined {
    const file = this.documents.active;
    return file && isScript(file) ? { file, line } : undefined;
  }

  private lineAtCursor(): Line {
    const line = this.lineAt(this.documents.code.editor.getPosition()?.lineNumber ?? 1);
    if (!line) throw new Error("Put the cursor on a line of the cart's code first.");
    return line;
  }

  private menuFor(line: Line): MenuItem[] {
    const [breakpoint, print] = [
      this.marks.at(line.file, line.line, "breakpoint"),
      this.marks.at(line.file, line.line, "print"),
    ];
    return [
      {
        label: breakpoint ? "Remove the breakpoint" : "Add a breakpoint",
        icon: "debug-breakpoint",
        run: () => this.toggleBreakpoint(line),
      },
      { label: "Stop here if…", icon: "debug-breakpoint-conditional", run: () => this.askForCondition(line) },
      { label: "Print an expression here…", icon: "debug-breakpoint-log", run: () => this.askForPrint(line) },
      ...(print ? [{ label: "Remove the print", icon: "close", run: () => this.marks.replace(print, undefined) }] : []),
    ];
  }

  private async ask(
    kind: LineMark["kind"],
    line: Line,
    words: Record<"title" | "label" | "action", string>,
  ): Promise<void> {
    const { editor } = this.documents.code;
    const selection = editor.getSelection();
    const selected =
      selection?.startLineNumber === line.line &&
      selection.endLineNumber === line.line &&
      editor.getModel()?.getValueInRange(selection);
    let value = (kind === "breakpoint" && this.marks.at(line.file, line.line, kind)?.text) || selected || "";
    for (let problem: string | undefined; ; ) {
      const text = await askText({ ...words, value, details: problem });
      if (text === undefined) return;
      problem = await this.player.debug((service) => service.checkExpression(text));
      if (!problem) return this.add({ kind, text, ...line });
      value = text;
    }
  }

  private async add(mark: LineMark): Promise<void> {
    const { file, kind } = mark;
    const found =
      this.player.status === "failed"
        ? mark.line
        : await this.player.debug((service) => service.lineWithCode({ file, line: mark.line }));
    const isNear = found !== undefined && found <= mark.line + MAX_MOVE;
    if (!isNear) notify("info", `Line ${mark.line} has no code that runs. The compiler leaves out what nothing uses.`);
    const line = isNear ? found : mark.line;
    this.marks.replace(kind === "breakpoint" ? this.marks.at(file, line, kind) : undefined, { ...mark, line });
  }
}
