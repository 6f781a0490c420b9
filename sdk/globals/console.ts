import { connect } from "../bridge/host.ts";
import { LOG_CALLS } from "../protocol/tables/core-calls.ts";
import { inspect } from "./inspect.ts";

/** Writes to the log: the terminal, the editor's log pane, or `cart.log` in a test. */
export interface CartConsole {
  /** Writes the values on one line, to standard output. */
  log(...values: unknown[]): void;
  /** The same as `log`. */
  info(...values: unknown[]): void;
  /** The same as `log`. */
  debug(...values: unknown[]): void;
  /** The same as `error`. */
  warn(...values: unknown[]): void;
  /** Writes the values on one line, to standard error. */
  error(...values: unknown[]): void;
  /** Writes an error line unless `condition` holds. */
  assert(condition: unknown, ...values: unknown[]): void;
}

const host = connect(LOG_CALLS);

function show(value: unknown): string {
  return typeof value === "string" ? value : inspect(value);
}

function join([first, ...rest]: unknown[]): string {
  const fill = (mark: string): string => (mark === "%%" ? "%" : rest.length > 0 ? show(rest.shift()) : mark);
  const head = typeof first === "string" && rest.length > 0 ? first.replace(/%[sdifoO%]/g, fill) : show(first);
  return [head, ...rest.map(show)].join(" ");
}

function printer(isError: boolean): (...values: unknown[]) => void {
  return (...values) => host.print({ text: values.length > 0 ? join(values) : "", isError });
}

const log = printer(false);
const error = printer(true);

export const cartConsole: CartConsole = {
  log,
  info: log,
  debug: log,
  warn: error,
  error,
  assert(condition: unknown, ...values: unknown[]): void {
    if (!condition) error("Assertion failed", ...values);
  },
};
