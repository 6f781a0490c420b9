import { Signal } from "../../../runner/web/signal.ts";
import { TILE_NUMBER } from "../../../sdk/protocol/map-types.ts";
import type { Rect } from "../geometry.ts";
import type { EditedLayer, EditedTileset, MapDocument } from "./document/map-document.ts";
import type { MapSession } from "./document/session.ts";
import { Lattice } from "./edits/lattice.ts";
import { type EditedObject, objectsOf } from "./edits/objects.ts";
import { type Stamp, stampOfTile } from "./edits/stamp.ts";
import { idsOf, tilesetOf } from "./edits/tilesets.ts";
import { withGroups } from "./placing.ts";
import { flagIn, type Part } from "./syntax/part.ts";
import { type WangSet, wangSetsOf } from "./terrain/wang-sets.ts";

export const TILE_TOOLS = ["pan", "select", "brush", "rectangle", "fill", "eraser", "pick"] as const;
export const OBJECT_TOOLS = ["pan", "select", "brush", "rectangle", "ellipse", "polygon", "point", "eraser"] as const;
export type ToolName = (typeof TILE_TOOLS)[number] | (typeof OBJECT_TOOLS)[number];

export interface Choices {
  /** What the large view shows. */
  readonly view: "map" | "tileset";
  readonly layer: number;
  readonly tool: ToolName;
  readonly stamp: Stamp | undefined;
  /** While there is one, it is painted with in place of the stamp. Colours count from 1. */
  readonly terrain: { readonly set: number; readonly colour: number } | undefined;
  readonly selection: Rect | undefined;
  /** Indexes in the layer. */
  readonly objects: readonly number[];
  readonly tileset: number;
  /** The IDs of the tiles that are chosen in it. */
  readonly tiles: readonly number[];
  /** What a click on the large tileset does. */
  readonly sheetTool: "choose" | "addFrame" | "mark";
  readonly showsGrid: boolean;
  readonly showsWalls: boolean;
  readonly snaps: boolean;
}

/** What the user has chosen in a map's tab, kept valid as the map changes. */
export class MapState {
  readonly changed = new Signal();
  chosen: Choices;
  lattice: Lattice;
  wangSets: readonly WangSet[] = [];
  private numbering = "";

  constructor(readonly session: MapSession) {
    const { layers, map } = this.document;
    this.lattice = new Lattice(map.layout.shape);
    const isBlank = layers.every(
      ({ cells, model }) => !model.objects?.length && ![...(cells?.used ?? [])].some(Boolean),
    );
    const first = ["tiles", "objects"].map((kind) =>
      layers.findIndex(({ model }) => model.data.kind === kind && model.look.visible),
    );
    this.chosen = {
      view: "map",
      layer: first.find((index) => index >= 0) ?? 0,
      stamp: undefined,
      terrain: undefined,
      selection: undefined,
      objects: [],
      tileset: 0,
      tiles: [],
      sheetTool: "choose",
      showsGrid: true,
      showsWalls: false,
      snaps: true,
      // A stray click must not mark a map that was opened only to be looked at.
      tool: isBlank ? "brush" : "pan",
    };
    this.follow();
    session.changed.listen(() => this.follow());
  }

  get document(): MapDocument {
    return this.session.document;
  }

  get layer(): EditedLayer | undefined {
    return this.document.layers.at(this.chosen.layer);
  }

  get tileset(): EditedTileset | undefined {
    return this.document.tilesets.at(this.chosen.tileset);
  }

  get terrain(): { set: WangSet; colour: number } | undefined {
    const { terrain } = this.chosen;
    return terrain && { set: this.wangSets[terrain.set], colour: terrain.colour };
  }

  get objects(): EditedObject[] {
    const all = this.layer && this.chosen.objects.length > 0 ? objectsOf(this.layer) : [];
    return this.chosen.objects.map((index) => all[index]);
  }

  get tools(): readonly ToolName[] {
    return this.layer?.model.objects ? OBJECT_TOOLS : TILE_TOOLS;
  }

  /** Why the layer cannot be changed, if it cannot. */
  get obstacle(): string | undefined {
    const { layer, document } = this;
    if (!layer?.cells && !layer?.model.objects) return "Choose or add a layer of tiles or objects";
    const all = withGroups(document.map, layer.model);
    if (all.some(({ look }) => !look.visible)) return "This layer is hidden";
    const isLocked = document.layers.some(({ part, model }) => all.includes(model) && flagIn(part, "locked"));
    return isLocked ? "This layer is locked" : undefined;
  }

