// The player's public interface. docs/player.md shows how to embed it.

export { claimAudioSession } from "../audio/session.ts";
export type { LogEntry } from "../console/devices/system/log.ts";
export { type Fault, placeOf, type StackFrame } from "../console/fault.ts";
export { FeatureLoader } from "../console/features/feature-loader.ts";
export type { Platform } from "./platform.ts";
export { Player } from "./player.ts";
export type {
  CartSource,
  Command,
  LoadOptions,
  PlayerEvents,
  PlayerOptions,
  PlayerStats,
  PlayerStatus,
  Position,
  Problem,
  UpdateResult,
} from "./types.ts";
