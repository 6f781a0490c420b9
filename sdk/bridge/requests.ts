import { hasQuit, isLooping, isSuspended, runFrame } from "../core/main-loop.ts";
import { installWebGlobals } from "../globals/install.ts";
import { hasTasks, hasTasksSinceLoopEnded } from "../globals/timers.ts";
import { applyPatch, editedExports } from "../live/runtime.ts";
import { CART_MODULE, EXPOSE_GLOBAL, Header } from "../protocol/shared-memory.ts";
import { CONTROL_CALLS, type Request } from "../protocol/tables/core-calls.ts";
import { type CopyOptions, packValue, unpackValue } from "../protocol/values.ts";
import { connect, flushCommands } from "./host.ts";
import { link, shared } from "./link.ts";
import { reportThrown } from "./report.ts";

const host = connect(CONTROL_CALLS);
const WHOLE_VALUE: CopyOptions = { maxValues: Number.POSITIVE_INFINITY, runGetters: true };

let cartExports: object = {};
let moduleDone = false;

function start(webGlobals: boolean): void {
  if (webGlobals) installWebGlobals();
  // A module's promise gives its exports only when it ends, and a game's module waits on the main loop until then.
  Reflect.set(globalThis, EXPOSE_GLOBAL, (namespace: object): void => {
    cartExports = namespace;
    Reflect.deleteProperty(globalThis, EXPOSE_GLOBAL);
  });
  import(CART_MODULE).then(
    () => {
      moduleDone = true;
    },
    (thrown: unknown) => reportThrown(thrown, true),
  );
}

function currentExports(): object {
  return editedExports() ?? cartExports;
}

function callExport(path: readonly string[], args: unknown): unknown {
  let owner: unknown;
  let target: unknown = currentExports();
  for (const key of path) {
    owner = target;
    target = Reflect.get(Object(owner), key);
  }
  if (typeof target !== "function") throw new TypeError(`The cart exports no function "${path.join(".")}"`);
  return Reflect.apply(target, owner, Array.isArray(args) ? args : []);
}

function answer(find: () => unknown, options: CopyOptions): void {
  try {
    host.answer({ value: packValue(find(), options) });
  } catch (thrown) {
    reportThrown(thrown, false);
  }
}

let visits = 0;

/** An async function answers with what it has come to once the promise jobs have run, or else with undefined. */
function answerCall(call: () => unknown): void {
  const visit = visits;
  answer(() => {
    const result = call();
    if (!(result instanceof Promise)) return result;
    result.then(
      (value: unknown) => visit === visits && answer(() => value, WHOLE_VALUE),
      (thrown: unknown) => reportThrown(thrown, visit !== visits),
    );
    return undefined;
  }, WHOLE_VALUE);
}

function serve(request: Request): void {
  if (request.kind === "start") start(request.webGlobals);
  else if (request.kind === "frame") runFrame(request.events);
  else if (request.kind === "patch") applyPatch(request.patch);
  else if (request.kind === "call") answerCall(() => callExport(request.path, unpackValue(request.args)));
  else if (request.kind === "exports")
    answer(() => (request.name ? Reflect.get(currentExports(), request.name) : currentExports()), request.options);
}

let reported = -1;

/** Hands over what the cart's code and its promise jobs have left behind. */
function settle(): void {
  flushCommands();
  const isDone = moduleDone || hasQuit();
  const wantsFrames = isLooping() || (moduleDone ? hasTasksSinceLoopEnded() : hasTasks());
  const suspended = isSuspended();
  const state = Number(isDone) + 2 * Number(wantsFrames) + 4 * Number(suspended);
  if (state !== reported) host.reportState({ moduleDone: isDone, wantsFrames, suspended });
  reported = state;
}

export function serveHost(): void {
  link.enter = (): void => {
    visits++;
    if (shared.header[Header.hasRequest]) serve(host.takeRequest({}));
    else runFrame([]);
    settle();
  };
  link.fail = (thrown: unknown): void => reportThrown(thrown, true);
}
