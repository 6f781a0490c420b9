import type { FileMap } from "../../../base/paths.ts";
import { decodeText } from "../../../base/text.ts";
import type { Program } from "../../../formats/cart/cart.ts";
import { ProgramMap } from "../../source-map.ts";
import { Lines } from "../../syntax/insertions.ts";

/** esbuild numbers names that clash, and an edit anywhere can change the numbers. This finds the names as written. */
export class SourceNames {
  private readonly map: ProgramMap;
  private readonly lines: Lines;
  private readonly sources = new Map<string, string[]>();

  constructor(
    program: Program,
    private readonly files: FileMap,
  ) {
    this.map = new ProgramMap(program);
    this.lines = new Lines(program.code);
  }

  /** For the name that is declared at an offset of the bundle. */
  of(name: string, offset: number): string {
    if (!/\d$/.test(name)) return name;
    const { line, column } = this.lines.positionOf(offset);
    const place = this.map.locate(line, column);
    const text = place && this.linesOf(place.file)[place.line - 1]?.slice(place.column - 1);
    const written = /^[\w$]+/.exec(text ?? "")?.[0];
    return written && name.startsWith(written) && /^\d*$/.test(name.slice(written.length)) ? written : name;
  }

  private linesOf(file: string): string[] {
    const bytes = this.files.get(file);
    const lines = this.sources.get(file) ?? (bytes ? decodeText(bytes, file).split(/\r\n?|[\n\u2028\u2029]/) : []);
    this.sources.set(file, lines);
    return lines;
  }
}

/** Whether a file declares a name, even one that the bundle leaves out because nothing uses it. */
export function isDeclaredIn(files: FileMap, file: string, name: string): boolean {
  const bytes = files.get(file);
  const declaration = new RegExp(
    `^(export )?(async )?(const|let|var|class|enum|function\\*?) ${name.replaceAll("$", "\\$")}(?![\\w$])`,
    "m",
  );
  return bytes !== undefined && declaration.test(decodeText(bytes, file));
}
