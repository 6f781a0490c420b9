// `cart.edit`, which takes an edit the way that the editor takes it.
import { ConsoleError, FileError } from "../../base/errors.ts";
import { type FileMap, normalisePath } from "../../base/paths.ts";
import { decodeText, encodeText } from "../../base/text.ts";
import { compileCart, type Esbuild } from "../../compile/bundle/compile.ts";
import { CompileError, type CompileProblem } from "../../compile/compile-error.ts";
import { NO_EXCERPT } from "../../compile/excerpt.ts";
import { CartFault } from "../../console/fault.ts";
import { resultOfFault } from "../../console/live/edit-result.ts";
import { LiveEdits } from "../../console/live/live-edits.ts";
import { type CartVersion, changedPaths } from "../../console/live/versions.ts";
import { cartFromFiles } from "../../formats/cart/cart.ts";
import { loadEsbuild, loadIncrementalEsbuild } from "../esbuild.ts";
import type { TestRun } from "./test-run.ts";

type FileChange = string | Uint8Array | null | ((text: string) => string);

/** By path: a file's new contents, a function from its old text to the new, or null to delete it. */
export type FileChanges = Readonly<Record<string, FileChange>> | ReadonlyMap<string, FileChange>;

/** What an edit has done to the running cart. */
export interface EditReport {
  /**
   * - "patched", "assets": the game goes on, with the new code or files.
   * - "needs-replay": it goes on with what could be patched, and the editor would offer a replay.
   * - "replayed", "restarted": the cart was started again and given the input so far, which lost nothing.
   * - "failed": the edit does not compile, or throws. The game goes on without it.
   */
  readonly outcome: "patched" | "assets" | "needs-replay" | "replayed" | "restarted" | "unchanged" | "failed";
  /** What the editor would say. */
  readonly detail: string;
  readonly problems: readonly CompileProblem[];
  /** Why the game differs from a fresh run of its code, through this edit or an earlier one. */
  readonly replayReason?: string;
}

export function withChanges(files: FileMap, changes: FileChanges): FileMap {
  if (typeof changes !== "object" || changes === null)
    throw new ConsoleError(`edit: give an object of files by path, not ${String(changes)}`);
  const edited = new Map(files);
  for (const [given, change] of changes instanceof Map ? changes : Object.entries(changes)) {
    const path = normalisePath(given);
    const old = files.get(path);
    if (typeof change === "function" && !old) throw new FileError(path, "the cart has no such file to edit");
    const contents: unknown = typeof change === "function" && old ? change(decodeText(old, path)) : change;
    if (contents === null) edited.delete(path);
    else if (typeof contents === "string") edited.set(path, encodeText(contents));
    else if (contents instanceof Uint8Array) edited.set(path, contents.slice());
    else throw new FileError(path, "edit takes text, bytes, a function that returns text, or null");
  }
  return edited;
}

/** Most half-typed text has a syntax error. If one file of the bundle differs, that is found without reading the rest. */
async function compilerFor({ cart, program }: CartVersion, files: FileMap): Promise<Esbuild> {
  const [plain, incremental] = [await loadEsbuild(), await loadIncrementalEsbuild()];
  const [path = "", ...others] = changedPaths(cart.files, files);
  const bytes = files.get(path);
  if (!bytes || others.length > 0 || !path.endsWith(".ts") || !program.map.includes(JSON.stringify(path)))
    return incremental;
  const stdin = { contents: decodeText(bytes, path), sourcefile: path, loader: "ts" as const };
  return {
    build: (options) => plain.build({ stdin, write: false, logLevel: "silent" }).then(() => incremental.build(options)),
  };
}

async function compile(
  files: FileMap,
  running: CartVersion,
): Promise<{ compiled?: CartVersion; problems: readonly CompileProblem[] }> {
  try {
    const cart = cartFromFiles(files, running.cart.name);
    return { compiled: { cart, program: await compileCart(await compilerFor(running, files), cart) }, problems: [] };
  } catch (error) {
    if (error instanceof CompileError) return { problems: error.problems };
    if (error instanceof FileError)
      return { problems: [{ file: "", line: 0, column: 0, message: error.message, ...NO_EXCERPT }] };
    throw error;
  }
}

/** A test runs a cart's plain code, so its first edit has to bring a run with hooks to the same point. */
async function editable(run: TestRun): Promise<{ live: TestRun; edits: LiveEdits }> {
  const edits = run.edits ?? new LiveEdits(run.version, false);
  return { live: run.edits ? run : await run.again(run.version, edits), edits };
}

/** Gives the run that goes on, which may be another. */
export async function editRun(current: TestRun, files: FileMap): Promise<{ run: TestRun; report: EditReport }> {
  const { compiled, problems } = await compile(files, current.version);
  const { live, edits } = await editable(current);
  const { replay, ...result } = edits.apply(live.timeline, { files, compiled }, "try");
  if (!compiled || !replay) return { run: live, report: compiled ? result : { ...result, problems } };
  try {
    const run = await live.again(compiled, new LiveEdits(compiled, false));
    const { frame } = run.timeline;
    if (replay === "must" || edits.isSameSituation(live.timeline, run.timeline)) {
      const done = frame === 0 ? "Restarted" : `Replayed your ${frame} frames`;
      return {
        run,
        report: {
          outcome: frame === 0 ? "restarted" : "replayed",
          detail: `${done}, because ${result.replayReason}.`,
          problems,
        },
      };
    }
    run.dispose();
  } catch (error) {
    if (!(error instanceof CartFault)) throw error;
    if (replay === "must") return { run: live, report: resultOfFault(error.fault) };
  }
  return { run: live, report: result };
}
