import { Signal } from "../../runner/web/signal.ts";
import { monaco } from "../code/monaco.ts";
import type { TextModels } from "../code/text-models.ts";
import type { Workspace } from "../project/workspace.ts";
import { readSetting, writeSetting } from "../ui/settings.ts";

/** A breakpoint, whose text is its condition or "", or a print, whose text is its expression. */
export interface LineMark {
  readonly kind: "breakpoint" | "print";
  readonly text: string;
  file: string;
  line: number;
}

interface Stored {
  readonly version: 1;
  readonly lines: readonly LineMark[];
  readonly watches: readonly string[];
}

const NOTHING: Stored = { version: 1, lines: [], watches: [] };

function isLineMark(mark: Partial<LineMark> | null): boolean {
  return (
    (mark?.kind === "breakpoint" || mark?.kind === "print") &&
    typeof mark.text === "string" &&
    typeof mark.file === "string" &&
    Number.isInteger(mark.line)
  );
}

function parse(text: string | undefined): Stored {
  try {
    const { version, lines, watches }: Stored = JSON.parse(text ?? "");
    return version === 1
      ? { version, lines: lines.filter(isLineMark), watches: watches.filter((each) => typeof each === "string") }
      : NOTHING;
  } catch {
    return NOTHING;
  }
}

function decorationOf({ kind, text, line }: LineMark): monaco.editor.IModelDeltaDecoration {
  const glyph = kind === "print" ? "debug-breakpoint-log" : text ? "debug-breakpoint-conditional" : "debug-breakpoint";
  const said = kind === "print" ? `print ${text}` : text && `stop if ${text}`;
  return {
    range: new monaco.Range(line, 1, line, Number.MAX_SAFE_INTEGER),
    options: {
      glyphMarginClassName: `codicon codicon-${glyph} line-mark ${kind}`,
      stickiness: monaco.editor.TrackedRangeStickiness.NeverGrowsWhenTypingAtEdges,
      showIfCollapsed: true,
      after: said
        ? {
            content: `  ${said.replace(/\s+/g, " ")}`,
            inlineClassName: "line-note",
            cursorStops: monaco.editor.InjectedTextCursorStops.None,
          }
        : undefined,
    },
  };
}

/** A project's breakpoints, prints and watches. They follow their lines through edits, and are kept in this browser. */
export class Marks {
  readonly changed = new Signal();
  /** The user has just set this one. It comes after `changed`. */
  readonly added = new Signal<LineMark>();
  lines: readonly LineMark[] = [];
  watches: readonly string[] = [];
  private shown: { mark: LineMark; model: monaco.editor.ITextModel; id: string }[] = [];

  constructor(
    private readonly workspace: Workspace,
    private readonly models: TextModels,
  ) {
    const { project } = workspace;
    project.replaced.listen(() => {
      ({ lines: this.lines, watches: this.watches } = parse(readSetting(this.setting)));
      this.update();
    });
    project.changed.listen(({ moves }) => {
      if (this.lines.length === 0) return;
      for (const { mark, model, id } of this.shown) {
        if (!model.isDisposed()) mark.line = model.getDecorationRange(id)?.startLineNumber ?? mark.line;
        mark.file = moves.get(mark.file) ?? mark.file;
      }
      // Monaco is still in the middle of the edit.
      queueMicrotask(() => this.update());
    });
  }

  at(file: string, line: number, kind: LineMark["kind"]): LineMark | undefined {
    return this.lines.find((mark) => mark.file === file && mark.line === line && mark.kind === kind);
  }

  /** Adds a mark, removes one, or puts one in another's place. */
  replace(old: LineMark | undefined, added: LineMark | undefined): void {
    this.lines = [...this.lines.filter((mark) => mark !== old), ...(added ? [added] : [])];
    this.update();
    if (added) this.added.emit(added);
  }

  setWatched(expression: string, isWatched: boolean): void {
    this.watches = [...this.watches.filter((each) => each !== expression), ...(isWatched ? [expression] : [])];
    this.update();
  }

  private get setting(): string {
    return `debug.${this.workspace.store.id}`;
  }

  private update(): void {
    for (const { model, id } of this.shown) if (!model.isDisposed()) model.deltaDecorations([id], []);
    this.shown = this.lines.flatMap((mark) => {
      const model = this.models.get(mark.file);
      return model && mark.line >= 1 && mark.line <= model.getLineCount()
        ? { mark, model, id: model.deltaDecorations([], [decorationOf(mark)])[0] }
        : [];
    });
    const { watches } = this;
    this.lines = this.shown.map(({ mark }) => mark);
    const stored: Stored = { version: 1, lines: this.lines, watches };
    writeSetting(this.setting, this.lines.length + watches.length > 0 ? JSON.stringify(stored) : undefined);
    this.changed.emit();
  }
}
