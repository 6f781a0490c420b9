import { forgetTextures } from "../bridge/known-textures.ts";
import { BLEND_ALPHABLEND } from "../protocol/constants.ts";
import type { smMapData, smMapLayerLook, smMapPoint, smMapTile } from "../protocol/map-types.ts";
import { listNearNames } from "../protocol/near-names.ts";
import { host } from "./cells.ts";
import { createLayer, type LayerNode, type smMapLayer, type smMapObject } from "./layer.ts";

/** For `loadMap`. */
export interface smMapOptions {
  /** The level of an LDtk project: its identifier, its IID, "world/identifier" or its index. The first by default. */
  level?: string | number;
}

/** A Tiled map, or one level of an LDtk project. */
export interface smMap extends smMapData {
  /** All its layers from the back to the front, with each group before what is in it. */
  readonly layers: readonly smMapLayer[];
  /** The objects and entities of all its layers. */
  readonly objects: readonly smMapObject[];
  /** The tint of the whole map, as 0xAARRGGBB; white at first. */
  color: number;
  /** `BLEND_*` flags for the layers that have `BLEND_ALPHABLEND`. */
  blend: number;
  /** The depth; 0.5 at first. */
  z: number;
  /** The milliseconds that animated tiles go by. While it is undefined, they follow the console's clock. */
  time: number | undefined;
  /**
   * Parallax layers line up when this point is at the centre of the view. It is null if the file sets none, and they
   * then line up when the map's top left is at the view's.
   */
  parallaxOrigin: smMapPoint | null;
  /** The layer with this name or path. An unknown name throws an error that lists the nearest ones. */
  layer(name: string): smMapLayer;
  /** The first object with this name or `id`. An unknown one throws an error that lists the nearest names. */
  object(nameOrId: string | number): smMapObject;
  /** The objects of a class, or the entities of an identifier. */
  objectsOfType(type: string): smMapObject[];
  /** What its tileset says of a tile that `layer.get` gave; undefined for 0 or an unknown tile. */
  tile(tile: number): smMapTile | undefined;
  /** The number for `layer.set` of the tile that the editor shows as `index` in a tileset. */
  tileNumber(tileset: string, index: number): number;
  /** Draws the visible layers with the map's top left at `x`, `y`. Only what the camera sees costs anything. */
  render(x?: number, y?: number, scale?: number): void;
  /** Frees the map and its textures. */
  free(): void;
}

/**
 * Loads a Tiled map (.tmx, .tmj) or a level of an LDtk project (.ldtk), with its tilesets and images, so `smInit` comes
 * first. If it cannot, it throws an error that names the file and the cause.
 */
export function loadMap(path: string, options: smMapOptions = {}): smMap {
  const { map: handle, data, parallaxOrigin, layers: loaded } = host.loadMap({ path, options });
  const knownTiles = new Map<number, smMapTile | undefined>();
  const nodes: LayerNode[] = [];
  let swaps = 0;

  function draw(layer: number, look: smMapLayerLook, x: number, y: number, scale: number): void {
    const { z, time = Number.NaN } = map;
    const { x: originX = Number.NaN, y: originY = Number.NaN } = map.parallaxOrigin ?? {};
    const swapsNow = host["smMap.render"]({ ...look, map: handle, layer, x, y, z, scale, originX, originY, time });
    if (swapsNow === swaps) return;
    swaps = swapsNow;
    knownTiles.clear();
    for (const node of nodes) node.refresh();
  }

  function mapLook(): smMapLayerLook {
    const { color, blend } = map;
    return { visible: true, opacity: 1, color, blend, offsetX: 0, offsetY: 0, parallaxX: 1, parallaxY: 1 };
  }

  function unknown(kind: string, name: string | number, known: readonly { name: string }[]): never {
    const names = [...new Set(known.map((each) => each.name))].filter(Boolean);
    const hint = names.length > 0 ? `. Did you mean ${listNearNames(String(name), names)}?` : "";
    throw new Error(`${path} has no ${kind} ${JSON.stringify(name)}${hint}`);
  }

  for (const layer of loaded)
    nodes.push(
      createLayer({ handle, draw, tile: (tile) => map.tile(tile) }, nodes.length, layer, nodes[layer.parent], mapLook),
    );
  const layers = nodes.map((node) => node.layer);
  const objects = layers.flatMap((layer) => layer.objects);

  const map: smMap = {
    ...data,
    layers,
    objects,
    color: 0xffffffff,
    blend: BLEND_ALPHABLEND,
    z: 0.5,
    time: undefined,
    parallaxOrigin,
    layer: (name) =>
      layers.find((layer) => layer.path === name) ??
      layers.find((layer) => layer.name === name) ??
      unknown("layer", name, layers),
    object: (key) => objects.find(({ name, id }) => name === key || id === key) ?? unknown("object", key, objects),
    objectsOfType: (type) => objects.filter((object) => object.type === type),
    tile(tile) {
      if (!knownTiles.has(tile)) knownTiles.set(tile, host["smMap.tile"]({ map: handle, tile }) ?? undefined);
      return knownTiles.get(tile);
    },
    tileNumber: (name, index) => host["smMap.tileNumber"]({ map: handle, name, index }),
    render(x, y, scale) {
      for (const layer of layers) if (layer.visible && !layer.parent) layer.render(x, y, scale);
    },
    free() {
      host["smMap.free"]({ map: handle });
      forgetTextures();
    },
  };
  return map;
}
