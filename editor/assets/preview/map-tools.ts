import { FileError } from "../../../runner/base/errors.ts";
import { Fields } from "../../../runner/formats/documents/fields.ts";
import { blankImage, type RgbaImage } from "../../../runner/formats/image/rgba-image.ts";
import { MapLoad } from "../../../runner/formats/map/model.ts";
import type { Picture } from "../../../runner/formats/map/pictures.ts";
import { type MapFile, readMap } from "../../../runner/formats/map/read.ts";
import { readTileset } from "../../../runner/formats/map/tiled/tileset.ts";
import { el } from "../../../runner/web/dom.ts";
import { baseName } from "../../project/file-names.ts";
import { countOf } from "../../ui/format.ts";
import { clamp } from "../geometry.ts";
import { canvasOf, contextOf } from "../image/canvas.ts";
import { mapCode } from "../load-code.ts";
import { Scene } from "../map/view/scene.ts";
import type { Tool, ToolHost } from "../tool.ts";
import { Preview, projectFiles } from "./preview.ts";

/** Of a larger level, the preview shows the top left. */
const MAX_PREVIEW_SIDE = 4096;
const NAMES_SHOWN = 8;
const ROW_LENGTH = 1024;
const GAP = 4;

/** The visible layers on the level's colour, without parallax. */
function pictureOfMap({ map, images }: MapFile): RgbaImage {
  const [width, height] = [map.data.width, map.data.height].map((side) => clamp(Math.ceil(side), 1, MAX_PREVIEW_SIDE));
  const picture = blankImage(width, height);
  new Scene(map, images).draw(picture, { x: 0, y: 0 }, 1, 0);
  return picture;
}

/** The preview of each level of an LDtk project. */
export class LdtkTool implements Tool {
  private readonly preview = new Preview("Level", () => this.show());
  readonly element = this.preview.element;

  constructor(private readonly host: ToolHost) {}

  show(): void {
    const { host, preview } = this;
    const warnings: string[] = [];
    const files = projectFiles(
      host,
      (text) => warnings.push(text),
      () => this.show(),
    );
    const file = readMap(host.name, files, preview.chosen || undefined);
    const { level, levels, columns, rows, width, height, orientation } = file.map.data;
    const isUnique = levels.filter(({ name }) => name === level?.name).length === 1;
    preview.offer(levels.map(({ name, world }) => (world ? `${world}/${name}` : name)));
    preview.stage.show(pictureOfMap(file));
    if (Math.max(width, height) > MAX_PREVIEW_SIDE) warnings.push("This shows only the top left of the map");
    const names = file.map.layers.map(({ data }) => data.name);
    preview.say(
      `Layers: ${names.slice(0, NAMES_SHOWN).join(", ")}${names.length > NAMES_SHOWN ? ", ..." : ""}`,
      warnings,
    );
    const kind = level ? `LDtk project of ${countOf(levels.length, "level")}` : `Tiled map, ${orientation}`;
    const code = mapCode(host.location, level ? (isUnique ? level.name : level.id) : undefined);
    host.describe(`${kind} · ${columns} × ${rows} cells`, ...code);
  }

  dispose(): void {
    this.preview.stage.dispose();
  }
}

function inRows(pictures: readonly Picture[], images: readonly RgbaImage[]): RgbaImage {
  let [x, y, width, height] = [0, 0, 1, 1];
  const places = pictures.map((picture) => {
    if (x > 0 && x + picture.w > ROW_LENGTH) [x, y] = [0, height + GAP];
    [width, height] = [Math.max(width, x + picture.w), Math.max(height, y + picture.h)];
    x += picture.w + GAP;
    return { picture, left: x - picture.w - GAP, top: y };
  });
  const canvas = el("canvas", { width, height: Math.min(height, MAX_PREVIEW_SIDE) });
  const sources = images.map(canvasOf);
  for (const { picture: p, left, top } of places)
    contextOf(canvas).drawImage(sources[p.image], p.x, p.y, p.w, p.h, left, top, p.w, p.h);
  const { data } = contextOf(canvas).getImageData(0, 0, canvas.width, canvas.height);
  return { width: canvas.width, height: canvas.height, data: new Uint8Array(data.buffer) };
}

/** The preview of a Tiled tileset. */
export class TilesetTool implements Tool {
  private readonly preview = new Preview("Tileset", () => {});
  readonly element = this.preview.element;

  constructor(private readonly host: ToolHost) {}

  show(): void {
    const { host, preview } = this;
    const warnings: string[] = [];
    const load = new MapLoad(
      host.name,
      projectFiles(
        host,
        (text) => warnings.push(text),
        () => this.show(),
      ),
    );
    const { tileset } = readTileset(load, new Fields({ source: baseName(host.name) }, host.name), 1);
    const { sheet, notes, count, name } = tileset;
    if (sheet instanceof FileError) throw sheet;
    const own = [...notes.values()].flatMap(({ picture }) => (picture && load.images.orWarn(picture)) ?? []);
    preview.offer([]);
    preview.stage.show(sheet ? load.images.all[sheet.image] : inRows(own, load.images.all));
    preview.say("Open a map that uses it to change its tiles.", warnings);
    const code = { label: "Use", lines: [`const tile = map.tileNumber(${JSON.stringify(name)}, 0);`], imports: [] };
    host.describe(`Tiled tileset of ${countOf(sheet ? count : own.length, "tile")}`, code);
  }

  dispose(): void {
    this.preview.stage.dispose();
  }
}
