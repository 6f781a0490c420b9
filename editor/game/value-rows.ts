import { Excerpt, FunctionMark } from "../../sdk/protocol/values.ts";

export interface ValueRow {
  /** The keys that lead to the value, as one string. */
  readonly id: string;
  readonly depth: number;
  readonly key: string;
  readonly kind: string;
  readonly text: string;
  /** Undefined for a value with nothing inside. */
  readonly isOpen: boolean | undefined;
}

const MAX_CHILDREN = 100;
const PREVIEWED_CHILDREN = 4;
const MAX_TEXT_LENGTH = 200;

function childrenOf(value: unknown): [string, unknown][] {
  if (typeof value !== "object" || value === null || value instanceof FunctionMark) return [];
  if (value instanceof Excerpt) return childrenOf(value.start);
  if (value instanceof Map) return [...value].map(([key, item]) => [brief(key), item]);
  return Object.entries(value instanceof Set ? [...value] : value);
}

function brief(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value.slice(0, MAX_TEXT_LENGTH));
  if (typeof value === "number") return `${Number.isInteger(value) ? value : Number(value.toPrecision(6))}`;
  if (typeof value !== "object" || value === null || value instanceof Date) return String(value);
  if (value instanceof FunctionMark) return "function";
  if (value instanceof Excerpt) return brief(value.start).replace(/\d+\)$/, `${value.length})`);
  if (Object.getPrototypeOf(value) === Object.prototype) return "{…}";
  return `${value.constructor.name}(${childrenOf(value).length})`;
}

function preview(value: unknown, children: readonly [string, unknown][]): string {
  if (brief(value) !== "{…}") return brief(value);
  const parts = children.slice(0, PREVIEWED_CHILDREN).map(([key, item]) => `${key}: ${brief(item)}`);
  return `{ ${[...parts, ...(children.length > PREVIEWED_CHILDREN ? ["…"] : [])].join(", ")} }`;
}

/** The visible rows of a tree of values. Cycles do no harm, as only what is open is followed. */
export function valueRows(
  parent: unknown,
  isOpen: (id: string, depth: number) => boolean,
  at = "",
  depth = 0,
): ValueRow[] {
  const entries = childrenOf(parent);
  const rows = entries.slice(0, MAX_CHILDREN).flatMap(([key, value]): ValueRow[] => {
    const [id, children] = [at + JSON.stringify(key), childrenOf(value)];
    const open = children.length > 0 ? isOpen(id, depth) : undefined;
    const text = open ? brief(value).replace("{…}", "") : preview(value, children);
    const row = { id, depth, key, kind: typeof value, text, isOpen: open };
    return open ? [row, ...valueRows(value, isOpen, id, depth + 1)] : [row];
  });
  const hidden = (parent instanceof Excerpt ? parent.length : entries.length) - Math.min(entries.length, MAX_CHILDREN);
  if (hidden <= 0) return rows;
  const text = `${hidden} more`;
  return [...rows, { id: `${at}…`, depth, key: "…", kind: "object", text, isOpen: undefined }];
}
