import { messageOf } from "../../runner/base/errors.ts";
import { CANCELLED, type Player, type RemoteDebugger } from "../../runner/player/index.ts";
import { button, el } from "../../runner/web/dom.ts";
import { notify } from "../ui/notices.ts";

export type Ask<T> = (service: RemoteDebugger) => Promise<T>;

/** A search that is over sooner than this shows nothing. */
const POLL_MS = 200;

/** Runs the debugger's searches one at a time, and shows how far a long one has got. */
export class Searches {
  private readonly label = el("span");
  private readonly bar = el("progress", { max: 1, ariaLabel: "Search progress" });
  private readonly count = el("span", { className: "count" });
  readonly element = el(
    "div",
    { className: "search-status", role: "status", hidden: true },
    this.label,
    this.bar,
    this.count,
    button("Cancel", () => this.cancel(), "small"),
  );
  private current: object | undefined;

  constructor(private readonly player: Player) {}

  get isBusy(): boolean {
    return this.current !== undefined;
  }

  cancel(): void {
    void this.player.debug((service) => service.cancel());
  }

  /** Undefined if it was cancelled or has failed, which the user is then told. */
  async run<T>(label: string, ask: Ask<T>): Promise<{ value: T } | undefined> {
    const search = {};
    this.current = search;
    const timer = setInterval(() => void this.showProgress(search, label), POLL_MS);
    try {
      return await this.player.debug(async (service) => ({ value: await ask(service) }));
    } catch (error) {
      if (messageOf(error) !== CANCELLED) notify("warning", messageOf(error));
      return undefined;
    } finally {
      clearInterval(timer);
      if (this.current === search) [this.current, this.element.hidden] = [undefined, true];
    }
  }

  private async showProgress(search: object, label: string): Promise<void> {
    const progress = await this.player.debug((service) => service.progress());
    if (this.current !== search || !progress) return;
    this.label.textContent = `${label}…`;
    this.bar.value = progress.done / Math.max(progress.total, 1);
    this.count.textContent = `${progress.done} of ${progress.total}`;
    this.element.hidden = false;
  }
}
