import { ConsoleError } from "../../../../runner/base/errors.ts";
import { parseXml } from "../../../../runner/formats/documents/xml.ts";
import { type ListName, MIXED_SYNTAX, type Part, setAll, type Value, type Values } from "./part.ts";
import { childrenOf, insertNode, newNode, removeNode, writeXml, type XmlNode } from "./xml-tree.ts";

const LAYERS = ["layer", "objectgroup", "imagelayer", "group"];

/** Each list's elements, and the element that holds them if their owner does not. */
const LISTS: Record<ListName, { names: readonly string[]; wrapper?: string }> = {
  layers: { names: LAYERS },
  chunks: { names: ["chunk"], wrapper: "data" },
  objects: { names: ["object"] },
  properties: { names: ["property"], wrapper: "properties" },
  tilesets: { names: ["tileset"] },
  tiles: { names: ["tile"] },
  animation: { names: ["frame"], wrapper: "animation" },
  terrains: { names: ["terrain"], wrapper: "terraintypes" },
  wangsets: { names: ["wangset"], wrapper: "wangsets" },
  colors: { names: ["wangcolor"] },
  wangtiles: { names: ["wangtile"] },
};

/** The order in which Tiled writes an element's children. Any others come last. */
const ORDER = [
  ...["editorsettings", "tileoffset", "grid", "transformations", "properties", "image", "tileset", "terraintypes"],
  ...["tile", "wangsets", "wangcolor", "wangtile"],
];

/** The keys that are attributes of a child element. */
const IN_CHILD = new Map([
  ["encoding", ["data", "encoding"]],
  ["compression", ["data", "compression"]],
  ["image", ["image", "source"]],
  ["imagewidth", ["image", "width"]],
  ["imageheight", ["image", "height"]],
  ["polygon", ["polygon", "points"]],
  ["polyline", ["polyline", "points"]],
]);

/** Tiled leaves these out. */
const DEFAULTS = new Map(
  Object.entries({ visible: "1", locked: "0", opacity: "1", rotation: "0", offsetx: "0", offsety: "0", type: "" }),
);
const ESCAPES = new Map(Object.entries({ "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;", "'": "&apos;" }));

