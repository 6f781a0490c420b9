import type { smMapLevel } from "../../../../sdk/protocol/map-types.ts";
import { listNearNames } from "../../../../sdk/protocol/near-names.ts";
import { FileError } from "../../../base/errors.ts";
import { folderOf } from "../../../base/paths.ts";
import { quoted } from "../../../base/text.ts";
import { type Fields, readJson } from "../../documents/fields.ts";
import { resolveLink } from "../../documents/linked-files.ts";
import { layoutOf } from "../layouts.ts";
import {
  type Backdrop,
  type Layer,
  MAP_LIMITS,
  type MapLoad,
  PLAIN_LOOK,
  plainLayerData,
  type TileMap,
  WHITE,
} from "../model.ts";
import { colourOf } from "../values.ts";
import { Definitions } from "./definitions.ts";
import { readFields } from "./entities.ts";
import { readLayer } from "./layers.ts";

/** LDtk's identifiers have no brackets, so no layer of its own can have this name. */
const BACKGROUND = "(background)";

interface Listed {
  readonly fields: Fields;
  readonly level: smMapLevel;
}

function listLevels(load: MapLoad, project: Fields): Listed[] {
  return [project, ...project.children("worlds")].flatMap((world) => {
    const [name, arrangement] = [world.name("identifier", ""), world.get("worldLayout")];
    // Levels in a row or a column have no places of their own.
    let next = 0;
    return world.children("levels").map((fields): Listed => {
      const [width, height] = [fields.whole("pxWid"), fields.whole("pxHei")];
      let [x, y] = [fields.number("worldX", 0), fields.number("worldY", 0)];
      if (arrangement === "LinearHorizontal") [x, y, next] = [next, 0, next + width];
      if (arrangement === "LinearVertical") [x, y, next] = [0, next, next + height];
      const neighbours = fields
        .children("__neighbours")
        .map((other) => ({ id: other.text("levelIid", ""), side: other.text("dir") }));
      const [id, depth] = [fields.text("iid", ""), fields.number("worldDepth", 0)];
      const level = { name: fields.name("identifier"), id, world: name, x, y, depth, width, height, neighbours };
      return { fields, level: load.data.weigh(level) };
    });
  });
}

function chooseLevel(levels: readonly Listed[], wanted: string | number, path: string): Listed {
  const found =
    typeof wanted === "number"
      ? levels[wanted]
      : levels.find(({ level }) => [level.name, level.id, `${level.world}/${level.name}`].includes(wanted));
  if (found) return found;
  if (typeof wanted === "number" || levels.length === 0) {
    throw new FileError(path, `it has ${levels.length} levels, which count from 0, so there is no level ${wanted}`);
  }
  const names = levels.map(({ level }) => level.name);
  throw new FileError(path, `it has no level ${quoted(wanted)}. Did you mean ${listNearNames(wanted, names)}?`);
}

function backgroundImage(load: MapLoad, level: Fields, width: number, height: number): Backdrop[] {
  const place = level.optionalChild("__bgPos");
  const whole =
    place && level.has("bgRelPath") && load.images.orWarn(load.images.load(load.path, level.text("bgRelPath")));
  if (!place || !whole) return [];
  if (level.get("bgPos") === "Repeat") {
    const across = level.number("bgPivotX", 0) * (width - whole.w);
    const down = level.number("bgPivotY", 0) * (height - whole.h);
    const backdrops: Backdrop[] = [];
    for (let top = (down % whole.h) - whole.h; top < height; top += whole.h) {
      for (let left = (across % whole.w) - whole.w; left < width; left += whole.w) {
        load.pieces.spend(1);
        const [x, y] = [Math.max(0, left), Math.max(0, top)];
        const [w, h] = [Math.min(width, left + whole.w) - x, Math.min(height, top + whole.h) - y];
        const picture = { image: whole.image, x: x - left, y: y - top, w, h };
        if (w > 0 && h > 0) backdrops.push({ picture, colour: WHITE, x, y, width: w, height: h });
      }
    }
    return backdrops;
  }
  const [x, y] = place.numbers("topLeftPx", 2);
  const [scaleX, scaleY] = place.numbers("scale", 2);
  const [cropX, cropY] = place.numbers("cropRect", 2);
  // Some exports leave out the size of the crop, which is as much as fits the level.
  const fitting = [Math.min(whole.w - cropX, width / scaleX), Math.min(whole.h - cropY, height / scaleY)];
  const [w, h] = place.list("cropRect").length < 4 ? fitting : place.numbers("cropRect", 4).slice(2);
  const picture = { image: whole.image, x: cropX, y: cropY, w, h };
  return [{ picture, colour: WHITE, x, y, width: w * scaleX, height: h * scaleY }];
}

function contentOf({ files, path }: MapLoad, { fields }: Listed): Fields {
  if (fields.has("layerInstances")) return fields;
  const levelPath = resolveLink(path, fields.text("externalRelPath"));
  const content = readJson(files.read(levelPath, path), levelPath);
  if (!content.has("layerInstances")) throw new FileError(levelPath, "this is not an LDtk level");
  return content;
}

export function readLdtk(load: MapLoad, project: Fields, wanted: string | number = 0): TileMap {
  const { path } = load;
  if (!project.has("defs")) {
    const call = `loadMap(${quoted(`${folderOf(path).slice(0, -1) || "project"}.ldtk`)}, { level: ${quoted(project.name("identifier", ""))} })`;
    throw new FileError(path, `this is one level, and its tilesets are in its project. Call ${call}`);
  }
  const levels = listLevels(load, project);
  const chosen = chooseLevel(levels, wanted, path);
  const { level } = chosen;
  const { width, height } = level;
  const content = contentOf(load, chosen);
  const definitions = new Definitions(load, project.child("defs"));
  const instances = content.children("layerInstances");
  if (instances.length >= MAP_LIMITS.layers) throw content.error(`it has more than ${MAP_LIMITS.layers} layers`);
  // LDtk lists the front layer first.
  const layers = instances.reverse().map((instance) => readLayer(load, definitions, instance));

  const main = layers.find(({ values }) => values) ?? layers.find(({ tiles }) => tiles);
  const side = main?.layout.cellWidth ?? project.whole("defaultGridSize", 16, 1);
  const [columns, rows] = [width, height].map((length) => Math.ceil(length / side));
  const grid = { orientation: "orthogonal", columns, rows, tileWidth: side, tileHeight: side } as const;
  const layout = layoutOf(grid);
  const backgroundColor = colourOf(content, "__bgColor", 0);
  const background: Layer = {
    data: { ...plainLayerData(layout), name: BACKGROUND, kind: "image" },
    look: PLAIN_LOOK,
    parent: -1,
    layout,
    backdrops: [
      { picture: undefined, colour: backgroundColor, x: 0, y: 0, width, height },
      ...backgroundImage(load, content, width, height),
    ],
  };
  return {
    data: {
      ...grid,
      width,
      height,
      origin: { x: 0, y: 0 },
      backgroundColor,
      type: "",
      properties: load.data.weigh(readFields(content, path)),
      level,
      levels: levels.map((listed) => listed.level),
    },
    parallaxOrigin: { x: width / 2, y: height / 2 },
    layout,
    tilesets: definitions.tilesets,
    layers: [background, ...layers],
  };
}
