import { messageOf } from "../../runner/base/errors.ts";
import { button, el, fill, indexAfterKey } from "../../runner/web/dom.ts";
import { Delayed } from "../../runner/web/signal.ts";
import type { monaco } from "../code/monaco.ts";
import type { TextModels } from "../code/text-models.ts";
import type { Documents } from "../files/documents.ts";
import { editInBulk } from "../project/bulk-edit.ts";
import { iconOf } from "../project/file-kinds.ts";
import type { Workspace } from "../project/workspace.ts";
import { countOf } from "../ui/format.ts";
import { icon, iconButton } from "../ui/icons.ts";
import { attempt, notify } from "../ui/notices.ts";
import type { Panel } from "../ui/panel-group.ts";
import {
  type FileMatches,
  MAX_MATCHES,
  type Query,
  replaceMatches,
  replacementFor,
  searchProject,
} from "./project-search.ts";

const SWITCHES = ["matchesCase", "isWholeWord", "isRegExp"] as const;
const MAX_ROWS = 500;
const [TYPING_MS, EDIT_MS] = [120, 400];
/** How many characters of its line are shown before a match, and of the match and after it. */
const [LEAD, TAIL] = [24, 160];

function field(label: string, title = label): HTMLInputElement {
  return el("input", {
    type: "text",
    ariaLabel: label,
    placeholder: label,
    title,
    spellcheck: false,
    autocomplete: "off",
  });
}

function literally(text: string): string {
  return text.replace(/[$()*+.?[\\\]^{|}]/g, "\\$&");
}

function countIn(found: readonly FileMatches[]): number {
  return found.reduce((sum, { matches }) => sum + matches.length, 0);
}

function describe(found: readonly FileMatches[]): string {
  return `${countOf(countIn(found), "result")} in ${countOf(found.length, "file")}`;
}

/** Search and replace across the project. */
export class SearchPanel implements Panel {
  readonly title = "Search";
  readonly height = 220;
  readonly element: HTMLElement;
  private readonly text = field("Find");
  private readonly replacement = field("Replace with", "With a regular expression, $1 is its first group");
  private readonly files = field("In files", "Parts of paths, such as .ts, enemies/ or !test");
  private readonly switches = {
    matchesCase: this.toggle("case-sensitive", "Match case"),
    isWholeWord: this.toggle("whole-word", "Whole words"),
    isRegExp: this.toggle("regex", "Regular expression"),
  };
  private readonly replaceAllButton = button("Replace all", () => void attempt(() => this.replaceAll()), "small");
  private readonly summary = el("span", { className: "search-summary", role: "status" });
  private readonly list = el("div", { className: "search-results", role: "group", ariaLabel: "Results" });
  private readonly later = new Delayed(() => this.refresh());
  private rows: HTMLElement[] = [];
  /** The row that was last gone to. */
  private current = -1;

  constructor(
    private readonly workspace: Workspace,
    private readonly models: TextModels,
    private readonly documents: Documents,
  ) {
    const { text, replacement, files } = this;
    const find = el("div", { className: "search-find" }, text, ...Object.values(this.switches));
    this.element = el(
      "div",
      { className: "panel search" },
      el("div", { className: "search-fields" }, find, files, replacement, this.replaceAllButton),
      this.summary,
      this.list,
    );
    for (const input of [text, replacement, files]) {
      input.oninput = () => {
        this.current = -1;
        this.later.schedule(TYPING_MS);
      };
    }
    text.onkeydown = (event) => this.onFindKey(event);
    this.list.onkeydown = (event) => {
      const next = indexAfterKey(event.key, this.current, this.rows.length, "y");
      if (next === undefined) return;
      event.preventDefault();
      this.rows[next]?.click();
      this.rows[next]?.focus();
    };
    for (const signal of [workspace.project.changed, workspace.project.replaced]) {
      signal.listen(() => this.element.hidden || this.later.schedule(EDIT_MS));
    }
  }

  shown(): void {
    this.refresh();
  }

  /** Takes the focus, and looks for this text if there is any. */
  start(text = ""): void {
    if (text) this.text.value = this.query.isRegExp ? literally(text) : text;
    this.current = -1;
    this.refresh();
    this.text.focus();
    this.text.select();
  }

