import { connect } from "../bridge/host.ts";
import { shared } from "../bridge/link.ts";
import { TRACE_CALLS } from "../protocol/language.ts";
import { Numbers } from "../protocol/shared-memory.ts";
import { LOG_CALLS } from "../protocol/tables/core-calls.ts";
import { tableLines } from "./console-table.ts";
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
  /** Writes the values to standard error, and then the calls that led here. */
  trace(...values: unknown[]): void;
  /** Writes one value, with quotes if it is a string. */
  dir(value?: unknown, options?: object): void;
  /** The same as `log`. */
  dirxml(...values: unknown[]): void;
  /** Writes an array, an object or a map as a table, with a column for each field or for those listed. */
  table(data?: unknown, columns?: readonly string[]): void;
  /** Writes the values, and indents what follows until `groupEnd`. */
  group(...values: unknown[]): void;
  /** The same as `group`. */
  groupCollapsed(...values: unknown[]): void;
  /** Ends the innermost group. */
  groupEnd(): void;
  /** Writes how often it has been called with this label. */
  count(label?: string): void;
  /** Sets that count back to 0. */
  countReset(label?: string): void;
  /** Starts a stopwatch on the console's clock, which stands still within a frame. */
  time(label?: string): void;
  /** Writes what that stopwatch shows, and the values. */
  timeLog(label?: string, ...values: unknown[]): void;
  /** Writes what that stopwatch shows, and removes it. */
  timeEnd(label?: string): void;
  /** Ends all groups. What has been written stays. */
  clear(): void;
  /** Does nothing, as in a browser whose profiler is closed. */
  timeStamp(label?: string): void;
  /** Does nothing, like `timeStamp`. */
  profile(label?: string): void;
  /** Does nothing, like `timeStamp`. */
  profileEnd(label?: string): void;
}

type Printing = Pick<CartConsole, "log" | "info" | "debug" | "warn" | "error" | "assert">;

const host = connect({ ...LOG_CALLS, ...TRACE_CALLS });
const INDENT = "  ";
const counts = new Map<string, number>();
const startTimes = new Map<string, number>();
let indent = "";

function show(value: unknown): string {
  return typeof value === "string" ? value : inspect(value);
}

function join([first, ...rest]: unknown[]): string {
  const fill = (mark: string): string => {
    if (mark === "%%") return "%";
    if (rest.length === 0) return mark;
    const value = rest.shift();
    // A log has no styles.
    return mark === "%c" ? "" : show(value);
  };
  const head = typeof first === "string" && rest.length > 0 ? first.replace(/%[sdifoOc%]/g, fill) : show(first);
  return [head, ...rest.map(show)].join(" ");
}

function indented(text: string): string {
  return indent ? indent + text.replaceAll("\n", `\n${indent}`) : text;
}

function printer(isError: boolean): (...values: unknown[]) => void {
  return (...values) => host.print({ text: values.length > 0 ? indented(join(values)) : "", isError });
}

const log = printer(false);
const error = printer(true);

export const printingConsole: Printing = {
  log,
  info: log,
  debug: log,
  warn: error,
  error,
  assert(condition: unknown, ...values: unknown[]): void {
    if (!condition) error("Assertion failed", ...values);
  },
};

function group(...values: unknown[]): void {
  if (values.length > 0) log(...values);
  indent += INDENT;
}

function timeLog(label: unknown = "default", ...values: unknown[]): void {
  const start = startTimes.get(String(label));
  if (start === undefined) error(`console.time("${String(label)}") has not been called`);
  else log("%s: %s ms", String(label), Number((shared.numbers[Numbers.timeMs] - start).toFixed(3)), ...values);
}

export const consoleTools: Omit<CartConsole, keyof Printing> = {
  trace(...values) {
    const text = indented(values.length > 0 ? `Trace: ${join(values)}` : "Trace");
    host.printTrace({ text, stack: String(new Error().stack) });
  },
  dir: (value) => log(inspect(value)),
  dirxml: log,
  table: (data, columns) =>
    log(typeof data === "object" && data !== null ? tableLines(data, columns).join("\n") : data),
  group,
  groupCollapsed: group,
  groupEnd() {
    indent = indent.slice(INDENT.length);
  },
  count(label = "default") {
    const count = (counts.get(String(label)) ?? 0) + 1;
    counts.set(String(label), count);
    log(`${String(label)}: ${count}`);
  },
  countReset: (label = "default") => void counts.delete(String(label)),
  time(label = "default") {
    if (startTimes.has(String(label))) error(`console.time("${String(label)}") is already running`);
    else startTimes.set(String(label), shared.numbers[Numbers.timeMs]);
  },
  timeLog,
  timeEnd(label = "default") {
    timeLog(label);
    startTimes.delete(String(label));
  },
  clear() {
    indent = "";
  },
  timeStamp() {},
  profile() {},
  profileEnd() {},
};
