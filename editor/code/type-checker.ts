import { ConsoleError, messageOf } from "../../runner/base/errors.ts";
import { Delayed, Signal } from "../../runner/web/signal.ts";
import { attempt } from "../ui/notices.ts";
import { monaco, typescript } from "./monaco.ts";
import { loadSdkTypes } from "./typescript-setup.ts";

type Model = monaco.editor.ITextModel;
type Message = typescript.Diagnostic["messageText"];

const OWNER = "typescript";
const TYPING_PAUSE_MS = 500;
const [REGISTRATION_TRIES, REGISTRATION_PAUSE_MS] = [150, 200];
/** The errors that correct code gets for using a package whose types are unknown: a type that is not one, and implicit `any`. */
const UNTYPED_PACKAGE_CODES = [2709, 7006, 7031, 7053];
const { MarkerSeverity, MarkerTag } = monaco;
/** By TypeScript's DiagnosticCategory. */
const SEVERITIES = [MarkerSeverity.Warning, MarkerSeverity.Error, MarkerSeverity.Hint, MarkerSeverity.Info];

function textOf(message: Message, depth = 0): string {
  if (typeof message === "string") return message;
  const causes = message.next?.map((cause) => textOf(cause, depth + 1)) ?? [];
  return ["  ".repeat(depth) + message.messageText, ...causes].join("\n");
}

function toMarker(model: Model, diagnostic: typescript.Diagnostic): monaco.editor.IMarkerData {
  const { start = 0, length, category, code, messageText, reportsUnnecessary, reportsDeprecated } = diagnostic;
  const range = monaco.Range.fromPositions(model.getPositionAt(start), model.getPositionAt(start + (length || 1)));
  const tags = [
    ...(reportsUnnecessary ? [MarkerTag.Unnecessary] : []),
    ...(reportsDeprecated ? [MarkerTag.Deprecated] : []),
  ];
  return { ...range, severity: SEVERITIES[category], message: textOf(messageText), code: `${code}`, tags };
}

function pause(ms: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, ms));
}

/** Monaco loads its TypeScript support after the first such file, and until then refuses rather than waits. */
async function registeredWorker(): ReturnType<typeof typescript.getTypeScriptWorker> {
  for (let triesLeft = REGISTRATION_TRIES; ; triesLeft--) {
    try {
      return await typescript.getTypeScriptWorker();
    } catch (error) {
      if (triesLeft === 0) throw new ConsoleError(`Types are not being checked: ${messageOf(error)}`);
      await pause(REGISTRATION_PAUSE_MS);
    }
  }
}

/**
 * Marks the type errors of all the cart's files after each edit. Monaco by itself checks only the file that changed, and
 * can be made to check the others only by wiping every mark first.
 */
export class TypeChecker {
  /** With false once the marks are up to date. */
  readonly busy = new Signal<boolean>();
  private readonly sdkTypes = attempt(loadSdkTypes);
  private readonly later = new Delayed(() => void attempt(() => this.check()));
  private models: readonly Model[] = [];
  private ignoredCodes: readonly number[] = [];

  checkSoon(models: readonly Model[], { hasPackages }: { hasPackages: boolean }): void {
    this.ignoredCodes = hasPackages ? UNTYPED_PACKAGE_CODES : [];
    this.models = models.filter((model) => model.getLanguageId() === "typescript");
    this.later.schedule(TYPING_PAUSE_MS);
    this.busy.emit(true);
  }

  /** The file on show comes first, and a newer edit ends the round. */
  private async check(): Promise<void> {
    const { models } = this;
    await this.sdkTypes;
    // Monaco passes new declarations on to its worker after a timeout.
    await pause(0);
    const isShown = (model: Model): number => Number(model.isAttachedToEditor());
    for (const model of models.toSorted((a, b) => isShown(b) - isShown(a))) {
      const diagnostics = await this.diagnose(model, models).catch((error: unknown) =>
        models === this.models ? Promise.reject(error) : [],
      );
      if (models !== this.models) return;
      const markers = diagnostics.map((diagnostic) => toMarker(model, diagnostic));
      monaco.editor.setModelMarkers(model, OWNER, markers);
    }
    if (models === this.models) this.busy.emit(false);
  }

  private async diagnose(model: Model, all: readonly Model[]): Promise<typescript.Diagnostic[]> {
    const workerFor = await registeredWorker();
    const [worker, file] = [await workerFor(...all.map(({ uri }) => uri)), model.uri.toString()];
    const kinds = [
      worker.getSyntacticDiagnostics(file),
      worker.getSemanticDiagnostics(file),
      worker.getSuggestionDiagnostics(file),
    ];
    return (await Promise.all(kinds)).flat().filter(({ code }) => !this.ignoredCodes.includes(code));
  }
}