  choose(changes: Partial<Choices>): void {
    const before = this.chosen;
    const isElsewhere = (changes.layer ?? before.layer) !== before.layer;
    const isOtherTool = (changes.tool ?? before.tool) !== before.tool && changes.tool !== "pan";
    this.chosen = {
      ...before,
      ...(isElsewhere && { objects: [] }),
      ...(isOtherTool && { selection: undefined }),
      ...changes,
    };
    if (!this.tools.includes(this.chosen.tool)) this.chosen = { ...this.chosen, tool: "select" };
    this.changed.emit();
  }

  /** Chooses what to paint with, and a tool that paints if the present one does not. */
  takeUp(paint: Partial<Choices>): void {
    const { tool } = this.chosen;
    const paints = this.layer?.cells && (tool === "rectangle" || tool === "fill");
    // Terrain is of no use on any other kind of layer.
    const layer = paint.terrain && !this.layer?.cells ? this.document.layers.findIndex(({ cells }) => cells) : -1;
    this.choose({ terrain: undefined, tool: paints ? tool : "brush", ...(layer >= 0 && { layer }), ...paint });
  }

  /** Takes up tiles of the map, and shows a single one in its tileset. */
  pick(stamp: Stamp): void {
    const { document } = this;
    const tileset = stamp.cells.length === 1 ? tilesetOf(document, stamp.cells[0]) : undefined;
    if (stamp.cells.length === 0) return;
    if (!stamp.cells.some(Boolean)) this.choose({ tool: "eraser", terrain: undefined });
    else if (!tileset) this.takeUp({ stamp, tiles: [] });
    else {
      const id = (stamp.cells[0] & TILE_NUMBER) - tileset.model.first;
      this.takeUp({ stamp, tileset: document.tilesets.indexOf(tileset), tiles: [id] });
    }
  }

  /** Chooses a layer, and one of its tilesets if it has no tile of the one that is shown. */
  showLayer(layer: number): void {
    const { document, tileset } = this;
    const { cells, model } = document.layers[layer];
    const tiles = new Set(cells?.used ?? model.objects?.map(({ tile }) => tile));
    const own = [...tiles].flatMap((tile) => tilesetOf(document, tile) ?? []);
    const isOther = layer !== this.chosen.layer;
    this.choose({ layer });
    if (isOther && own.length > 0 && tileset && !own.includes(tileset))
      this.showTileset(document.tilesets.indexOf(own[0]));
  }

  /** Shows another tileset, and takes up its first tile. */
  showTileset(tileset: number): void {
    const keepsTerrain = this.terrain?.set.tileset === this.document.tilesets[tileset];
    this.choose({ tileset, terrain: keepsTerrain ? this.chosen.terrain : undefined, ...this.firstTileOf(tileset) });
  }

  /** Makes a change to the layers, and chooses the one that it gives. */
  editLayers(change: (document: MapDocument) => Part): void {
    const part = this.session.edit(change);
    this.choose({ layer: this.document.layers.findIndex((layer) => layer.part === part), objects: [] });
  }

  private firstTileOf(tileset: number): Pick<Choices, "tiles" | "stamp"> {
    const model = this.document.tilesets.at(tileset)?.model;
    const tiles = model ? idsOf(model).slice(0, 1) : [];
    return { tiles, stamp: model && tiles.length > 0 ? stampOfTile(model.first + tiles[0]) : undefined };
  }

  private follow(): void {
    const { chosen, document } = this;
    const { layers, tilesets, map, frame } = document;
    this.lattice = new Lattice(map.layout.shape);
    this.wangSets = tilesets.flatMap(wangSetsOf);
    const layer = Math.max(0, Math.min(chosen.layer, layers.length - 1));
    const tileset = Math.max(0, Math.min(chosen.tileset, tilesets.length - 1));
    const { terrain } = chosen;
    const numbering = JSON.stringify([
      frame.extent,
      tilesets.map(({ model }) => [model.first, model.columns, model.count]),
    ]);
    const isRenumbered = numbering !== this.numbering;
    this.numbering = numbering;
    this.choose({
      layer,
      tileset,
      objects: chosen.objects.filter((index) => index < (layers.at(layer)?.model.objects?.length ?? 0)),
      terrain: terrain && terrain.colour <= (this.wangSets.at(terrain.set)?.colours.length ?? 0) ? terrain : undefined,
      ...(isRenumbered && { ...this.firstTileOf(tileset), selection: undefined }),
    });
  }
}
