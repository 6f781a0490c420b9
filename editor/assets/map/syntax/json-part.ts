import { ConsoleError, FileError } from "../../../../runner/base/errors.ts";
import { insertEntry, type JsonBranch, type JsonNode, parseJsonValue, removeEntry, writeJson } from "./json-tree.ts";
import { type ListName, MIXED_SYNTAX, type Part, setAll, type Value, type Values } from "./part.ts";

/** What Tiled always writes in JSON, and takes for 0 or false if it is missing. */
const DEFAULTS: Partial<Record<ListName, Values>> = {
  layers: { opacity: 1, visible: true, x: 0, y: 0 },
  objects: { height: 0, name: "", rotation: 0, type: "", visible: true, width: 0 },
  properties: { type: "string" },
};
/** The lists that a new part has even while they are empty. */
const LISTS_OF = new Map<unknown, ListName>([
  ["objectgroup", "objects"],
  ["group", "layers"],
]);
const LEFT_OUT_IF_EMPTY: readonly ListName[] = ["properties", "tiles", "animation", "wangsets"];

const parts = new WeakMap<JsonBranch, JsonPart>();

function newBranch(isList: boolean, indent: string | undefined): JsonBranch {
  return { isList, entries: [], end: "", indent };
}

export class JsonPart implements Part {
  private constructor(
    private readonly node: JsonBranch,
    private readonly file: string,
  ) {}

  /** A node always has the same part. */
  static of(node: JsonBranch, file: string): JsonPart {
    const part = parts.get(node) ?? new JsonPart(node, file);
    parts.set(node, part);
    return part;
  }

  get(key: string): unknown {
    const value = this.find(key);
    if (key === "encoding" && (value === undefined || this.hasArrayOfCells)) return "csv";
    return value === undefined ? undefined : parseJsonValue(writeJson(value, []).join(""), this.file);
  }

  set(key: string, value: Value | undefined): void {
    if (value === undefined) removeEntry(this.node, this.indexOf(key));
    else if (JSON.stringify(this.get(key)) !== JSON.stringify(value)) this.put(key, () => JSON.stringify(value));
  }

  child(name: string): Part | undefined {
    const value = this.find(name);
    return typeof value === "object" ? JsonPart.of(value, this.file) : undefined;
  }

  list(name: ListName): Part[] {
    const list = this.find(name);
    if (typeof list !== "object" || !list.isList) return [];
    return list.entries.flatMap(({ value }) => (typeof value === "object" ? JsonPart.of(value, this.file) : []));
  }

  add(name: ListName, values: Values, index?: number): Part {
    const list = this.need(name);
    const node = insertEntry(list, index ?? list.entries.length, "", (indent) => newBranch(false, indent));
    const part = JsonPart.of(node, this.file);
    const given = Object.entries(values).filter(([, value]) => value !== undefined);
    setAll(part, { ...DEFAULTS[name], ...Object.fromEntries(given) });
    const inner = name === "layers" && LISTS_OF.get(values.type);
    if (inner) part.need(inner);
    return part;
  }

  insert(name: ListName, part: Part, index?: number): void {
    if (!(part instanceof JsonPart)) throw new ConsoleError(MIXED_SYNTAX);
    const list = this.need(name);
    insertEntry(list, index ?? list.entries.length, "", () => part.node);
  }

  remove(name: ListName, part: Part): void {
    const list = this.need(name);
    const index = list.entries.findIndex(({ value }) => part instanceof JsonPart && value === part.node);
    removeEntry(list, index);
    if (list.entries.length === 0 && LEFT_OUT_IF_EMPTY.includes(name)) this.set(name, undefined);
  }

  copy(): Part {
    return JsonPart.of(structuredClone(this.node), this.file);
  }

  readCells(): string | undefined {
    const data = this.find("data");
    if (data === undefined || data === "null") return undefined;
    if (typeof data === "string" && this.hasArrayOfCells && !/[.eE]/.test(data)) return data.slice(1, -1);
    return String(this.get("data"));
  }

  writeCells(text: string | undefined, encoding: string): void {
    if (text !== undefined) this.put("data", () => (encoding === "csv" ? `[${text}]` : JSON.stringify(text)));
    else {
      this.set("data", undefined);
      this.need("chunks");
    }
  }

  private get hasArrayOfCells(): boolean {
    const data = this.find("data");
    return typeof data === "string" && data[0] === "[";
  }

  /** Of two equal keys, the last counts. */
  private indexOf(key: string): number {
    return this.node.entries.findLastIndex((entry) => entry.key === key);
  }

  private find(key: string): JsonNode | undefined {
    return this.node.entries[this.indexOf(key)]?.value;
  }

  /** Tiled sorts its keys, so a new one goes where it would put it. */
  private put<Node extends JsonNode>(key: string, make: (indent: string | undefined) => Node): Node {
    const { entries, indent } = this.node;
    const entry = entries[this.indexOf(key)];
    if (entry) {
      const value = make(indent);
      entry.value = value;
      return value;
    }
    return insertEntry(this.node, entries.findLastIndex((other) => other.key < key) + 1, key, make);
  }

  private need(name: ListName): JsonBranch {
    const list = this.find(name);
    if (typeof list !== "object") return this.put(name, (indent) => newBranch(true, indent));
    if (list.isList) return list;
    throw new FileError(this.file, `its ${name} are in the form of Tiled 1.1. Save it in a newer Tiled to change them`);
  }
}
