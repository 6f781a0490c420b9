// The map editor without its page.

import { MapSession } from "../../editor/assets/map/document/session.ts";
import { MapState } from "../../editor/assets/map/map-state.ts";
import { middleOf } from "../../editor/assets/map/placing.ts";
import { ObjectTools } from "../../editor/assets/map/tools/object-tools.ts";
import { TileTools } from "../../editor/assets/map/tools/tile-tools.ts";
import { LinkedFiles } from "../../runner/formats/documents/linked-files.ts";
import { decodeImage } from "../../runner/formats/image/decode.ts";
import { readMap } from "../../runner/formats/map/read.ts";
import { filesOf } from "./machine.ts";

const images = new WeakMap();
const decodeOnce = (bytes, name) => images.get(bytes) ?? images.set(bytes, decodeImage(bytes, name)).get(bytes);

export function openMap(sources, path) {
  const files = new Map(filesOf(sources));
  const store = {
    path,
    files: () => files,
    write: (written, bytes) => files.set(written, bytes),
    decodeImage: decodeOnce,
  };
  const session = new MapSession(store, files.get(path));
  const state = new MapState(session);
  const [tiles, objects] = [new TileTools(state), new ObjectTools(state)];

  /** Presses at the first of some pixels, and lets go at the last. They are counted as in the file. */
  function dragPixels(points, keys = {}, isCancelled = false) {
    const { origin } = state.document.map.data;
    const [first, ...rest] = points.map(([x, y]) => ({
      point: { x: x + origin.x, y: y + origin.y },
      pixel: 0.1,
      shift: false,
      ctrl: false,
      isSecondary: false,
      ...keys,
    }));
    const drag = (state.layer.cells ? tiles : objects).press(first);
    for (const pointer of rest) {
      drag.move(pointer);
    }
    drag?.end(isCancelled);
  }

  return {
    ...{ files, store, session, state, tiles, objects, dragPixels },
    text: (of = path) => Buffer.from(files.get(of)).toString(),
    /** As the console reads the saved files. */
    read: () =>
      readMap(path, new LinkedFiles({ find: (name) => files.get(name), decodeImage: decodeOnce, warn() {} })).map,
    /** A layer's cells in the saved file, as rows. */
    rows(layer = 0) {
      const { tiles } = this.read().layers[layer];
      return Array.from({ length: tiles.rows }, (_, y) =>
        Array.from({ length: tiles.columns }, (_, x) => tiles.get(x, y)),
      );
    },
    /** Uses a tool along the middles of some cells. */
    drag(tool, cells, keys, isCancelled) {
      const { map, frame } = state.document;
      const middles = cells.map(([x, y]) => middleOf(map.layout, { x: x - frame.extent.x, y: y - frame.extent.y }));
      state.choose({ tool });
      dragPixels(
        middles.map(({ x, y }) => [x - map.data.origin.x, y - map.data.origin.y]),
        keys,
        isCancelled,
      );
    },
  };
}

export function stampOf(...rows) {
  return { x: 0, y: 0, w: rows[0].length, h: rows.length, cells: Uint32Array.from(rows.flat()) };
}
