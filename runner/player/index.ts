// The player's public interface. docs/player.md shows how to embed it.

export { claimAudioSession } from "../audio/session.ts";
export type { Stop } from "../console/debug/debugger.ts";
export type { Flame, FunctionCost } from "../console/debug/profile/profile.ts";
export type { FrameProfile } from "../console/debug/profile/profile-frame.ts";
export type { Question } from "../console/debug/questions.ts";
export type { WriteKind } from "../console/debug/search/writes.ts";
export * from "../console/debug/types.ts";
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
export type { RemoteDebugger } from "./worker/debug-service.ts";

/** Fetches online play, which is no part of the plain player. */
export function loadOnlinePlay(): Promise<typeof import("./online/together.ts")> {
  return import("./online/together.ts");
}
