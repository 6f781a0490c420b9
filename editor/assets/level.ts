import { messageOf } from "../../runner/base/errors.ts";
import { isPack } from "../../runner/formats/archive/dtp.ts";
import { el } from "../../runner/web/dom.ts";
import { formatSize } from "../ui/format.ts";
import { icon } from "../ui/icons.ts";
import { toolFor } from "./choose-tool.ts";
import { CodeBar } from "./code-bar.ts";
import { fetchFeaturesOf } from "./features.ts";
import type { Location, Snippet } from "./load-code.ts";
import { MapEditor } from "./map/map-editor.ts";
import { PackTool } from "./pack/pack-tool.ts";
import type { Tool, ToolClass, ToolHistory, ToolHost } from "./tool.ts";

/** One file of an asset tab, in the tool that suits its bytes, or with the reason why none does. */
export class Level {
  readonly name: string;
  readonly facts = el("span", { className: "facts" });
  private readonly reason = el("p");
  private readonly problem = el("div", { role: "alert" }, icon("warning"), this.reason);
  private readonly code = new CodeBar();
  readonly element = el("div", { className: "asset-level" }, this.problem, this.code.element);
  private readonly host: ToolHost;
  private tool: Tool | undefined;
  private isDisposed = false;

  constructor(
    readonly location: Location,
    public bytes: Uint8Array,
    actions: Pick<ToolHost, "project" | "save" | "openMember">,
  ) {
    this.name = location.join("/");
    this.host = { ...actions, location, name: this.name, describe: (facts, ...code) => this.describe(facts, code) };
  }

  /** Its path in the pack that holds it, or in the project. */
  get path(): string {
    return this.location[this.location.length - 1];
  }

  get history(): ToolHistory | undefined {
    return this.tool?.history;
  }

  show(): void {
    // A map needs none itself, and looking through a large one would slow each stroke.
    const fetching = this.tool instanceof MapEditor ? undefined : fetchFeaturesOf(this.bytes, this.name);
    if (fetching) this.showProblem(undefined);
    else this.showInTool();
    fetching?.then(
      () => this.isDisposed || this.show(),
      (error: unknown) => this.showProblem(messageOf(error)),
    );
  }

  dispose(): void {
    this.isDisposed = true;
    this.dropTool();
    this.element.remove();
  }

  private showInTool(): void {
    const problem = this.tryTool(() => toolFor(this.name, this.bytes));
    // The files of a faulty .anm can still be opened, to repair or to extract them.
    if (problem && isPack(this.bytes)) this.tryTool(() => PackTool);
    this.showProblem(problem);
  }

  private showProblem(problem: string | undefined): void {
    this.problem.hidden = !problem;
    this.problem.className = this.tool ? "banner danger" : "placeholder";
    this.reason.textContent = problem ?? "";
  }

  /** Returns what went wrong, if anything did. */
  private tryTool(choose: () => ToolClass): string | undefined {
    try {
      const Chosen = choose();
      if (!(this.tool instanceof Chosen)) {
        this.dropTool();
        this.tool = new Chosen(this.host);
        this.problem.after(this.tool.element);
      }
      this.tool.show(this.bytes);
      return undefined;
    } catch (error) {
      this.dropTool();
      this.describe("", []);
      return messageOf(error);
    }
  }

  private dropTool(): void {
    this.tool?.dispose?.();
    this.tool?.element.remove();
    this.tool = undefined;
  }

  private describe(facts: string, code: readonly Snippet[]): void {
    this.facts.textContent = [facts, formatSize(this.bytes.length)].filter(Boolean).join(" · ");
    this.code.show(code);
  }
}
