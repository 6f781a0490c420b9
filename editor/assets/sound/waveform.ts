import { svgPath } from "../../../runner/web/dom.ts";

const COLUMNS = 1000;
/** Silence still shows as a line. */
const THINNEST = 0.006;

/** The outline of one channel's peaks, which stretches to any size. */
export function waveform(samples: Float32Array): SVGSVGElement {
  const [tops, bottoms]: string[][] = [[], []];
  for (let column = 0; column <= COLUMNS; column++) {
    const from = Math.floor((column * samples.length) / (COLUMNS + 1));
    const to = Math.max(from + 1, Math.floor(((column + 1) * samples.length) / (COLUMNS + 1)));
    let [high, low] = [THINNEST, -THINNEST];
    for (let at = from; at < to; at++) {
      if (samples[at] > high) high = samples[at];
      if (samples[at] < low) low = samples[at];
    }
    tops.push(`${column},${(-high).toFixed(3)}`);
    bottoms.push(`${column},${(-low).toFixed(3)}`);
  }
  return svgPath("channel", `0 -1 ${COLUMNS} 2`, `M${[...tops, ...bottoms.reverse()].join(" ")}z`);
}
