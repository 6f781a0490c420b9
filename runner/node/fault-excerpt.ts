import type { Fault } from "../console/fault.ts";

/** The line at fault with a caret under the place, if it is known. */
export function excerptOf({ sourceLine, caret }: Fault): string[] {
  if (!sourceLine) return [];
  return [`  ${sourceLine}`, `  ${sourceLine.slice(0, caret).replace(/\S/g, " ")}^`];
}

export function momentOf({ frame }: Fault): string {
  return frame > 0 ? `in frame ${frame}` : "during start-up";
}
