import { join } from "node:path";
import { plainText } from "../../base/plain-text.ts";
import { CartFault, placeOf } from "../../console/fault.ts";
import { excerptOf, momentOf } from "../fault-excerpt.ts";

/** The function that the test called. Its frame, and all above it, are left out of the stack. */
export type Caller = (...args: never[]) => unknown;

/**
 * Makes a cart's fault read well in a test runner: the cart's frames, with paths that an editor can open, above the
 * test's own. Runners show code only from files that they loaded, so the cart's line goes into the message.
 */
export function forRunner(error: unknown, folder: string, caller: Caller): unknown {
  if (!(error instanceof CartFault)) return error;
  const { fault } = error;
  const here = { stack: "" };
  Error.captureStackTrace(here, caller);
  const frames = fault.stack.map(
    (frame) => `    at ${frame.name} (${placeOf({ ...frame, file: join(folder, frame.file) })})`,
  );
  error.message = plainText([`${error.message} (${momentOf(fault)})`, ...excerptOf(fault)].join("\n"));
  error.stack = plainText(
    [`${error.name}: ${error.message}`, ...frames, ...here.stack.split("\n").slice(1)].join("\n"),
  );
  // Runners print an error's enumerable fields, and the message has said it all.
  return Object.defineProperty(error, "fault", { enumerable: false });
}
