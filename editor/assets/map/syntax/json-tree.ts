// JSON with all its spelling kept. It checks only the nesting, and leaves the values to whoever reads them.

import { FileError } from "../../../../runner/base/errors.ts";
import { indentOf } from "./part.ts";

export interface JsonEntry {
  /** The space before it, and that between it and its comma. */
  lead: string;
  readonly trail: string;
  /** Both are empty in a list. The label is the key as it was written, with its colon. */
  readonly key: string;
  readonly label: string;
  value: JsonNode;
}

export interface JsonBranch {
  readonly isList: boolean;
  readonly entries: JsonEntry[];
  /** The space before its closing bracket. */
  end: string;
  /** Of the line that it starts on. Undefined in a file of one line. */
  readonly indent: string | undefined;
}

/** Any other value is kept as its text, and so is a layer's array of cells. */
export type JsonNode = JsonBranch | string;

const MAX_DEPTH = 200;
const SPACE = /\s*/y;
const COLON = /\s*:\s*/y;
const WORD = /[\w.+-]+/y;
const NUMBERS_FOLLOW = /\[\s*\d/y;

export function parseJsonTree(text: string, file: string): { before: string; root: JsonBranch; after: string } {
  let at = 0;
  const invalid = (): FileError => new FileError(file, "it is not valid JSON");

  function take(pattern: RegExp): string {
    pattern.lastIndex = at;
    const found = pattern.exec(text)?.[0];
    if (found === undefined) throw invalid();
    at += found.length;
    return found;
  }

  function takeThrough(end: number): string {
    if (end < 0) throw invalid();
    const start = at;
    at = end + 1;
    return text.slice(start, at);
  }

  function takeString(): string {
    if (text[at] !== '"') throw invalid();
    let end = at;
    for (let slashes = 1; slashes % 2 === 1 && end >= 0; ) {
      end = text.indexOf('"', end + 1);
      for (slashes = 0; text[end - 1 - slashes] === "\\"; ) slashes++;
    }
    return takeThrough(end);
  }

  function takeValue(holdsCells: boolean, indent: string | undefined, depth: number, key: string): JsonNode {
    NUMBERS_FOLLOW.lastIndex = at;
    if (holdsCells && NUMBERS_FOLLOW.test(text)) return takeThrough(text.indexOf("]", at));
    if (text[at] === "{" || text[at] === "[") return takeBranch(indent, depth + 1, key);
    return text[at] === '"' ? takeString() : take(WORD);
  }

  /** `name` is its key, or that of the list that it is in. */
  function takeBranch(indent: string | undefined, depth: number, name: string): JsonBranch {
    if (depth > MAX_DEPTH) throw new FileError(file, `its values nest more than ${MAX_DEPTH} deep`);
    const isList = text[at++] === "[";
    const entries: JsonEntry[] = [];
    let space = take(SPACE);
    for (let goesOn = text[at] !== (isList ? "]" : "}"); goesOn; ) {
      const quoted = isList ? "" : takeString();
      const key = quoted.includes("\\") ? String(parseJsonValue(quoted, file)) : quoted.slice(1, -1);
      const [lead, label] = [space, isList ? "" : quoted + take(COLON)];
      const holdsCells = key === "data" && (name === "layers" || name === "chunks");
      const value = takeValue(holdsCells, indentOf(lead) ?? indent, depth, isList ? name : key);
      space = take(SPACE);
      goesOn = text[at] === ",";
      entries.push({ lead, key, label, value, trail: goesOn ? space : "" });
      if (!goesOn) break;
      at++;
      space = take(SPACE);
    }
    if (text[at++] !== (isList ? "]" : "}")) throw invalid();
    return { isList, entries, end: space, indent };
  }

  const before = take(SPACE);
  if (text[at] !== "{") throw invalid();
  const root = takeBranch(text.trim().includes("\n") ? "" : undefined, 0, "");
  return { before, root, after: text.slice(at) };
}

export function parseJsonValue(text: string, file: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    throw new FileError(file, "it is not valid JSON");
  }
}

/** Adds a node's text to `pieces`. Without `withCells`, layers have no data. */
export function writeJson(node: JsonNode, pieces: string[], withCells = true, name = ""): string[] {
  if (typeof node === "string") {
    pieces.push(node);
    return pieces;
  }
  pieces.push(node.isList ? "[" : "{");
  for (const [index, { lead, key, label, value, trail }] of node.entries.entries()) {
    const isLeftOut = !withCells && name === "layers" && (key === "data" || key === "chunks");
    pieces.push((index > 0 ? "," : "") + lead + label);
    writeJson(isLeftOut ? "null" : value, pieces, withCells, node.isList ? name : key);
    pieces.push(trail);
  }
  pieces.push(node.end + (node.isList ? "]" : "}"));
  return pieces;
}

/** Adds an entry that is laid out as its neighbours are. `make` is given the indent of its line. */
export function insertEntry<Node extends JsonNode>(
  branch: JsonBranch,
  index: number,
  key: string,
  make: (indent: string | undefined) => Node,
): Node {
  const { entries, indent } = branch;
  const last = entries.at(-1);
  if (!last && indent !== undefined) branch.end = `\n${indent}`;
  const lead = last?.lead ?? (indent === undefined ? "" : `\n${indent} `);
  const colon = last?.label.slice(last.label.lastIndexOf('"') + 1) ?? (indent === undefined ? ":" : ": ");
  const value = make(indentOf(lead) ?? indent);
  const entry = { lead, key, label: branch.isList ? "" : JSON.stringify(key) + colon, value, trail: "" };
  if (index === 0 && last) [entry.lead, entries[0].lead] = [entries[0].lead, lead];
  entries.splice(index, 0, entry);
  return value;
}

export function removeEntry(branch: JsonBranch, index: number): void {
  if (index < 0) return;
  const [{ lead }] = branch.entries.splice(index, 1);
  if (branch.entries.length === 0) branch.end = "";
  else if (index === 0) branch.entries[0].lead = lead;
}
