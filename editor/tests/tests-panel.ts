import { ConsoleError, messageOf } from "../../runner/base/errors.ts";
import { plainText } from "../../runner/base/plain-text.ts";
import { button, type Child, el, fill } from "../../runner/web/dom.ts";
import type { Documents } from "../files/documents.ts";
import type { Workspace } from "../project/workspace.ts";
import { DiskStore } from "../storage/disk-store.ts";
import { confirmAction } from "../ui/dialog.ts";
import { icon } from "../ui/icons.ts";
import { attempt } from "../ui/notices.ts";
import type { Panel } from "../ui/panel-group.ts";
import { readSetting, writeSetting } from "../ui/settings.ts";
import { placeIn, toneOf } from "./output-lines.ts";

const [MAX_ROWS, MAX_LINE_LENGTH] = [3000, 2000];
const NOT_SERVED =
  "Tests run in Node.js, so they need the cart in a folder. Start the editor with smelt edit <folder> to run them here.";
const HINT = "Runs the cart's tests with vitest. Save as test, by the timeline, makes one of your play so far.";
const WARNING =
  "Tests are not sandboxed as the cart is. They and their configuration run with all your rights on this computer, so read a stranger's first.";

/** Runs the tests of the folder that `smelt edit` serves, and shows what they print. */
export class TestsPanel implements Panel {
  readonly title = "Tests";
  readonly height = 220;
  readonly badge = el("span", { className: "test-mark" });
  readonly tools = button(
    "Run the tests",
    () => (this.running ? this.running.abort() : void attempt(() => this.run())),
    "small",
  );
  private readonly status = el("p", { className: "test-status", role: "status" });
  private readonly output = el("div", { className: "test-output", role: "log", ariaLive: "off", tabIndex: 0 });
  readonly element = el("div", { className: "panel tests" }, this.status, this.output);
  private running: AbortController | undefined;
  private isScrollQueued = false;

  constructor(
    private readonly workspace: Workspace,
    private readonly documents: Documents,
  ) {
    workspace.project.replaced.listen(() => {
      this.running?.abort();
      this.running = undefined;
      fill(this.output);
      this.tools.disabled = !(workspace.store instanceof DiskStore);
      this.show("idle", this.tools.disabled ? NOT_SERVED : HINT);
    });
  }

  async run(): Promise<void> {
    const { store } = this.workspace;
    if (!(store instanceof DiskStore) || !(await this.isTrusted(store)) || this.running) return;
    const running = new AbortController();
    this.running = running;
    fill(this.output);
    this.show("running", "Running…");
    const [state, text] = await this.follow(store, running.signal).catch((error: unknown) =>
      running.signal.aborted ? (["idle", "Stopped."] as const) : (["failed", messageOf(error)] as const),
    );
    // Another project may have been opened meanwhile.
    if (this.running !== running) return;
    this.running = undefined;
    this.show(state, text);
    this.output.querySelector(".heading")?.scrollIntoView({ block: "start" });
  }

  private async isTrusted({ id, name }: DiskStore): Promise<boolean> {
    const setting = `runs-tests.${id}`;
    if (!readSetting(setting) && !(await confirmAction(`Run the tests of ${name}?`, WARNING, "Run them"))) return false;
    writeSetting(setting, "true");
    return true;
  }

  private async follow(store: DiskStore, signal: AbortSignal): Promise<readonly ["passed" | "failed", string]> {
    if (!(await this.workspace.save())) throw new ConsoleError("The tests were not run, as your edits are not saved.");
    let counts: string | undefined;
    for await (const event of store.runTests(signal)) {
      if ("outcome" in event) {
        return [event.outcome, event.reason ?? counts ?? (event.outcome === "passed" ? "Passed" : "Failed")];
      }
      counts = /^\s+Tests {2}(.{1,100})$/.exec(event.line)?.[1] ?? counts;
      // Few fonts have the character that vitest draws its rules with.
      this.append(plainText(event.line.slice(0, MAX_LINE_LENGTH)).replaceAll("⎯", "─"));
    }
    throw new ConsoleError("smelt edit stopped before the tests had ended.");
  }

  private show(state: "idle" | "running" | "passed" | "failed", text: string): void {
    const name = { idle: "", running: "loading codicon-modifier-spin", passed: "pass", failed: "error" }[state];
    this.status.dataset.state = this.badge.dataset.state = state;
    fill(this.badge, name && icon(name));
    this.status.textContent = plainText(text);
    this.tools.textContent = state === "running" ? "Stop the tests" : "Run the tests";
  }

  private append(line: string): void {
    const { output } = this;
    const found = placeIn(line, this.workspace.project.files);
    let parts: Child[] = [line];
    if (found) {
      const onclick = (): void => this.documents.open(found.path, { place: found });
      parts = [
        line.slice(0, found.start),
        el("button", { onclick }, line.slice(found.start, found.end)),
        line.slice(found.end),
      ];
    }
    output.append(el("div", { className: toneOf(line) }, ...parts));
    if (output.childElementCount > MAX_ROWS) output.firstElementChild?.remove();
    // Once for each batch of lines, as scrolling lays them all out.
    if (this.isScrollQueued) return;
    this.isScrollQueued = true;
    setTimeout(() => {
      this.isScrollQueued = false;
      if (this.running || !output.querySelector(".heading")) output.scrollTop = output.scrollHeight;
    });
  }
}
