import { FileError } from "../../base/errors.ts";
import { LIMITS } from "../../base/limits.ts";
import type { FileMap, Warn } from "../../base/paths.ts";
import { quoted } from "../../base/text.ts";
import { type ImagePart, META_PATH, MetaFiles, type MetaLine } from "./content-meta.ts";

const MAX_FRAMES = 256;
const MAX_CODE_POINT = 0x10ffff;
const MODE_NAMES = ["once", "loop", "bidi"];

export interface AnmSprite extends ImagePart {
  readonly name: string;
}

export interface AnmFrame extends ImagePart {
  /** In steps. */
  readonly duration: number;
}

export interface AnmAnimation {
  readonly name: string;
  /** Once, looping, or back and forth. */
  readonly mode: 0 | 1 | 2;
  readonly frames: readonly AnmFrame[];
}

export interface AnmSheet {
  readonly sprites: readonly AnmSprite[];
  readonly animations: readonly AnmAnimation[];
}

export interface BitmapGlyph extends ImagePart {
  readonly code: number;
  readonly padBefore: number;
  readonly padAfter: number;
  /** How far below the top of its line it is drawn. */
  readonly top?: number;
}

function nameOf(line: MetaLine): string {
  if (line.fields[1] === "") throw line.error("the name is empty");
  return line.fields[1].normalize("NFC");
}

class SheetReader {
  readonly sprites = new Map<string, AnmSprite>();
  readonly animations = new Map<string, AnmAnimation>();
  private readonly included = new Set<string>();
  private open?: { line: MetaLine; frames: AnmFrame[] };

  constructor(
    private readonly meta: MetaFiles,
    private readonly warn: Warn,
  ) {}

  /** `chain` lists the files being read, outermost first; the last is the one to read now. */
  read(chain: readonly string[]): void {
    for (const line of this.meta.lines(chain[chain.length - 1])) {
      const kind = line.fields[0].toUpperCase();
      if (kind === "F") this.addFrame(line);
      else if (kind === "S") this.addSprite(line);
      else if (kind === "A") this.startAnimation(line);
      else if (kind === "E") this.endAnimation();
      else if (kind === "I") this.include(line, chain);
      else throw line.error(`a line starts with S, A, F, E or I and a comma, not ${quoted(line.fields[0])}`);
    }
    if (chain.length === 1) this.endAnimation();
  }

  private define<T extends { name: string }>(known: Map<string, T>, value: T, line: MetaLine): void {
    if (known.has(value.name)) this.warn(`${line.place}: ${quoted(value.name)} is defined again; this one counts`);
    known.set(value.name, value);
  }

  private addSprite(line: MetaLine): void {
    line.expect("S,name,image,x,y,w,h");
    this.define(this.sprites, { name: nameOf(line), ...line.imagePart(2) }, line);
  }

  private startAnimation(line: MetaLine): void {
    this.endAnimation();
    line.expect("A,name,mode", 1);
    this.open = { line, frames: [] };
  }

  private addFrame(line: MetaLine): void {
    line.expect("F,image,x,y,w,h,duration");
    if (!this.open) throw line.error("a frame must come between an A line and its E line");
    if (this.open.frames.length === MAX_FRAMES) throw line.error(`an animation has ${MAX_FRAMES} frames at most`);
    this.open.frames.push({ ...line.imagePart(1), duration: line.count(6, "duration") });
  }

  private endAnimation(): void {
    if (!this.open) return;
    const { line, frames } = this.open;
    this.open = undefined;
    if (frames.length === 0) throw line.error("this animation has no frames. Add an F line");
    const word = line.fields[2]?.toLowerCase();
    const mode = word === "loop" ? 1 : word === "bidi" ? 2 : 0;
    this.define(this.animations, { name: nameOf(line), mode, frames }, line);
  }

  private include(line: MetaLine, chain: readonly string[]): void {
    line.expect("I,file");
    const path = line.path(1);
    if (chain.includes(path)) throw line.error(`the includes form a cycle: ${[...chain, path].join(" > ")}`);
    if (chain.length > LIMITS.packDepth) throw line.error(`includes go ${LIMITS.packDepth} deep at most`);
    // Frames may be shared between animations. Other records would only repeat themselves.
    if (this.included.has(path) && !this.open) return;
    this.included.add(path);
    this.read([...chain, path]);
  }
}

/** Reads the sprites and animations of an .anm's files. `name` is for messages. */
export function readAnm(files: FileMap, name: string, warn: Warn): AnmSheet {
  const meta = new MetaFiles(files, name, warn);
  const reader = new SheetReader(meta, warn);
  reader.read([meta.find(META_PATH) ?? META_PATH]);
  if (reader.sprites.size + reader.animations.size === 0) warn(`${name}: its ${META_PATH} lists nothing`);
  return { sprites: [...reader.sprites.values()], animations: [...reader.animations.values()] };
}

/** Reads the glyphs of a bitmap font's files. Of two with one code, the later counts. */
export function readBitmapFont(files: FileMap, name: string, warn: Warn): BitmapGlyph[] {
  const glyphs = new Map<number, BitmapGlyph>();
  for (const line of new MetaFiles(files, name, warn).lines(META_PATH)) {
    line.expect("image,code,x,y,w,h,padBefore,padAfter");
    const code = line.count(1, "code");
    if (code > MAX_CODE_POINT) throw line.error(`${code} is not the code of a character`);
    const [padBefore, padAfter] = [line.number(6, "padBefore"), line.number(7, "padAfter")];
    glyphs.set(code, { ...line.imagePart(0, 2), code, padBefore, padAfter });
  }
  return [...glyphs.values()];
}

function field(text: string): string {
  if (text !== "" && text === text.trim() && !/[,"\r\n]/.test(text)) return text;
  throw new FileError(
    META_PATH,
    `${quoted(text)} cannot be a name: it is empty, or has a comma, a quote, a line end or a space at one end`,
  );
}

function partFields({ image, x, y, w, h }: ImagePart): string {
  return [field(image), x, y, w, h].join(",");
}

/** The text of a content.meta. */
export function writeAnmMeta({ sprites, animations }: AnmSheet): string {
  const lines = [
    ...sprites.map((sprite) => `S,${field(sprite.name)},${partFields(sprite)}`),
    ...animations.flatMap(({ name, mode, frames }) => [
      `A,${field(name)},${MODE_NAMES[mode]}`,
      ...frames.map((frame) => `F,${partFields(frame)},${frame.duration}`),
      "E",
    ]),
  ];
  return lines.map((line) => `${line}\n`).join("");
}
