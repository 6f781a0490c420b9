import { onTestFinished } from "vitest";
import { compileCart } from "../../runner/compile/bundle/compile.ts";
import { Debugger } from "../../runner/console/debug/debugger.ts";
import { NO_ROWS, rowsOf } from "../../runner/console/debug/inspect/rows.ts";
import { CartFault } from "../../runner/console/fault.ts";
import { LiveEdits } from "../../runner/console/live/live-edits.ts";
import { Timeline } from "../../runner/console/timeline/timeline.ts";
import { cartFromFiles } from "../../runner/formats/cart/cart.ts";
import { loadEsbuild } from "../../runner/node/esbuild.ts";
import { createHeadlessMachine, loadFirmware } from "../../runner/node/headless.ts";
import { filesOf } from "./machine.ts";

export const PATIENT = { isCancelled: () => false };

async function compile(files) {
  const cart = cartFromFiles(files, "test-cart");
  return { cart, program: await compileCart(await loadEsbuild(), cart) };
}

function untilFault(work) {
  try {
    work();
  } catch (error) {
    if (!(error instanceof CartFault)) throw error;
  }
}

/** A cart that is played, edited and debugged as in the editor's worker. Lines are named by a text that is on them. */
export async function debugCart(
  sources,
  { breakpoints = [], timeLimits = undefined, onFinished = onTestFinished } = {},
) {
  let files = filesOf(sources);
  const version = await compile(files);
  const edits = new LiveEdits(version, false);
  const log = [];
  const onLog = (entry) => debug.hears(entry) || timeline?.isSilent || log.push(entry);
  const machine = await createHeadlessMachine(version.cart, {
    ...edits.machineOptions,
    firmware: loadFirmware(true),
    timeLimits,
    onLog,
  });
  onFinished(() => machine.dispose());
  const play = (frames = 1, events = []) => {
    for (let count = 0; count < frames && !debug.hasHit && !machine.fault; count++)
      untilFault(() => edits.step(timeline, { events }));
  };
  const linesOf = (file) => new TextDecoder().decode(files.get(file)).split("\n");
  const lineOf = (text, file = "main.ts") => {
    const line = linesOf(file).findIndex((each) => each.includes(text)) + 1;
    if (line === 0) throw new Error(`${file} has no line with ${text}`);
    return { file, line };
  };
  const debug = new Debugger(machine, edits, { onHit() {}, extendPlay: play });
  let timeline;
  debug.setBreakpoints(breakpoints.map((text) => lineOf(text)));
  untilFault(() => debug.start(true));
  timeline = new Timeline(machine, { afterRecordedFrame: edits.afterRecordedFrame, ...debug.timelineOptions });
  debug.follow(timeline);

  const cart = {
    ...{ debug, machine, timeline, log, play, lineOf },
    stop: undefined,
    /** Gives the line that it has stopped at, without its indent. */
    async go(question) {
      const stop = await debug.go(question, NO_ROWS, PATIENT);
      cart.stop = stop ?? cart.stop;
      return stop?.stack[0] && linesOf(stop.stack[0].file)[stop.stack[0].line - 1].trim();
    },
    step: (step, direction = "forwards") => cart.go({ kind: "step", from: cart.stop?.moment, step, direction }),
    async steps(count, step, direction = "forwards") {
      const lines = [];
      while (lines.length < count) lines.push(await cart.step(step, direction));
      return lines;
    },
    /** Goes to the next or the previous time that a line runs. */
    hit(text, direction = "backwards", condition = undefined, file = undefined) {
      debug.setBreakpoints([{ ...lineOf(text, file), condition }]);
      return cart.go({ kind: "hit", from: cart.stop?.moment, direction }).finally(() => debug.setBreakpoints([]));
    },
    viewpoint: (level = 0) => ({ moment: cart.stop?.moment, level }),
    rows: (request = {}, level = 0) =>
      debug.look(cart.viewpoint(level), (scope, access) => rowsOf(scope, { ...NO_ROWS, ...request }, access), PATIENT),
    async values(watches, level = 0) {
      return (await cart.rows({ watches }, level))
        .filter((row) => row.kind === "value" && row.isWatch)
        .map((row) => row.text);
    },
    value: async (text, level = 0) => (await cart.values([text], level))[0],
    whoChanged: (text, write = "write") => cart.go({ kind: "write", viewpoint: cart.viewpoint(), path: [text], write }),
    async edit(from, to, file = "main.ts") {
      files = new Map([...files, ...filesOf({ [file]: linesOf(file).join("\n").replace(from, to) })]);
      cart.stop = undefined;
      return edits.apply(timeline, { files, compiled: await compile(files), isWhole: true }, "later").outcome;
    },
  };
  return cart;
}
