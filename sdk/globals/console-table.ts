import { inspect } from "./inspect.ts";

const MAX_ROWS = 1000;
const VALUES = "(value)";

function entriesOf(data: object): [unknown, unknown][] {
  if (data instanceof Map) return [...data];
  return Object.entries(data instanceof Set ? [...data] : data);
}

/** The lines of a table with a row for each entry of `data`, and a column for each field of those. */
export function tableLines(data: object, wanted?: readonly string[]): string[] {
  const entries = entriesOf(data);
  const rows = entries.slice(0, MAX_ROWS).map(([key, row]) => ({
    key: typeof key === "string" ? key : inspect(key),
    cells: new Map(typeof row === "object" && row !== null ? Object.entries(row) : [[VALUES, row]]),
  }));
  const columns = wanted?.map(String) ?? [...new Set(rows.flatMap(({ cells }) => [...cells.keys()]))];
  const grid = [
    ["(index)", ...columns],
    ...rows.map(({ key, cells }) => [key, ...columns.map((name) => (cells.has(name) ? inspect(cells.get(name)) : ""))]),
  ];
  const widths = grid[0].map((_, column) => grid.reduce((most, row) => Math.max(most, row[column].length), 0));
  const lines = grid.map((row) => row.map((cell, column) => cell.padEnd(widths[column])).join("  "));
  const more = entries.length > rows.length ? [`... and ${entries.length - rows.length} more`] : [];
  return [...lines.map((line) => line.trimEnd()), ...more];
}
