import { isPackageFile } from "../../runner/formats/cart/cart-paths.ts";
import { button, el, fill } from "../../runner/web/dom.ts";
import { Signal } from "../../runner/web/signal.ts";
import { AssetTab } from "../assets/asset-tab.ts";
import type { AssetView, ProjectAccess } from "../assets/asset-view.ts";
import { CodeView, type Place } from "../code/code-view.ts";
import { monaco } from "../code/monaco.ts";
import type { TextModels } from "../code/text-models.ts";
import { hasPreview, isTiledMap } from "../project/file-kinds.ts";
import type { Project, ProjectChange } from "../project/project.ts";
import { icon } from "../ui/icons.ts";
import { attempt } from "../ui/notices.ts";
import { TabStrip } from "./tab-strip.ts";

export interface OpenOptions {
  readonly place?: Place;
  /** True if absent. */
  readonly focus?: boolean;
}

/** The open files: their tabs, and the text editor or asset tool that shows each. */
export class Documents {
  readonly code = new CodeView();
  readonly changed = new Signal();
  /** A file is about to be opened or to take the focus, so this pane must be in view. */
  readonly wanted = new Signal();
  readonly access: ProjectAccess = {
    files: () => this.project.files,
    create: (path, bytes) => this.project.create(path, bytes),
    write: (path, bytes) => this.project.write(path, bytes),
    open: (path) => this.open(path),
  };
  paths: readonly string[] = [];
  active: string | undefined;
  private readonly tabs = new TabStrip({
    select: (path, options) => this.open(path, options),
    close: (path) => this.close(path),
    keepOnly: (paths) => this.setTabs(paths, this.active),
  });
  private readonly message = el("div", { className: "placeholder" });
  private readonly stage = el("div", { className: "stage", role: "tabpanel" }, this.code.element, this.message);
  private readonly viewButton = button("", () => this.switchView(), "small");
  private readonly viewBar = el("div", { className: "asset-toolbar view-switch", hidden: true }, this.viewButton);
  readonly element = el(
    "section",
    { className: "documents", ariaLabel: "Editor" },
    this.tabs.element,
    this.stage,
    this.viewBar,
  );
  /** The maps, sheets and fonts that are shown as their text, and not as a picture. */
  private readonly shownAsText = new Set<string>();
  private readonly views = new Map<string, AssetView>();
  /** Declarations of the SDK and the language that have been visited, by the path of their URI. */
  private readonly libraries = new Map<string, monaco.editor.ITextModel>();

  constructor(
    private readonly project: Project,
    private readonly models: TextModels,
  ) {
    project.replaced.listen(() => this.setTabs([], undefined));
    project.changed.listen((change) => this.onChange(change));
    monaco.editor.registerEditorOpener({ openCodeEditor: (_, uri, at) => this.goToDefinition(uri, at) });
  }

  open(path: string, { place, focus = true }: OpenOptions = {}): void {
    if (!this.exists(path)) return;
    this.wanted.emit();
    if (place) this.shownAsText.add(path);
    this.setTabs(this.paths.includes(path) ? this.paths : [...this.paths, path], path);
    if (place) this.code.reveal(place);
    if (focus) this.focus();
  }

  close(path: string): void {
    const remaining = this.paths.filter((other) => other !== path);
    const neighbour = remaining[Math.min(this.paths.indexOf(path), remaining.length - 1)];
    this.setTabs(remaining, path === this.active ? neighbour : this.active);
  }

  /** Whether the active file is shown in an asset tool. */
  get showsTool(): boolean {
    return this.active !== undefined && this.code.editor.getModel() === null;
  }

  focus(): void {
    this.wanted.emit();
    if (!this.code.element.hidden) this.code.editor.focus();
    else if (this.active) this.views.get(this.active)?.focus();
  }

