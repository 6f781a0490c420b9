import { FileError } from "../../runner/base/errors.ts";
import { MIB } from "../../runner/base/limits.ts";
import { decodeText, encodeText } from "../../runner/base/text.ts";
import { isJson, isPackageFile, isScript, isTestFile } from "../../runner/formats/cart/cart-paths.ts";
import { isText, kindOf } from "../project/file-kinds.ts";
import type { Project, ProjectChange } from "../project/project.ts";
import { monaco } from "./monaco.ts";
import { TypeChecker } from "./type-checker.ts";
import { declareImports } from "./typescript-setup.ts";

type Model = monaco.editor.ITextModel;

const MAX_TEXT_BYTES = 8 * MIB;
const PACKAGE_MANIFEST = /^node_modules\/((@[^/]+\/)?[^/]+)\/package\.json$/;

export function languageOf(path: string): string {
  if (isScript(path)) return isTestFile(path) || isPackageFile(path) ? "javascript" : "typescript";
  if (isJson(path)) return "json";
  if (/\.md$/i.test(path)) return "markdown";
  return /\.ini$|qmprc$/i.test(path) ? "ini" : "plaintext";
}

/** The text to show for a file. One that is not Unicode is shown in the commonest legacy code page. */
export function readText(path: string, bytes: Uint8Array): string {
  try {
    return decodeText(bytes, path);
  } catch (error) {
    if (!(error instanceof FileError)) throw error;
    return new TextDecoder("windows-1252").decode(bytes);
  }
}

/** Replaces only the part that differs, so that the cursor stays put and the change can be undone. */
function updateText(model: Model, text: string): void {
  const [old, wanted] = [model.getValue(), text.replace(/\r\n?|\n/g, model.getEOL())];
  let start = 0;
  while (start < old.length && old[start] === wanted[start]) start++;
  let tail = 0;
  while (tail < Math.min(old.length, wanted.length) - start && old.at(-1 - tail) === wanted.at(-1 - tail)) tail++;
  // Whole lines, so that neither a CRLF nor a surrogate pair is split.
  const from = model.getPositionAt(start).with(undefined, 1);
  const lastLine = model.getPositionAt(old.length - tail).lineNumber;
  const to = new monaco.Position(lastLine, model.getLineMaxColumn(lastLine));
  const middle = wanted.slice(model.getOffsetAt(from), wanted.length - (old.length - model.getOffsetAt(to)));
  model.pushStackElement();
  if (old !== wanted)
    model.pushEditOperations(null, [{ range: monaco.Range.fromPositions(from, to), text: middle }], () => null);
  model.pushEOL(text.includes("\r\n") ? monaco.editor.EndOfLineSequence.CRLF : monaco.editor.EndOfLineSequence.LF);
  model.pushStackElement();
}

/** A Monaco model for each of the project's text files. A file's bytes change only when its text is edited. */
export class TextModels {
  readonly checker = new TypeChecker();
  private readonly models = new Map<string, Model>();
  /** Part of every URI, so that the TypeScript worker never takes a file for one of the same name in an earlier project. */
  private generation = 0;
  private isFollowing = false;
  /** The maps whose text is out of date. Each stroke rewrites a map, so its text waits until it is asked for. */
  private readonly behind = new Set<string>();

  constructor(private readonly project: Project) {
    project.replaced.listen(() => {
      for (const model of this.models.values()) model.dispose();
      this.models.clear();
      this.behind.clear();
      this.generation++;
      for (const path of project.files.keys()) this.follow(path);
      this.recheck();
    });
    project.changed.listen((change) => this.onChange(change));
  }

  get(path: string): Model | undefined {
    if (this.behind.delete(path)) this.follow(path);
    return this.models.get(path);
  }

  /** Undefined for what is not the project's, such as the SDK's declarations. */
  pathOf(uri: monaco.Uri): string | undefined {
    return [...this.models].find(([, model]) => model.uri.path === uri.path)?.[0];
  }

  private onChange({ paths, author }: ProjectChange): void {
    for (const path of author === this ? [] : paths) {
      const canWait =
        kindOf(path) === "map" && this.project.files.has(path) && !this.models.get(path)?.isAttachedToEditor();
      if (canWait) this.behind.add(path);
      else this.follow(path);
    }
    if (paths.some((path) => isScript(path) || languageOf(path) === "json")) this.recheck();
  }

  private follow(path: string): void {
    const [bytes, model] = [this.project.files.get(path), this.models.get(path)];
    if (!bytes || bytes.length > MAX_TEXT_BYTES || !isText(path, bytes)) {
      model?.dispose();
      this.models.delete(path);
    } else if (model) {
      this.isFollowing = true;
      updateText(model, readText(path, bytes));
      this.isFollowing = false;
    } else this.create(path, readText(path, bytes));
  }

  private create(path: string, text: string): void {
    const uri = monaco.Uri.from({ scheme: "file", path: `/cart-${this.generation}/${path}` });
    const model = monaco.editor.createModel(text, languageOf(path), uri);
    model.onDidChangeContent(() => {
      if (!this.isFollowing) this.project.write(path, encodeText(model.getValue()), this);
    });
    this.models.set(path, model);
  }

  private recheck(): void {
    const json = [...this.models].filter(([path, model]) => model.getLanguageId() === "json" && !isPackageFile(path));
    const packages = [...this.models.keys()].flatMap((path) => PACKAGE_MANIFEST.exec(path)?.[1] ?? []);
    declareImports(new Map(json.map(([, model]) => [model.uri.toString(true), model.getValue()])), packages);
    this.checker.checkSoon([...this.models.values()], { hasPackages: packages.length > 0 });
  }
}