/** XML cannot hold other control characters than these three. */
function escaped(text: string): string {
  const reference = (character: string): string =>
    "\t\n\r".includes(character) ? `&#${character.charCodeAt(0)};` : "";
  return text.replace(/[&<>"'\p{Cc}]/gu, (character) => ESCAPES.get(character) ?? reference(character));
}

function unescaped(text: string): string {
  return text.includes("&") || text.includes("<") ? parseXml(`<a>${text}</a>`, "the map").text : text;
}

function rawContent({ content }: XmlNode): string {
  return content.filter((piece) => typeof piece === "string").join("");
}

function attributeOf(node: XmlNode | undefined, name: string): string | undefined {
  const found = node?.attributes.find((attribute) => attribute.name === name);
  return found && unescaped(found.value.replaceAll("<", "&lt;"));
}

function setAttribute(node: XmlNode, name: string, text: string | undefined): void {
  if (text === attributeOf(node, name)) return;
  const found = node.attributes.find((attribute) => attribute.name === name);
  if (text === undefined) node.attributes = node.attributes.filter((attribute) => attribute !== found);
  else if (found) found.value = escaped(text);
  else node.attributes.push({ name, start: ` ${name}="`, value: escaped(text) });
}

function spelled(value: Value, key: string): string {
  if (typeof value === "boolean") return key === "value" ? `${value}` : `${Number(value)}`;
  if (typeof value !== "object") return `${value}`;
  const items = value.map((item) => (typeof item === "number" ? `${item}` : `${item.x},${item.y}`));
  return items.join(typeof value[0] === "number" ? "," : " ");
}

function placeChild(parent: XmlNode, node: XmlNode): void {
  const rankOf = ({ name }: XmlNode): number => (ORDER.includes(name) ? ORDER.indexOf(name) : ORDER.length);
  const later = parent.content.find(
    (child): child is XmlNode => typeof child !== "string" && rankOf(child) > rankOf(node),
  );
  insertNode(parent, node, later);
}

const parts = new WeakMap<XmlNode, XmlPart>();

export class XmlPart implements Part {
  private constructor(private readonly node: XmlNode) {}

  /** A node always has the same part. */
  static of(node: XmlNode): XmlPart {
    const part = parts.get(node) ?? new XmlPart(node);
    parts.set(node, part);
    return part;
  }

  get(key: string): unknown {
    const { node } = this;
    if (key === "type" && LAYERS.includes(node.name)) return node.name === "layer" ? "tilelayer" : node.name;
    if (key === "text") return unescaped(rawContent(node));
    if (key === "value") return attributeOf(node, key) ?? unescaped(rawContent(node));
    const [child, name] = IN_CHILD.get(key) ?? ["", key];
    const text = attributeOf(child ? this.find(child) : node, name);
    if (key === "encoding") return text ?? "xml";
    if (key === "wangid" || key === "terrain") return text?.split(",").map((item) => (item ? Number(item) : -1));
    if (name !== "points") return text;
    const pairs = text?.match(/\S+/g)?.map((pair) => pair.split(",").map(Number));
    return pairs?.map(([x, y]) => ({ x, y }));
  }

  set(key: string, value: Value | undefined): void {
    const { node } = this;
    const text = value === undefined ? undefined : spelled(value, key);
    const [child, name] = IN_CHILD.get(key) ?? [];
    if (key === "text") node.content = [(text ?? "").split("\n").map(escaped).join("\n")];
    else if (key === "ellipse" || key === "point") this.need(key);
    else if (child && name) {
      const holder = text === undefined ? this.find(child) : this.need(child);
      if (holder) setAttribute(holder, name, key === "encoding" && text === "xml" ? undefined : text);
    } else {
      // Text of several lines was the element's content.
      if (key === "value") [node.content, node.closing] = [[], undefined];
      const isDefault = DEFAULTS.get(key) === text && attributeOf(node, "template") === undefined;
      setAttribute(node, key, isDefault ? undefined : text);
    }
  }

  child(name: string): Part | undefined {
    const found = this.find(name);
    return found && XmlPart.of(found);
  }

  list(name: ListName): Part[] {
    const { names, wrapper } = LISTS[name];
    return childrenOf(wrapper ? this.find(wrapper) : this.node, names).map(XmlPart.of);
  }

  add(name: ListName, values: Values, index?: number): Part {
    const { type, ...others } = values;
    const element = name !== "layers" ? LISTS[name].names[0] : type === "tilelayer" ? "layer" : `${type}`;
    const part = XmlPart.of(newNode(element));
    this.insert(name, part, index);
    setAll(part, name === "layers" ? others : values);
    return part;
  }

  insert(name: ListName, part: Part, index = Number.POSITIVE_INFINITY): void {
    if (!(part instanceof XmlPart)) throw new ConsoleError(MIXED_SYNTAX);
    const { names, wrapper } = LISTS[name];
    const parent = wrapper ? this.need(wrapper) : this.node;
    const before = Number.isFinite(index) ? childrenOf(parent, names).at(index) : undefined;
    if (before) insertNode(parent, part.node, before);
    else placeChild(parent, part.node);
  }

  remove(name: ListName, part: Part): void {
    const { wrapper } = LISTS[name];
    const parent = wrapper ? this.find(wrapper) : this.node;
    if (!parent || !(part instanceof XmlPart)) return;
    removeNode(parent, part.node);
    if (wrapper && wrapper !== "data" && parent.content.length === 0) removeNode(this.node, parent);
  }

  copy(): Part {
    return XmlPart.of(structuredClone(this.node));
  }

  readCells(): string | undefined {
    const holder = this.node.name === "chunk" ? this.node : this.find("data");
    if (!holder || holder.content.length < 2) return holder && rawContent(holder);
    // Comments or CDATA lie among the cells.
    return parseXml(writeXml(holder, []).join(""), "the map").text;
  }

  writeCells(text: string | undefined): void {
    const holder = this.node.name === "chunk" ? this.node : this.need("data");
    holder.content = text === undefined ? [] : [text];
  }

  private find(name: string): XmlNode | undefined {
    return childrenOf(this.node, [name]).at(0);
  }

  private need(name: string): XmlNode {
    const found = this.find(name);
    if (found) return found;
    const node = newNode(name);
    placeChild(this.node, node);
    return node;
  }
}