  /** Shows these tabs, or those of them whose files exist. */
  setTabs(paths: readonly string[], active: string | undefined): void {
    this.paths = [...new Set(paths)].filter((path) => this.exists(path));
    this.active = this.paths.find((path) => path === active) ?? this.paths.at(-1);
    for (const [path, view] of this.views) {
      if (this.paths.includes(path)) continue;
      view.dispose();
      view.element.remove();
      this.views.delete(path);
    }
    this.tabs.render(this.paths, this.active);
    this.showActive();
    this.changed.emit();
  }

  private exists(path: string): boolean {
    return this.project.files.has(path) || this.libraries.has(path);
  }

  private onChange({ paths, moves, author }: ProjectChange): void {
    if (author === this.models) return;
    const changedElsewhere = paths.filter((path) => this.paths.includes(path) && !this.isViewOf(path, author));
    if (changedElsewhere.length === 0) {
      this.refreshPreview();
      return;
    }
    for (const path of changedElsewhere) {
      const bytes = this.project.files.get(path);
      if (bytes) void attempt(() => this.views.get(path)?.update(bytes));
    }
    const moved = (path: string): string => moves.get(path) ?? path;
    this.setTabs(this.paths.map(moved), this.active && moved(this.active));
  }

  private isViewOf(path: string, author: unknown): boolean {
    return author !== undefined && author === this.views.get(path);
  }

  private showActive(): void {
    const { active } = this;
    const text = active && (this.models.get(active) ?? this.libraries.get(active));
    const bytes = text ? this.previewedBytes : undefined;
    const hasBoth = bytes !== undefined;
    const model = active && (!hasBoth || this.shownAsText.has(active)) ? text : undefined;
    this.viewBar.hidden = !hasBoth;
    // With :has() in its place, the browser would restyle all of the code at each keystroke.
    this.element.classList.toggle("showing-map", hasBoth && !model && isTiledMap(active ?? "", bytes));
    this.viewButton.textContent = model ? "Close the text" : "Edit as text";
    this.refreshPreview();
    const view = active && !model ? this.viewOf(active) : undefined;
    if (!active) fill(this.message, icon("files"), el("p", {}, "Choose a file on the left, or drop one here."));
    if (!model) this.code.putAway();
    const shown = model ? this.code.element : (view?.element ?? this.message);
    for (const child of this.stage.children) child.toggleAttribute("hidden", child !== shown);
    if (active && model)
      this.code.show(model, { name: active, readOnly: this.libraries.has(active) || isPackageFile(active) });
  }

  /** Those of the active file, if it is a map, a sheet or a font that other files are part of. */
  private get previewedBytes(): Uint8Array | undefined {
    const bytes = this.project.files.get(this.active ?? "");
    return bytes && hasPreview(this.active ?? "", bytes) ? bytes : undefined;
  }

  /** Its text, its tilesets or its images may have changed. */
  private refreshPreview(): void {
    const { active = "", previewedBytes } = this;
    if (previewedBytes && !this.shownAsText.has(active))
      void attempt(() => this.views.get(active)?.update(previewedBytes));
  }

  private switchView(): void {
    if (this.active && !this.shownAsText.delete(this.active)) this.shownAsText.add(this.active);
    this.showActive();
    this.changed.emit();
  }

  private viewOf(path: string): AssetView | undefined {
    const bytes = this.project.files.get(path);
    if (this.views.has(path) || !bytes) return this.views.get(path);
    const save = (saved: Uint8Array): void => this.project.write(path, saved, view);
    const view = new AssetTab({ path, bytes, project: this.access, save });
    this.views.set(path, view);
    this.stage.append(view.element);
    return view;
  }

  private goToDefinition(uri: monaco.Uri, at: monaco.IRange | monaco.IPosition | undefined): boolean {
    const [own, model] = [this.models.pathOf(uri), monaco.editor.getModel(uri)];
    if (!model) return false;
    if (!own) this.libraries.set(uri.path, model);
    const start = at && ("lineNumber" in at ? at : monaco.Range.getStartPosition(at));
    this.open(own ?? uri.path, { place: start && { line: start.lineNumber, column: start.column } });
    return true;
  }
}