  /** Only the author can tell whether a string means a file, so those that name a moved one are offered for review. */
  offerRename(from: string, to: string, show: () => void): void {
    const { files } = this.workspace.project;
    const text = `(?<=["'\`])${literally(from)}(?=${files.has(to) ? "[\"'`:]" : "/"})`;
    const query = { text, files: "", matchesCase: true, isWholeWord: false, isRegExp: true };
    const count = countIn(searchProject(files.keys(), this.models, query));
    const run = (): void => {
      [this.text.value, this.files.value, this.replacement.value] = [text, "", to.replaceAll("$", "$$$$")];
      for (const name of SWITCHES) this.switches[name].ariaPressed = `${query[name]}`;
      show();
    };
    if (count > 0) notify("warning", `${from} is still named in ${countOf(count, "place")}.`, { label: "Review", run });
  }

  private get query(): Query {
    const [matchesCase, isWholeWord, isRegExp] = SWITCHES.map((name) => this.switches[name].ariaPressed === "true");
    return { text: this.text.value, files: this.files.value, matchesCase, isWholeWord, isRegExp };
  }

  private toggle(iconName: string, label: string): HTMLElement {
    const element = iconButton(iconName, label, () => {
      element.ariaPressed = `${element.ariaPressed !== "true"}`;
      this.refresh();
    });
    element.ariaPressed = "false";
    return element;
  }

  private search(): FileMatches[] {
    return searchProject(this.workspace.project.files.keys(), this.models, this.query);
  }

  private onFindKey(event: KeyboardEvent): void {
    if (event.key !== "Enter" && event.key !== "ArrowDown") return;
    event.preventDefault();
    if (this.current < 0) this.refresh();
    const next = indexAfterKey(event.shiftKey ? "ArrowUp" : "ArrowDown", this.current, this.rows.length, "y") ?? 0;
    this.rows[next]?.click();
    if (event.key === "ArrowDown") this.rows[next]?.focus();
  }

  private refresh(): void {
    this.later.cancel();
    let found: FileMatches[] = [];
    let problem: string | undefined;
    try {
      found = this.search();
    } catch (error) {
      problem = messageOf(error);
    }
    const count = countIn(found);
    if (count >= MAX_MATCHES) problem = `${MAX_MATCHES} results or more. Narrow the search to replace them all.`;
    const note = count > MAX_ROWS ? `, of which the first ${MAX_ROWS} are listed` : "";
    const idle = this.text.value ? "No results." : "Searches all the project's text files.";
    this.summary.textContent = problem ?? (count > 0 ? describe(found) + note : idle);
    this.summary.classList.toggle("failed", problem !== undefined);
    this.replaceAllButton.disabled = count === 0 || problem !== undefined;
    const hadFocus = this.list.contains(document.activeElement);
    this.rows = [];
    fill(this.list, ...found.flatMap((file) => (this.rows.length < MAX_ROWS ? this.fileView(file, !problem) : [])));
    this.mark(Math.min(this.current, this.rows.length - 1));
    if (hadFocus) (this.rows[Math.max(this.current, 0)] ?? this.text).focus({ preventScroll: true });
  }

  private mark(current: number): void {
    this.current = current;
    for (const [index, row] of this.rows.entries()) {
      row.ariaCurrent = `${index === current}`;
      row.tabIndex = index === Math.max(current, 0) ? 0 : -1;
    }
  }

  private replaceButton(iconName: string, label: string, file: FileMatches): HTMLElement {
    const element = iconButton(iconName, label, () => {
      replaceMatches(file, this.replacement.value);
      this.refresh();
    });
    element.classList.add("search-replace");
    return element;
  }

  /** `isComplete` is false if the search gave up, perhaps in this very file. */
  private fileView(file: FileMatches, isComplete: boolean): HTMLElement[] {
    const { path, matches } = file;
    const heading = el(
      "div",
      { className: "search-file" },
      icon(iconOf(path)),
      el("strong", {}, path),
      el("span", { className: "badge" }, `${matches.length}`),
      isComplete && this.replaceButton("replace-all", `Replace all in ${path}`, file),
    );
    return [heading, ...matches.slice(0, MAX_ROWS - this.rows.length).map((match) => this.matchView(file, match))];
  }

  private matchView(file: FileMatches, match: monaco.editor.FindMatch): HTMLElement {
    const [{ path, model }, { range }, index] = [file, match, this.rows.length];
    const { startLineNumber: line, startColumn: column } = range;
    const lead = model
      .getLineContent(line)
      .slice(0, column - 1)
      .trimStart();
    const tail = model.getLineContent(range.endLineNumber).slice(range.endColumn - 1, range.endColumn + TAIL);
    const template = this.replacement.value;
    const onclick = (): void => {
      this.documents.open(path, { place: { line, column }, focus: false });
      this.documents.code.editor.setSelection(range);
      this.mark(index);
      row.scrollIntoView({ block: "nearest" });
    };
    const row = el(
      "button",
      { onclick, ondblclick: () => this.documents.focus() },
      el("span", { className: "frame-number" }, `${line}`),
      lead.length > LEAD ? `…${lead.slice(-LEAD)}` : lead,
      el(template ? "del" : "mark", {}, model.getValueInRange(range).slice(0, TAIL)),
      template && el("ins", {}, replacementFor(match, template).slice(0, TAIL)),
      tail,
    );
    this.rows.push(row);
    const replace = this.replaceButton("replace", `Replace in line ${line} of ${path}`, { ...file, matches: [match] });
    return el("div", { className: "search-match" }, row, replace);
  }

  private async replaceAll(): Promise<void> {
    await editInBulk(this.workspace, `Before replacing ${this.text.value.slice(0, 40)}`, () => {
      const found = this.search();
      if (countIn(found) >= MAX_MATCHES) return "Nothing was replaced, as there are too many results.";
      return `Replaced ${describe(found.filter((file) => replaceMatches(file, this.replacement.value)))}.`;
    });
    this.refresh();
  }
}
