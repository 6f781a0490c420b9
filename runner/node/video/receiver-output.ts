import type { Readable } from "node:stream";
import { KIB } from "../../base/limits.ts";

const MAX_LINE = 16 * KIB;
const BINARY = /[\0\ufffd]/;

/**
 * Passes on what a receiver prints, line by line. A status line that it keeps redrawing would overwrite ours, and is
 * dropped. With `textOnly`, so is everything from the first binary data on, such as the frames that `tee` echoes.
 */
export function relayLines(stream: Readable, print: (line: string) => void, textOnly: boolean): void {
  let rest = "";
  let isBinary = false;
  const printLast = (line: string): void => print(line.replace(/\r$/, "").split("\r").at(-1) ?? "");
  stream.setEncoding("utf8").on("data", (text: string) => {
    isBinary ||= textOnly && BINARY.test(text);
    const lines = isBinary ? [] : (rest + text).split("\n");
    rest = lines.pop()?.slice(-MAX_LINE) ?? "";
    for (const line of lines) printLast(line);
  });
  stream.on("end", () => rest !== "" && printLast(rest));
}
