import type { Player } from "../../runner/player/index.ts";
import { FrameGraph } from "../debug/frame-graph.ts";

/** In the order in which the console gives each frame's times. */
export const PARTS = [
  { className: "code", name: "Code" },
  { className: "collection", name: "Garbage collection" },
  { className: "drawing", name: "Drawing" },
] as const;

/** The newest frames are fetched again, as a rewind may have replaced them. */
const OVERLAP = 1900;

export function formatMs(ms: number): string {
  return `${ms.toFixed(ms < 1 ? 2 : 1)} ms`;
}

/** How long each frame of the play took. A column shows the slowest of its frames, so that no spike is lost. */
export class TimeGraph {
  readonly graph: FrameGraph;
  private times = new Float32Array();

  constructor(
    private readonly player: Player,
    onPick: (frame: number) => void,
  ) {
    const frameAmong = (first: number, last: number): { frame: number; text: string } | undefined => {
      const frame = this.slowest(first, last);
      return frame === undefined ? undefined : { frame, text: `Frame ${frame}: ${this.describe(frame)}` };
    };
    this.graph = new FrameGraph({ label: "The time of each frame", frameAmong, onPick });
    player.on("start", () => {
      this.times = new Float32Array();
    });
  }

  partsOf(frame: number): number[] {
    return PARTS.map((_, part) => this.times[frame * PARTS.length + part] ?? 0);
  }

  totalOf(frame: number): number {
    const at = frame * PARTS.length;
    return this.times[at] + this.times[at + 1] + this.times[at + 2] || 0;
  }

  describe(frame: number): string {
    const parts = this.partsOf(frame).flatMap((ms, part) =>
      ms > 0 ? `${PARTS[part].name.toLowerCase()} ${ms.toFixed(1)}` : [],
    );
    return `${formatMs(this.totalOf(frame))} (${parts.join(", ")})`;
  }

  /** Undefined if none of them has been played. */
  slowest(first = 1, last = this.times.length / PARTS.length - 1): number | undefined {
    let found = first;
    for (let frame = first; frame <= last; frame++) if (this.totalOf(frame) > this.totalOf(found)) found = frame;
    return this.totalOf(found) > 0 ? found : undefined;
  }

  async refresh(): Promise<void> {
    const known = this.times.length / PARTS.length;
    const first =
      this.player.status === "running" ? Math.max(Math.min(known, this.player.position.last) - OVERLAP, 0) : 0;
    const more = await this.player.debug((service) => service.frameTimes(first));
    if (!more) return;
    const times = new Float32Array(first * PARTS.length + more.length);
    times.set(this.times.subarray(0, first * PARTS.length));
    times.set(more, first * PARTS.length);
    this.times = times;
    this.draw();
  }

  private draw(): void {
    const starts = this.graph.columnsFor(this.times.length / PARTS.length);
    const frames = starts.slice(1).map((end, column) => this.slowest(starts[column], end - 1) ?? 0);
    const most = Math.max(1, ...frames.map((frame) => this.totalOf(frame)));
    const series = PARTS.map(({ className }, part) => ({
      className,
      spans: frames.map((frame) => {
        const parts = this.partsOf(frame);
        const below = parts.slice(0, part).reduce((sum, ms) => sum + ms, 0);
        return [below / most, (below + parts[part]) / most] as const;
      }),
    }));
    this.graph.draw(series, [formatMs(most)]);
  }
}
