import { inspect } from "../globals/inspect.ts";
import { withMissingGlobalHint } from "../globals/missing.ts";
import { CONTROL_CALLS } from "../protocol/tables/core-calls.ts";
import { connect } from "./host.ts";

const host = connect(CONTROL_CALLS);

/** The stack starts in the constructors of the error's own classes, where the author wants to see the `throw`. */
function stackOf(error: Error): string {
  const lines = String(error.stack).split("\n");
  const isOwnClass = (name: string | undefined): boolean => {
    for (let type = error.constructor; type && type !== Error; type = Object.getPrototypeOf(type))
      if (name === type.name) return true;
    return false;
  };
  while (lines.length > 1 && isOwnClass(/^\s*at _?(\S+) \(/.exec(lines[0])?.[1])) lines.shift();
  return lines.join("\n");
}

function describe(thrown: unknown): { message: string; stack: string } {
  try {
    if (thrown instanceof Error)
      return { message: withMissingGlobalHint(`${thrown.name}: ${thrown.message}`), stack: stackOf(thrown) };
    return { message: `The cart threw ${inspect(thrown)}. Throw an Error to see its line`, stack: "" };
  } catch {
    return { message: "The cart threw a value that cannot be shown", stack: "" };
  }
}

export function reportThrown(thrown: unknown, fatal: boolean): void {
  const { message, stack } = describe(thrown);
  host.reportError({ message, stack, fatal });
}
