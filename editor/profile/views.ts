// The three views of a frame's profile.
import type { Flame, FrameProfile, FunctionCost, Line, Moment } from "../../runner/player/index.ts";
import { button, type Child, el } from "../../runner/web/dom.ts";
import { countOf } from "../ui/format.ts";
import { formatMs } from "./time-graph.ts";

export interface ViewActions {
  showLine(line: Partial<Line>): void;
  makeFast(cost: FunctionCost): void;
  goTo(moment: Moment): void;
}

const MAX_FUNCTIONS = 100;
/** Below this share of the frame, a function is not worth compiling, and a bar is too thin to see. */
const [HOT_SHARE, THINNEST_SHARE] = [0.03, 0.002];
/** A narrower bar would show only a stray letter of its name. */
const NAMED_SHARE = 0.04;
const MAX_FLAME_DEPTH = 60;

function table(label: string, heads: readonly string[], rows: readonly (readonly Child[])[]): HTMLElement {
  const head = el("tr", {}, ...heads.map((text) => el("th", {}, text)));
  const body = rows.map((cells) => el("tr", {}, ...cells.map((cell) => el("td", {}, cell))));
  return el("table", { className: "cost-table", ariaLabel: label }, el("thead", {}, head), el("tbody", {}, ...body));
}

function link(name: string, { file, line }: Partial<Line>, onclick: () => void): HTMLElement {
  return file === undefined
    ? el("span", { className: "library" }, name)
    : el("button", { className: "cost-name", onclick }, name, el("small", {}, `${file}:${line}`));
}

export function functionsView({ functions, totalMs }: FrameProfile, actions: ViewActions): HTMLElement {
  const rows = functions.slice(0, MAX_FUNCTIONS).map((cost) => {
    const share = el("span", { className: "cost-share" }, `${((100 * cost.selfMs) / totalMs).toFixed(0)}%`);
    share.style.setProperty("--share", `${(100 * cost.selfMs) / totalMs}%`);
    const offer =
      cost.brace && cost.selfMs >= HOT_SHARE * totalMs && button("Make fast", () => actions.makeFast(cost), "small");
    if (offer) offer.title = `Add "use fast" to ${cost.name}`;
    const fast = cost.isFast ? el("span", { className: "fast-badge" }, "fast") : offer;
    return [
      link(cost.name, cost, () => actions.showLine(cost)),
      formatMs(cost.selfMs),
      share,
      formatMs(cost.totalMs),
      fast,
    ];
  });
  return table("Functions", ["Function", "Self", "", "Total", ""], rows);
}

/** A click on a bar shows its code and fills the width with it. */
export function flameView({ flames, totalMs }: FrameProfile, actions: ViewActions): HTMLElement {
  const chart = el("div", { className: "flame-chart", role: "group", ariaLabel: "Flame chart" });
  const whole: Flame = { name: "The whole frame", kind: "root", depth: -1, startMs: 0, totalMs, selfMs: 0 };
  function zoomTo(focus: Flame): void {
    const bars = [whole, ...flames].flatMap((flame) => {
      const left = Math.max((flame.startMs - focus.startMs) / focus.totalMs, 0);
      const right = Math.min((flame.startMs + flame.totalMs - focus.startMs) / focus.totalMs, 1);
      if (!(right - left >= THINNEST_SHARE) || flame.depth > MAX_FLAME_DEPTH) return [];
      const onclick = (): void => {
        actions.showLine(flame);
        zoomTo(flame);
      };
      const text = `${flame.name} ${formatMs(flame.totalMs)}`;
      const bar = el(
        "button",
        { className: `flame ${flame.kind}`, title: `${text}, of which ${formatMs(flame.selfMs)} is its own`, onclick },
        right - left >= NAMED_SHARE && text,
      );
      Object.assign(bar.style, { left: `${100 * left}%`, width: `${100 * (right - left)}%` });
      bar.style.setProperty("--depth", `${flame.depth + 1}`);
      return bar;
    });
    chart.replaceChildren(...bars);
  }
  zoomTo(whole);
  return chart;
}

export function splitsView({ splits }: FrameProfile, actions: ViewActions): HTMLElement {
  const rows = splits.map(({ reason, count, place, moment }) => [
    reason,
    `${count}`,
    place ? link(place.name, place, () => moment && actions.goTo(moment)) : "",
  ]);
  const total = splits.reduce((sum, { count }) => sum + count, 0);
  const view = table("Draw calls", [`Why ${countOf(total, "draw call")} began`, "Calls", "Where"], rows);
  view.classList.add("splits");
  return view;
}
