import { el, fill, svgPath } from "../../runner/web/dom.ts";

/** One colour of a graph. For each column it covers from one height to another, as shares of the whole, or nothing. */
export interface Series {
  readonly className: string;
  readonly spans: readonly (readonly [low: number, high: number] | undefined)[];
}

export interface GraphOptions {
  readonly label: string;
  /** The frame that a click among these frames means, and what to say of it. */
  frameAmong(first: number, last: number): { readonly frame: number; readonly text: string } | undefined;
  onPick(frame: number): void;
}

const MAX_COLUMNS = 300;
/** A spike is thin, so a click this many pixels beside it counts. */
const REACH = 3;
const THINNEST = 2;

/** A graph along the whole play, in which a click picks a frame. */
export class FrameGraph {
  private readonly plot = el("div", { className: "graph-plot" });
  private readonly cursor = el("div", { className: "graph-cursor" });
  private readonly tip = el("div", { className: "graph-tip", hidden: true });
  private readonly scale = el("div", { className: "graph-scale" });
  readonly element: HTMLElement;
  private frames = 1;

  constructor({ label, frameAmong, onPick }: GraphOptions) {
    const element = el(
      "div",
      { className: "frame-graph", role: "img", ariaLabel: label },
      this.plot,
      this.scale,
      this.cursor,
      this.tip,
    );
    const pointed = ({ clientX }: MouseEvent): ReturnType<typeof frameAmong> => {
      const { left, width } = element.getBoundingClientRect();
      const frameAt = (x: number): number =>
        Math.min(Math.max(Math.floor(((x - left) / width) * this.frames), 0), this.frames - 1);
      return frameAmong(frameAt(clientX - REACH), frameAt(clientX + REACH));
    };
    element.onpointermove = (event) => {
      const found = pointed(event);
      this.tip.hidden = !found;
      this.tip.textContent = found?.text ?? "";
      this.tip.style.setProperty("--at", `${(found?.frame ?? 0) / this.frames}`);
    };
    element.onpointerleave = () => {
      this.tip.hidden = true;
    };
    element.onclick = (event) => {
      const found = pointed(event);
      if (found) onPick(found.frame);
    };
    this.element = element;
  }

  /** Sets how many frames it covers, from 0 on. Gives the first frame of each column, and then the count. */
  columnsFor(frames: number): number[] {
    this.frames = Math.max(frames, 1);
    const columns = Math.min(this.frames, MAX_COLUMNS);
    return Array.from({ length: columns + 1 }, (_, column) => Math.ceil((column * this.frames) / columns));
  }

  /** @param labels What stands at its top and at its foot. */
  draw(series: readonly Series[], labels: readonly string[]): void {
    const paths = series.map(({ className, spans }) => {
      const bars = spans.map((span, column) => {
        const height = span ? Math.max(100 * (span[1] - span[0]), className === "range" ? THINNEST : 0) : 0;
        return span && height > 0
          ? `M${column} ${Math.max(100 * (1 - span[0]), height).toFixed(1)}h1v-${height.toFixed(1)}h-1z`
          : "";
      });
      return svgPath(className, `0 0 ${spans.length} 100`, bars.join(""));
    });
    fill(this.plot, ...paths);
    fill(this.scale, ...labels.map((text) => el("span", {}, text)));
  }

  showFrame(frame: number | undefined): void {
    this.cursor.hidden = frame === undefined;
    this.cursor.style.left = `${(100 * ((frame ?? 0) + 0.5)) / this.frames}%`;
  }
}
