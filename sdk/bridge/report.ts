import { inspect } from "../globals/inspect.ts";
import { CONTROL_CALLS } from "../protocol/core-calls.ts";
import { connect } from "./host.ts";

const host = connect(CONTROL_CALLS);

function describe(thrown: unknown): { message: string; stack: string } {
  try {
    if (thrown instanceof Error) return { message: `${thrown.name}: ${thrown.message}`, stack: String(thrown.stack) };
    return { message: `The cart threw ${inspect(thrown)}. Throw an Error to see its line`, stack: "" };
  } catch {
    return { message: "The cart threw a value that cannot be shown", stack: "" };
  }
}

export function reportThrown(thrown: unknown, fatal: boolean): void {
  const { message, stack } = describe(thrown);
  host.reportError({ message, stack, fatal });
}
