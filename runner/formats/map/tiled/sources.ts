import { type smMapProperties, TILE_NUMBER } from "../../../../sdk/protocol/map-types.ts";
import { FileError } from "../../../base/errors.ts";
import type { Fields } from "../../documents/fields.ts";
import { resolveLink } from "../../documents/linked-files.ts";
import { MAP_LIMITS, type MapLoad } from "../model.ts";
import { type Tileset, Tilesets } from "../tilesets.ts";
import { readProperties } from "./properties.ts";
import { firstTileOf, readTileset } from "./tileset.ts";
import { readDocument } from "./tmx.ts";

export interface Template {
  readonly object: Fields;
  readonly properties: smMapProperties;
  /** In the map's numbers. */
  readonly tile: number;
}

/** The fields that an object can take from its template. */
const INHERITED = new Set(
  "name type class width height rotation visible opacity ellipse capsule point polygon polyline text".split(" "),
);

export function tileOf(object: Fields): number {
  return object.whole("gid", 0, 0, 0xffffffff);
}

/** The tilesets and templates of one map. */
export class Sources {
  tilesets: Tilesets;
  private readonly byPath = new Map<string | undefined, Tileset>();
  private readonly templates = new Map<string, Template>();

  constructor(
    private readonly load: MapLoad,
    map: Fields,
  ) {
    const references = map.children("tilesets");
    if (references.length > MAP_LIMITS.tilesets) throw map.error(`it has more than ${MAP_LIMITS.tilesets} tilesets`);
    this.tilesets = new Tilesets(references.map((reference) => this.read(reference, firstTileOf(reference))));
  }

  templateOf(instance: Fields): Template | undefined {
    if (!instance.has("template")) return undefined;
    const path = resolveLink(instance.file, instance.text("template"));
    const template = this.templates.get(path) ?? this.readTemplate(path, instance.file);
    this.templates.set(path, template);
    return template;
  }

  private read(reference: Fields, first: number): Tileset {
    const { tileset, path } = readTileset(this.load, reference, first);
    this.byPath.set(path, tileset);
    return tileset;
  }

  private readTemplate(path: string, user: string): Template {
    const root = readDocument(this.load.files.read(path, user), path);
    if (!root.has("object")) throw new FileError(path, "this is not a Tiled template");
    const whole = root.child("object");
    const inherited = Object.entries(whole.values).filter(([key]) => INHERITED.has(key));
    const template = { object: root.inner(Object.fromEntries(inherited), "object"), properties: readProperties(whole) };
    const tile = tileOf(whole);
    if (tile === 0) return { ...template, tile };
    const reference = root.child("tileset");
    const index = (tile & TILE_NUMBER) - firstTileOf(reference);
    if (index < 0) throw whole.error("the template's tile is not in its tileset");
    const { first } = this.byPath.get(resolveLink(path, reference.text("source"))) ?? this.append(reference);
    return { ...template, tile: ((tile & ~TILE_NUMBER) | (first + index)) >>> 0 };
  }

  /** Numbers a tileset that only a template uses after all the others. */
  private append(reference: Fields): Tileset {
    const { all } = this.tilesets;
    const last = all.at(-1);
    const size = [...(last?.notes.keys() ?? [])].reduce((most, id) => Math.max(most, id + 1), last?.count || 1);
    const first = last ? last.first + size : 1;
    if (all.length >= MAP_LIMITS.tilesets || first > TILE_NUMBER / 2) throw reference.error("there are too many tiles");
    const tileset = this.read(reference, first);
    this.tilesets = new Tilesets([...all, tileset]);
    return tileset;
  }
}
