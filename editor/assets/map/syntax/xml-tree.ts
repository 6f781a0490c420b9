// XML with all its spelling kept. It takes only text that `parseXml` has accepted.

import { indentOf } from "./part.ts";

export interface XmlAttribute {
  readonly name: string;
  /** From the space before it to its opening quote. */
  readonly start: string;
  /** Still escaped. */
  value: string;
}

export interface XmlNode {
  readonly name: string;
  attributes: XmlAttribute[];
  /** The space before the end of its opening tag. */
  readonly space: string;
  /** Text, comments and the like are kept as they were written. */
  content: (XmlNode | string)[];
  /** Undefined for `<name/>`. */
  closing: string | undefined;
  indent: string;
}

const OTHER_MARKUP = /<!--.*?-->|<!\[CDATA\[.*?\]\]>|<\?.*?\?>|<![^>]*>/sy;
const OPENING = /<([^\s<>/="']+)/y;
const ATTRIBUTE = /(\s*([^\s<>/="']+)\s*=\s*(["']))(.*?)\3/sy;
const TAG_END = /(\s*)(\/?)>/y;
const CLOSING = /<\/[^>]*>/y;
const CHUNKS_FOLLOW = /\s*<chunk/y;

export function newNode(name: string, indent = "", space = ""): XmlNode {
  return { name, attributes: [], space, content: [], closing: undefined, indent };
}

/** Gives a node without a name, which holds the root element and all that lies round it. */
export function parseXmlTree(text: string): XmlNode {
  const open = [newNode("")];
  let at = 0;

  function match(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = at;
    const found = pattern.exec(text);
    if (found) at = pattern.lastIndex;
    return found;
  }

  function takeUntil(ending: string, from: number): string {
    const [start, end] = [at, text.indexOf(ending, from)];
    at = end < 0 ? text.length : end;
    return text.slice(start, at);
  }

  function openElement(parent: XmlNode, name: string): void {
    const attributes: XmlAttribute[] = [];
    for (let found = match(ATTRIBUTE); found; found = match(ATTRIBUTE)) {
      attributes.push({ start: found[1], name: found[2], value: found[4] });
    }
    const [, space, slash] = match(TAG_END) ?? [];
    const before = parent.content.at(-1);
    const indent = (typeof before === "string" ? indentOf(before) : undefined) ?? parent.indent;
    const node = { ...newNode(name, indent, space), attributes };
    parent.content.push(node);
    if (slash) return;
    open.push(node);
    // A layer may be millions of <tile> elements, so they stay text.
    CHUNKS_FOLLOW.lastIndex = at;
    if (name === "chunk" || (name === "data" && !CHUNKS_FOLLOW.test(text) && !hasEncoding(node))) {
      node.content.push(takeUntil(`</${name}`, at));
    }
  }

  while (at < text.length) {
    const inside = open[open.length - 1];
    const closing = match(CLOSING);
    const other = closing ? null : match(OTHER_MARKUP);
    const opening = closing || other ? null : match(OPENING);
    if (closing) {
      inside.closing = closing[0];
      open.pop();
    } else if (opening) openElement(inside, opening[1]);
    else inside.content.push(other?.[0] ?? takeUntil("<", at + 1));
  }
  return open[0];
}

function hasEncoding({ attributes }: XmlNode): boolean {
  return attributes.some(({ name, value }) => name === "encoding" && value !== "");
}

/** Adds a node's text to `pieces`. Without `withCells`, layers have no data. */
export function writeXml(node: XmlNode, pieces: string[], withCells = true): string[] {
  const { name, attributes, space, content } = node;
  const closing = node.closing ?? (name && content.length > 0 ? `</${name}>` : undefined);
  if (name) {
    const listed = attributes.map(({ start, value }) => start + value + start[start.length - 1]).join("");
    pieces.push(`<${name}${listed}${space}${closing ? ">" : "/>"}`);
  }
  for (const child of content) {
    if (typeof child === "string") pieces.push(child);
    else if (withCells || name !== "layer" || child.name !== "data") writeXml(child, pieces, withCells);
  }
  if (closing) pieces.push(closing);
  return pieces;
}

export function childrenOf(parent: XmlNode | undefined, names: readonly string[]): XmlNode[] {
  return (parent?.content ?? []).filter(
    (child): child is XmlNode => typeof child !== "string" && names.includes(child.name),
  );
}

function isSpace(piece: XmlNode | string | undefined): piece is string {
  return typeof piece === "string" && piece.trim() === "";
}

/** Puts an element on a line of its own, before another or else at the end. */
export function insertNode(parent: XmlNode, node: XmlNode, before?: XmlNode): void {
  const { content } = parent;
  const sibling = before ?? content.findLast((child) => typeof child !== "string");
  reindent(node, sibling && sibling.indent !== parent.indent ? sibling.indent : `${parent.indent} `);
  if (before) content.splice(content.indexOf(before), 0, node, `\n${before.indent}`);
  else {
    if (!isSpace(content.at(-1))) content.push(`\n${parent.indent}`);
    content.splice(-1, 0, `\n${node.indent}`, node);
  }
}

function reindent(node: XmlNode, indent: string): void {
  const old = node.indent;
  node.indent = indent;
  if (old === indent || node.content.every((child) => typeof child === "string")) return;
  node.content = node.content.map((child) => {
    if (typeof child === "string") return isSpace(child) ? child.replace(`\n${old}`, `\n${indent}`) : child;
    reindent(child, indent + child.indent.slice(old.length));
    return child;
  });
}

/** Takes an element out, with the space before it. */
export function removeNode(parent: XmlNode, node: XmlNode): void {
  const at = parent.content.indexOf(node);
  if (at < 0) return;
  if (isSpace(parent.content[at - 1])) parent.content.splice(at - 1, 2);
  else parent.content.splice(at, 1);
  if (parent.content.every(isSpace)) [parent.content, parent.closing] = [[], undefined];
}
