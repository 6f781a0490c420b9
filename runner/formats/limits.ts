export const KIB = 1024;
export const MIB = 1024 * KIB;

/** What one cart may use. docs/limits.md explains each. */
export const LIMITS = {
  defaultMemoryMib: 64,
  minMemoryMib: 16,
  maxMemoryMib: 512,
  frameMs: 2000,
  startMs: 10_000,
  packBytes: 256 * MIB,
  packFiles: 255,
  packDepth: 8,
  cartFiles: 4096,
  textureSide: 8192,
  resourceBytes: 1024 * MIB,
  handles: 65_536,
  channels: 128,
  channels: 128,
  verticesPerFrame: 16_000_000,
  drawCallsPerFrame: 200_000,
  pixelsPerFrame: 1_000_000_000,
  jobsPerFrame: 1_000_000,
  logLineLength: 64 * KIB,
  logBurstLength: 4 * MIB,
  logLengthPerFrame: 16 * KIB,
  saveBytes: 1 * MIB,
  outputBytes: 256 * MIB,
  outputFiles: 1024,
  replayFrames: 5_000_000,
  replayBytes: 64 * MIB,
} as const;
