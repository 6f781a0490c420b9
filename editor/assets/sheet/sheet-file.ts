import { FileError } from "../../../runner/base/errors.ts";
import type { FileMap } from "../../../runner/base/paths.ts";
import { decodeText, encodeText, linesOf } from "../../../runner/base/text.ts";
import { writePack } from "../../../runner/formats/archive/dtp.ts";
import { type AnmSheet, readAnm, writeAnmMeta } from "../../../runner/formats/sprites/anm.ts";
import { META_PATH, MetaFiles } from "../../../runner/formats/sprites/content-meta.ts";
import { baseName } from "../../project/file-names.ts";

/** Where a sprite or an animation is written. `key` is its letter and name, as in "S,ship". */
interface Definition {
  readonly key: string;
  readonly path: string;
  readonly lines: number[];
}

/** A sprite or an animation. */
interface SheetRecord {
  /** Equal for records that mean the same. */
  readonly content: string;
  /** Its lines for a meta file. */
  write(): string;
}

const COMPARED = ["sprites", "animations", "name", "mode", "frames", "image", "x", "y", "w", "h", "duration"];

function ignoreWarning(): void {}

export function readSheet(files: FileMap, name: string): AnmSheet {
  return readAnm(files, name, ignoreWarning);
}

/** A name for an image inside an .anm, which a field of content.meta can hold. */
export function imageNameOf(path: string): string {
  return baseName(path).replace(/[,"]/g, "_").trim();
}

/** An .anm with one image, and nothing cut from it yet. */
export function newSheet(imagePath: string, image: Uint8Array): Uint8Array {
  const files = new Map([[imageNameOf(imagePath), image]]).set(META_PATH, new Uint8Array());
  return writePack(files, { gzip: false });
}

function recordsOf({ sprites, animations }: AnmSheet): Map<string, SheetRecord> {
  const record = (key: string, part: Partial<AnmSheet>): [string, SheetRecord] => {
    const write = (): string => writeAnmMeta({ sprites: [], animations: [], ...part }).trimEnd();
    return [key, { content: JSON.stringify(part, COMPARED), write }];
  };
  return new Map([
    ...sprites.map((sprite) => record(`S,${sprite.name}`, { sprites: [sprite] })),
    ...animations.map((animation) => record(`A,${animation.name}`, { animations: [animation] })),
  ]);
}

function definitionsIn(meta: MetaFiles, path: string, seen = new Set([path])): Definition[] {
  let animation: Definition | undefined;
  return [...meta.lines(path)].flatMap((line): Definition[] => {
    const kind = line.fields[0].toUpperCase();
    if (kind === "I") return seen.has(line.path(1)) ? [] : definitionsIn(meta, line.path(1), seen.add(line.path(1)));
    if (kind === "F" || kind === "E") {
      animation?.lines.push(line.lineIndex);
      if (kind === "E") animation = undefined;
      return [];
    }
    const definition = { key: `${kind},${line.fields[1].normalize("NFC")}`, path, lines: [line.lineIndex] };
    if (kind === "A") animation = definition;
    return [definition];
  });
}

/** The lines of a meta file, to change without moving the others. */
class MetaText {
  readonly lines: (string | undefined)[];
  private readonly lineEnd: string;

  constructor(files: FileMap, path: string) {
    const text = decodeText(files.get(path) ?? new Uint8Array(), path);
    [this.lines, this.lineEnd] = [linesOf(text), text.includes("\r\n") ? "\r\n" : "\n"];
  }

  append(text: string): void {
    if (this.lines.at(-1) === "") this.lines.pop();
    this.lines.push(text, "");
  }

  encode(): Uint8Array {
    const kept = this.lines.filter((line) => line !== undefined);
    return encodeText(kept.join("\n").replaceAll("\n", this.lineEnd));
  }
}

function patchLines(files: FileMap, name: string, root: string, sheet: AnmSheet): FileMap {
  const [before, after] = [recordsOf(readSheet(files, name)), recordsOf(sheet)];
  const added = [...after.keys()].filter((key) => !before.has(key));
  const texts = new Map<string, MetaText>();
  const textOf = (path: string): MetaText => {
    const text = texts.get(path) ?? new MetaText(files, path);
    texts.set(path, text);
    return text;
  };
  for (const { key, path, lines } of definitionsIn(new MetaFiles(files, name, ignoreWarning), root)) {
    if (after.get(key)?.content === before.get(key)?.content) continue;
    // What is new takes the place of what has gone, which keeps a renamed record where it was.
    const heir = after.has(key) || added[0]?.[0] !== key[0] ? key : (added.shift() ?? key);
    for (const line of lines) textOf(path).lines[line] = line === lines[0] ? after.get(heir)?.write() : undefined;
  }
  for (const key of added) textOf(root).append(after.get(key)?.write() ?? "");
  return new Map([...texts].map(([path, text]) => [path, text.encode()]));
}

function readsAs(files: FileMap, name: string, sheet: AnmSheet): boolean {
  try {
    const [read, wanted] = [recordsOf(readSheet(files, name)), recordsOf(sheet)];
    return read.size === wanted.size && [...wanted].every(([key, { content }]) => read.get(key)?.content === content);
  } catch (error) {
    if (error instanceof FileError) return false;
    throw error;
  }
}

/**
 * The meta files that must change for an .anm to read as `sheet`. Only the lines of changed records are touched, so
 * comments, order and includes stay. Where that cannot do, as when an included file holds an edited animation's frames,
 * content.meta becomes its comments and then every record.
 */
export function writeSheet(files: FileMap, name: string, sheet: AnmSheet): FileMap {
  const root = new MetaFiles(files, name, ignoreWarning).find(META_PATH) ?? META_PATH;
  const patched = patchLines(files, name, root, sheet);
  if (readsAs(new Map([...files, ...patched]), name, sheet)) return patched;
  const text = new MetaText(files, root);
  for (const { lineIndex } of new MetaFiles(files, name, ignoreWarning).lines(root)) text.lines[lineIndex] = undefined;
  text.append(writeAnmMeta(sheet).trimEnd());
  const flat = new Map([[root, text.encode()]]);
  // This throws rather than let a sheet be saved that no cart could load.
  readSheet(new Map([...files, ...flat]), name);
  return flat;
}
