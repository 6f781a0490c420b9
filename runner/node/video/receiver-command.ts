import { ConsoleError } from "../../base/errors.ts";

type Placeholder = "w" | "h" | "r" | "i" | "o" | "f";
type Piece = string | { readonly placeholder: Placeholder };

/** A receiver's words, the program first. The command is split before values are filled in, so a value always stays one word. */
export type ReceiverCommand = readonly (readonly Piece[])[];

export interface VideoFormat {
  readonly width: number;
  readonly height: number;
  /** Frames a second. */
  readonly rate: number;
}

export interface Substitutions extends VideoFormat {
  readonly output: string;
  /** Counted from 0. Only a receiver that gets one frame has it. */
  readonly frame?: number;
}

const FRAME_MARK = "%f";
const FRAME_DIGITS = 6;
const TOKEN = /\\[ %]|%[%whriof]|./gs;
const PLACEHOLDERS: readonly Placeholder[] = ["w", "h", "r", "i", "o", "f"];
/** A folder, and then a name with the frame's number, with nothing that could make it a flag, a URL or a script. */
const NUMBERED_PATH = /^(?!-)([\p{L}\p{N}_./-]+)\/[^/]*%f[^/]*$/u;

/** Any other backslash or percent sign stands for itself, as in a Windows path or ffmpeg's own %04d. */
export function parseReceiverCommand(text: string): ReceiverCommand {
  const words: Piece[][] = [[]];
  for (const [token] of text.matchAll(TOKEN)) {
    const placeholder = PLACEHOLDERS.find((letter) => token === `%${letter}`);
    if (/^[ \t\r\n]$/.test(token)) words.push([]);
    else words[words.length - 1].push(placeholder ? { placeholder } : token.slice(-1));
  }
  const command = words.filter((word) => word.length > 0);
  if (command.length === 0) throw new ConsoleError("It must name a program.");
  return command;
}

export function mentions(command: ReceiverCommand, wanted: Placeholder): boolean {
  return command.flat().some((piece) => typeof piece !== "string" && piece.placeholder === wanted);
}

export function isNumbered(output: string): boolean {
  return output.includes(FRAME_MARK);
}

function frameNumber(frame: number | undefined): string {
  return frame === undefined ? FRAME_MARK : String(frame).padStart(FRAME_DIGITS, "0");
}

export function outputName({ output, frame }: Substitutions): string {
  return output.replaceAll(FRAME_MARK, frameNumber(frame));
}

/** One word, but for %i. */
function wordsFor(placeholder: Placeholder, values: Substitutions): string[] {
  const { width, height, rate, frame } = values;
  if (placeholder === "i") {
    return `-f rawvideo -pixel_format rgba -video_size ${width}x${height} -framerate ${rate} -i pipe:`.split(" ");
  }
  return [String({ w: width, h: height, r: rate, o: outputName(values), f: frameNumber(frame) }[placeholder])];
}

/** The program and its arguments. */
export function substitute(command: ReceiverCommand, values: Substitutions): string[] {
  return command.flatMap((word) => {
    const made = [""];
    for (const piece of word) {
      const [joined, ...more] = typeof piece === "string" ? [piece] : wordsFor(piece.placeholder, values);
      made[made.length - 1] += joined;
      made.push(...more);
    }
    return made;
  });
}

/** The folders that the command plainly writes numbered files into, such as that of `frames/%f.png`. */
export function numberedFolders(command: ReceiverCommand): string[] {
  const spell = (piece: Piece): string => (typeof piece === "string" ? piece : `%${piece.placeholder}`);
  return command.flatMap((word) => NUMBERED_PATH.exec(word.map(spell).join(""))?.[1] ?? []);
}
