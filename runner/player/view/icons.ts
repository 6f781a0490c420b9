import { svgPath } from "../../web/dom.ts";

const SPEAKER = "M4 9.5v5h3.5L12 18.5v-13L7.5 9.5z";

/** Strokes on a 24 x 24 grid. */
const PATHS = {
  play: "M7 5v14l12-7z",
  pause: "M7 5h2v14H7zM15 5h2v14h-2z",
  step: "M6 6v12l9-6zM18.5 6v12",
  rewind: "M11 6.5v11L3.5 12zM20.5 6.5v11L13 12z",
  restart: "M5 4.5V9h4.5M5.2 9A7.5 7.5 0 1 1 4.8 14",
  sound: `${SPEAKER}M15.5 9.5a3.5 3.5 0 0 1 0 5M18 7a7 7 0 0 1 0 10`,
  muted: `${SPEAKER}M16 9.5l5 5M21 9.5l-5 5`,
  settings: "M4 8h9M17 8h3M4 16h3M11 16h9M13 8a2 2 0 1 0 4 0 2 2 0 0 0-4 0M7 16a2 2 0 1 0 4 0 2 2 0 0 0-4 0",
  fullScreen: "M4 9V4h5M15 4h5v5M20 15v5h-5M9 20H4v-5",
  more: "M4.5 11.5h1v1h-1zM11.5 11.5h1v1h-1zM18.5 11.5h1v1h-1z",
  directions: "M10 5.5l2-2 2 2M18.5 10l2 2-2 2M14 18.5l-2 2-2-2M5.5 14l-2-2 2-2",
} as const;

export type IconName = keyof typeof PATHS;

export function icon(name: IconName): SVGSVGElement {
  return svgPath("icon", "0 0 24 24", PATHS[name]);
}
