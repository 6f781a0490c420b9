import { encodeText } from "../../../../runner/base/text.ts";
import type { GridShape } from "../../../../runner/formats/map/layouts.ts";
import { MapDocument, type MapSource } from "../document/map-document.ts";
import { setAll } from "../syntax/part.ts";
import { addLayer } from "./layers.ts";
import { addTileset, type NewTileset } from "./tilesets.ts";

export interface NewMap extends Pick<GridShape, "orientation" | "columns" | "rows" | "tileWidth" | "tileHeight"> {
  readonly isInfinite: boolean;
  readonly tileset: NewTileset;
}

const START = `<?xml version="1.0" encoding="UTF-8"?>
<map version="1.8" orientation="orthogonal" renderorder="right-down" width="1" height="1" tilewidth="1" tileheight="1" infinite="0">
</map>
`;

/** A .tmx with one tileset and one empty layer. */
export function blankMap(source: MapSource, wanted: NewMap): Uint8Array {
  const { orientation, columns, rows, tileWidth, tileHeight, isInfinite, tileset } = wanted;
  const document = new MapDocument(source, encodeText(START));
  const { root } = document;
  setAll(root, { orientation, width: columns, height: rows, tilewidth: tileWidth, tileheight: tileHeight });
  if (orientation === "hexagonal") root.set("hexsidelength", 2 * Math.round(tileHeight / 4));
  if (orientation === "hexagonal" || orientation === "staggered")
    setAll(root, { staggeraxis: "y", staggerindex: "odd" });
  setAll(root, { infinite: isInfinite, nextlayerid: 1, nextobjectid: 1 });
  addTileset(document, tileset);
  document.refresh();
  addLayer(document, "tilelayer", undefined, { name: "ground" });
  document.refresh();
  return document.file.encode();
}
