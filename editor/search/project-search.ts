import { ConsoleError, messageOf } from "../../runner/base/errors.ts";
import { comparePaths } from "../../runner/base/paths.ts";
import { isPackageFile, isScript } from "../../runner/formats/cart/cart-paths.ts";
import { monaco } from "../code/monaco.ts";
import type { TextModels } from "../code/text-models.ts";
import { expandReplacement } from "./replacement.ts";

export interface Query {
  readonly text: string;
  readonly matchesCase: boolean;
  readonly isWholeWord: boolean;
  readonly isRegExp: boolean;
  /** Parts of paths, with commas between them. One that starts with ! leaves files out. */
  readonly files: string;
}

export interface FileMatches {
  readonly path: string;
  readonly model: monaco.editor.ITextModel;
  /** Of the model when it was searched. */
  readonly version: number;
  readonly matches: readonly monaco.editor.FindMatch[];
}

export const MAX_MATCHES = 20_000;

function isAmong(path: string, filter: string): boolean {
  const parts = filter
    .toLowerCase()
    .replaceAll("*", "")
    .split(",")
    .map((part) => part.trim())
    .filter((part) => /[^!]/.test(part));
  const has = (part: string): boolean => path.toLowerCase().includes(part.replace(/^!/, ""));
  const [unwanted, wanted] = [true, false].map((is) => parts.filter((part) => part.startsWith("!") === is));
  return !unwanted.some(has) && (wanted.length === 0 || wanted.some(has));
}

/** The matches in the cart's own text files, scripts first, up to MAX_MATCHES. Throws for a faulty expression. */
export function searchProject(paths: Iterable<string>, models: Pick<TextModels, "get">, query: Query): FileMatches[] {
  const { text, isRegExp, matchesCase } = query;
  try {
    // Monaco would only find nothing.
    if (isRegExp) new RegExp(text, "u");
  } catch (error) {
    throw new ConsoleError(`This is no regular expression: ${messageOf(error).replace(/^.*: /s, "")}`);
  }
  const separators = query.isWholeWord ? monaco.editor.EditorOptions.wordSeparators.defaultValue : null;
  const searched = [...paths].filter((path) => text !== "" && !isPackageFile(path) && isAmong(path, query.files));
  let room = MAX_MATCHES;
  return searched
    .sort((a, b) => Number(isScript(b)) - Number(isScript(a)) || comparePaths(a, b))
    .flatMap((path) => {
      const model = room > 0 ? models.get(path) : undefined;
      const matches = model?.findMatches(text, false, isRegExp, matchesCase, separators, isRegExp, room) ?? [];
      room -= matches.length;
      return model && matches.length > 0 ? { path, model, version: model.getVersionId(), matches } : [];
    });
}

export function replacementFor({ matches: groups }: monaco.editor.FindMatch, template: string): string {
  return groups ? expandReplacement(template, groups) : template;
}

/** One step of the file's undo. Returns false, and does nothing, if the file has changed since it was searched. */
export function replaceMatches({ model, version, matches }: FileMatches, template: string): boolean {
  if (model.isDisposed() || model.getVersionId() !== version) return false;
  const edits = matches.map((match) => ({ range: match.range, text: replacementFor(match, template) }));
  model.pushStackElement();
  model.pushEditOperations(null, edits, () => null);
  model.pushStackElement();
  return true;
}
