import { FileError } from "../base/errors.ts";
import type { FileMap } from "../base/paths.ts";
import { decodeText } from "../base/text.ts";
import { type Excerpt, excerptAt, NO_EXCERPT } from "../compile/excerpt.ts";
import type { ProgramMap } from "../compile/source-map.ts";
import type { StackFrame } from "./fault.ts";

const FRAME = /^\s*at (?:(.{0,200}?) \()?([^\s()]{1,200}):(\d+):(\d+)\)?$/;
const MAX_FRAMES = 20;
const MAX_LINES = 400;

export type Place = Omit<StackFrame, "name">;

/** Finds the author's place for a line and column of one script. */
export interface Locator {
  locate(line: number, column: number): Place | undefined;
  /** Whether a function that starts there is under a "use fast" that its own script may not show. */
  isFast?(line: number, column: number): boolean;
}

/** Maps QuickJS's stack traces back to the author's files, leaving out the SDK's frames. */
export class StackMapper {
  private readonly maps = new Map<string, Locator>();

  add(scriptName: string, locator: Locator): void {
    this.maps.set(scriptName, locator);
  }

  isFast(scriptName: string, line: number, column: number): boolean {
    return this.maps.get(scriptName)?.isFast?.(line, column) ?? false;
  }

  framesOf(trace: string): StackFrame[] {
    const frames: StackFrame[] = [];
    for (const text of trace.split("\n", MAX_LINES)) {
      const [, name = "<anonymous>", script, line, column] = FRAME.exec(text) ?? [];
      const place = this.maps.get(script)?.locate(Number(line), Number(column));
      if (place && frames.length < MAX_FRAMES) frames.push({ name, ...place });
    }
    return frames;
  }
}

export function excerptIn(files: FileMap, frame: Place | undefined): Excerpt {
  const bytes = frame && files.get(frame.file);
  if (!bytes) return NO_EXCERPT;
  try {
    const lines = decodeText(bytes, frame.file).split(/\r\n?|\n/);
    return excerptAt(lines[frame.line - 1] ?? "", frame.column);
  } catch (error) {
    if (error instanceof FileError) return NO_EXCERPT;
    throw error;
  }
}

/** QuickJS gives no place for an import that "smelt" or the kit lacks, so this finds where the code asks for it. */
export function missingImportFrames(message: string, map: ProgramMap): StackFrame[] | undefined {
  const [, name, module] =
    /^SyntaxError: Could not find export '([\w$]+)' in module '(smelt[\w/-]*)'/.exec(message) ?? [];
  const found = name && map.findSdkImport(module, (imported) => imported === name);
  return found ? [{ ...found, name: "import" }] : undefined;
}
