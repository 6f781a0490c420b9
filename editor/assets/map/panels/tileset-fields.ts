import { ConsoleError } from "../../../../runner/base/errors.ts";
import { decodeImage } from "../../../../runner/formats/image/decode.ts";
import { encodePng } from "../../../../runner/formats/image/encode.ts";
import { blankImage } from "../../../../runner/formats/image/rgba-image.ts";
import { el } from "../../../../runner/web/dom.ts";
import { kindOf } from "../../../project/file-kinds.ts";
import { withoutExtension } from "../../../project/file-names.ts";
import type { ProjectAccess } from "../../asset-view.ts";
import { fetchFeaturesOf, toolFeatures } from "../../features.ts";
import { Choice, labelled, NumberField } from "../../fields.ts";
import type { NewTileset } from "../edits/tilesets.ts";

const MOST_TILE = 512;
/** A blank tileset has this many tiles each way. */
const BLANK_TILES = 8;

/** The part of a dialog that asks where a tileset's tiles come from. */
export class TilesetFields {
  readonly tileWidth: NumberField;
  readonly tileHeight: NumberField;
  private readonly gaps = ["Margin", "Spacing"].map((label) => new NumberField(label, 0, { min: 0, max: MOST_TILE }));
  private readonly paths: string[];
  private readonly source: Choice;
  readonly element: HTMLElement;

  constructor(
    private readonly project: ProjectAccess,
    tileWidth = 16,
    tileHeight = 16,
  ) {
    const range = { min: 1, max: Math.max(MOST_TILE, tileWidth, tileHeight) };
    this.tileWidth = new NumberField("Tile width", tileWidth, range);
    this.tileHeight = new NumberField("Tile height", tileHeight, range);
    this.paths = [...project.files().keys()].filter((path) => kindOf(path) === "image" || kindOf(path) === "tileset");
    const likeliest = Math.max(
      0,
      this.paths.findIndex((path) => /tile/i.test(path)),
    );
    this.source = new Choice("Tiles", () => {}).show([...this.paths, "A new blank image"], [likeliest]);
    const sizes = [this.tileWidth, this.tileHeight, ...this.gaps].map(({ element }) => element);
    this.element = el(
      "div",
      { className: "details" },
      labelled("Tiles", this.source.element),
      el("div", { className: "field-grid" }, ...sizes),
    );
  }

  /** A blank image is named after the map. */
  async tilesetFor(mapPath: string): Promise<NewTileset> {
    const [tileWidth, tileHeight, margin, spacing] = [this.tileWidth, this.tileHeight, ...this.gaps].map(
      ({ value }) => value,
    );
    const blank = (): string => {
      const [width, height] = [tileWidth, tileHeight].map(
        (side) => 2 * margin + BLANK_TILES * (side + spacing) - spacing,
      );
      return this.project.create(`${withoutExtension(mapPath)}-tiles.png`, encodePng(blankImage(width, height)));
    };
    const path = this.paths.at(this.source.element.selectedIndex) ?? blank();
    const bytes = this.project.files().get(path);
    if (!bytes) throw new ConsoleError(`${path} is gone`);
    if (kindOf(path) === "tileset") return { path };
    await fetchFeaturesOf(bytes, path);
    const { width, height } = decodeImage(bytes, path, toolFeatures());
    return { path, sheet: { width, height, tileWidth, tileHeight, margin, spacing } };
  }
}
