import { TILE_NUMBER } from "../../../../sdk/protocol/map-types.ts";
import { FileError } from "../../../base/errors.ts";
import { quoted } from "../../../base/text.ts";
import type { Fields } from "../../documents/fields.ts";
import { MAP_LIMITS, type MapLoad } from "../model.ts";
import type { Picture } from "../pictures.ts";
import { NO_NOTES, type TileNotes, type Tileset, Tilesets } from "../tilesets.ts";

function readNotes(load: MapLoad, tileset: Fields): Map<number, TileNotes> {
  const properties = new Map<number, [string, string | boolean][]>();
  function add(tile: unknown, name: string, value: string | boolean): void {
    if (typeof tile !== "number") throw tileset.error("a tagged tile's id is not a number");
    const list = properties.get(tile) ?? [];
    properties.set(tile, list);
    list.push(load.data.weigh([name, value]));
  }
  for (const tag of tileset.children("enumTags")) {
    const name = tag.name("enumValueId");
    for (const tile of tag.list("tileIds")) add(tile, name, true);
  }
  for (const custom of tileset.children("customData")) add(custom.get("tileId"), "data", custom.text("data"));
  return new Map([...properties].map(([tile, list]) => [tile, { ...NO_NOTES, properties: Object.fromEntries(list) }]));
}

/** LDtk counts a last column or row that the image only partly fills. */
function tilesAlong(tileset: Fields, counted: string, length: string): number {
  const step = tileset.whole("tileGridSize", undefined, 1) + tileset.whole("spacing", 0);
  const room = tileset.whole(length, 0) - 2 * tileset.whole("padding", 0);
  return tileset.whole(counted, Math.max(0, Math.ceil(room / step)));
}

/** A project's layers and tilesets. Every level numbers tiles alike, but loads only the images that it uses. */
export class Definitions {
  private readonly layers: ReadonlyMap<number, Fields>;
  private readonly listed = new Map<number, { readonly fields: Fields; readonly first: number }>();
  private readonly used = new Map<number, Tileset>();

  constructor(
    private readonly load: MapLoad,
    defs: Fields,
  ) {
    this.layers = new Map(defs.children("layers").map((layer) => [layer.whole("uid"), layer]));
    let first = 1;
    for (const fields of defs.children("tilesets")) {
      this.listed.set(fields.whole("uid"), { fields, first });
      first += Math.max(1, tilesAlong(fields, "__cWid", "pxWid") * tilesAlong(fields, "__cHei", "pxHei"));
      if (first > TILE_NUMBER || this.listed.size > MAP_LIMITS.tilesets) throw defs.error("there are too many tiles");
    }
  }

  /** Those that have been asked for. */
  get tilesets(): Tilesets {
    return new Tilesets([...this.used.values()]);
  }

  layerOf(instance: Fields): Fields {
    const layer = this.layers.get(instance.whole("layerDefUid"));
    if (!layer) throw instance.error("the project does not define this layer. Save it again in LDtk");
    return layer;
  }

  tileset(user: Fields, key: string): Tileset {
    const uid = user.whole(key);
    const listed = this.listed.get(uid);
    if (!listed) throw user.error(`the project has no tileset ${uid}`);
    const tileset = this.used.get(uid) ?? this.read(listed.fields, listed.first);
    this.used.set(uid, tileset);
    return tileset;
  }

  /** The picture of an entity or a value. LDtk's built-in icons are not part of a project, and give none. */
  picture(rect: Fields | undefined): Picture | undefined {
    if (!rect?.has("tilesetUid") || !this.listed.get(rect.whole("tilesetUid"))?.fields.has("relPath")) return undefined;
    const { sheet } = this.tileset(rect, "tilesetUid");
    const whole = sheet && this.load.images.orWarn(sheet);
    // Before LDtk 1.0 the four numbers were a list.
    const [x, y, w, h] = rect.has("srcRect") ? rect.numbers("srcRect", 4) : [..."xywh"].map((key) => rect.number(key));
    return whole && { image: whole.image, x, y, w, h };
  }

  private read(fields: Fields, first: number): Tileset {
    const name = fields.name("identifier");
    const side = fields.whole("tileGridSize");
    const columns = tilesAlong(fields, "__cWid", "pxWid");
    const sheet = fields.has("relPath")
      ? this.load.images.load(fields.file, fields.text("relPath"))
      : new FileError(
          fields.file,
          `the tileset ${quoted(name)} has no image file. LDtk's built-in icons cannot be used`,
        );
    return {
      name,
      first,
      sheet,
      tileWidth: side,
      tileHeight: side,
      margin: fields.whole("padding", 0),
      spacing: fields.whole("spacing", 0),
      columns,
      count: columns * tilesAlong(fields, "__cHei", "pxHei"),
      offsetX: 0,
      offsetY: 0,
      fitsGrid: false,
      keepsAspect: false,
      notes: readNotes(this.load, fields),
    };
  }
}
