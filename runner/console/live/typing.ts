// Tells, from the text alone, whether a change goes on with the one before it, and so shows that one to be half typed.
import { FileError } from "../../base/errors.ts";
import type { FileMap } from "../../base/paths.ts";
import { decodeText } from "../../base/text.ts";
import { isClutter, isSource, isTestFile } from "../../formats/cart/cart-paths.ts";
import { changedPaths } from "./versions.ts";

/** One change to one source file. */
export interface Stroke {
  readonly path: string;
  readonly removed: string;
  readonly inserted: string;
  /** Where it starts. Next to text that is like it, it may as well have started as early as `earliest`. */
  readonly start: number;
  readonly earliest: number;
  /** The word that it altered, as that was. */
  readonly word: string;
  /** Whether it leaves the caret after the end of a statement, a block, an item or a line. */
  readonly endsStatement: boolean;
  readonly isInsideLine: boolean;
}

/** How far before the caret a change still counts as being at it, as one inside brackets that were closed for you. */
const NEAR = 80;
const NUMBER = /^[\d._xa-f-]*$/i;

function strokeIn(path: string, before: string, after: string): Stroke {
  const shorter = Math.min(before.length, after.length);
  let [start, tail, wholeTail] = [0, 0, 0];
  while (start < shorter && before[start] === after[start]) start++;
  while (wholeTail < shorter && before.at(-1 - wholeTail) === after.at(-1 - wholeTail)) wholeTail++;
  tail = Math.min(wholeTail, shorter - start);
  const [removed, inserted] = [before.slice(start, before.length - tail), after.slice(start, after.length - tail)];
  const earliest = Math.min(start, shorter - wholeTail);
  const caret = start + inserted.length;
  const ends = (at: number): boolean =>
    /[;},]\s*$/.test(after.slice(Math.max(0, at - NEAR), at)) || after[at - 1] === "\n";
  const isInWord = /[\w$]/.test(removed[0] ?? "") || /^[\w$]+$/.test(inserted);
  const [left, right] = [
    /[\w$]*$/.exec(before.slice(Math.max(0, start - NEAR), start)),
    /^[\w$]*/.exec(before.slice(start, start + NEAR)),
  ];
  return {
    path,
    removed,
    inserted,
    start,
    earliest,
    word: isInWord ? `${left?.[0]}${right?.[0]}` : "",
    endsStatement: Array.from({ length: Math.min(start - earliest, NEAR) + 1 }, (_, back) => caret - back).some(ends),
    isInsideLine: !/^[ \t]*(\r|\n|$)/.test(after.slice(caret, caret + NEAR)),
  };
}

/** Nothing, unless just one source file has changed. */
export function strokeBetween(before: FileMap, after: FileMap): Stroke | undefined {
  const [path, ...others] = changedPaths(before, after).filter((each) => !isClutter(each) && !isTestFile(each));
  if (path === undefined || others.length > 0 || !isSource(path)) return undefined;
  try {
    const [old, next] = [before, after].map((files) => decodeText(files.get(path) ?? new Uint8Array(), path));
    return strokeIn(path, old, next);
  } catch (error) {
    if (error instanceof FileError) return undefined;
    throw error;
  }
}

export function isKeystroke({ removed, inserted }: Stroke): boolean {
  return inserted.trim().length <= (removed === "" ? 2 : 1);
}

function isDeletion({ inserted }: Stroke): boolean {
  return inserted === "";
}

/** The strokes of one edit. */
export class Typing {
  private last: Stroke | undefined;
  private count = 0;
  private readonly words = new Set<string>();

  /** Whether the text so far ends as a statement does. */
  get isTerminated(): boolean {
    const { last } = this;
    return (
      !last ||
      last.endsStatement ||
      (last.removed !== "" && last.inserted !== "" && `${last.removed}${last.inserted}`.includes("\n"))
    );
  }

  /** So does a change that came in one piece, in the middle of a line. */
  get looksFinished(): boolean {
    const { last } = this;
    return (
      this.isTerminated || (this.count === 1 && !!last?.isInsideLine && (!isDeletion(last) || last.removed.length > 1))
    );
  }

  /** @param isNew Whether the stroke starts another edit. */
  add(stroke: Stroke | undefined, isNew: boolean): void {
    if (isNew) this.words.clear();
    if (stroke && /^[a-z_$]/i.test(stroke.word) && !this.isAtCaret(stroke)) this.words.add(stroke.word);
    this.count = isNew ? 1 : this.count + 1;
    this.last = stroke;
  }

  isAtCaret(stroke: Stroke): boolean {
    const { last } = this;
    if (last?.path !== stroke.path) return false;
    const caret = last.start + last.inserted.length;
    return stroke.earliest <= caret && stroke.start + stroke.removed.length >= Math.max(last.earliest, caret - NEAR);
  }

  isContinuedBy(stroke: Stroke): boolean {
    const { last } = this;
    // A name is changed in one place after another.
    if (!last || !this.isAtCaret(stroke)) return this.words.has(stroke.word);
    if (stroke.removed === "") return isKeystroke(stroke) || !this.isTerminated;
    if (isDeletion(stroke)) return !this.looksFinished || (isDeletion(last) && last.removed.length === 1);
    // One number in place of another is the next try, and a word in place of a word is a completion.
    return !this.looksFinished && (isDeletion(last) || !NUMBER.test(stroke.removed));
  }
}
