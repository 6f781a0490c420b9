const MAX_DEPTH = 4;
const MAX_ITEMS = 100;

function list<T>(open: string, items: Iterable<T>, show: (item: T) => string, close: string): string {
  const shown: string[] = [];
  for (const item of items) {
    shown.push(shown.length < MAX_ITEMS ? show(item) : "...");
    if (shown.length > MAX_ITEMS) break;
  }
  return shown.length > 0 ? `${open} ${shown.join(", ")} ${close}` : open + close;
}

function showObject(value: object, parents: readonly object[]): string {
  if (value instanceof Error || value instanceof RegExp) return String(value);
  if (value instanceof Date) return value.toJSON() ?? "Invalid Date";
  if (parents.includes(value)) return "[Circular]";
  const type: string = value.constructor?.name ?? "Object";
  if (parents.length >= MAX_DEPTH) return `[${type}]`;
  const show = (item: unknown): string => inspect(item, [...parents, value]);
  if (Array.isArray(value)) return list("[", value, show, "]");
  if (value instanceof Set) return list("Set {", value, show, "}");
  if (value instanceof Map) return list("Map {", value, ([key, item]) => `${show(key)} => ${show(item)}`, "}");
  if (ArrayBuffer.isView(value)) return list(`${type} [`, Array.prototype.values.call(value), show, "]");
  const open = type === "Object" ? "{" : `${type} {`;
  return list(open, Object.entries(value), ([key, item]) => `${key}: ${show(item)}`, "}");
}

/** A value on one line, for people to read. */
export function inspect(value: unknown, parents: readonly object[] = []): string {
  if (typeof value === "string") return JSON.stringify(value);
  if (typeof value === "bigint") return `${value}n`;
  if (typeof value === "function") return `[Function ${value.name || "(anonymous)"}]`;
  return typeof value === "object" && value !== null ? showObject(value, parents) : String(value);
}
