// The player's public interface. docs/player.md shows how to embed it.

export type { LogEntry } from "../console/devices/system/log.ts";
export { type Fault, placeOf, type StackFrame } from "../console/fault.ts";
export type { ShelfEntry } from "../site/shelf.ts";
export { copyField } from "./clipboard.ts";
export { download, fileNameOf } from "./download.ts";
export { type Picked, pickCart, readChosenFiles, readDroppedFiles } from "./dropped-files.ts";
export { fetchBytes, fetchOk } from "./fetch.ts";
export type { Platform } from "./platform.ts";
export { Player } from "./player.ts";
export { readShelf } from "./shelf.ts";
export type {
  CartSource,
  LoadOptions,
  PlayerEvents,
  PlayerOptions,
  PlayerStats,
  PlayerStatus,
  Position,
  Problem,
  UpdateResult,
} from "./types.ts";
