import { KIB, MIB } from "../../base/limits.ts";
import { type Geometry, keepGeometry, spritesIn } from "../geometry.ts";

/** Buffers come in multiples of the first, and geometry under the second is not worth the bother. */
const [STEP_BYTES, LEAST_BYTES] = [4 * KIB, 16 * KIB];
const MOST_SPARE_BYTES = 4 * MIB;

function floatsOf(geometry: Geometry): Float32Array | undefined {
  return geometry instanceof Float32Array ? geometry : spritesIn(geometry)?.floats;
}

/** Reuses the memory of draws that were cleared away unseen. New memory for each would keep the host collecting garbage. */
export class GeometryPool {
  /** By their size. */
  private readonly spare = new Map<number, ArrayBufferLike[]>();
  private spareBytes = 0;

  /** As `keepGeometry`. */
  keep(geometry: Geometry): Geometry {
    const given = floatsOf(geometry);
    if (!given || given.byteLength < LEAST_BYTES) return keepGeometry(geometry);
    const bytes = Math.ceil(given.byteLength / STEP_BYTES) * STEP_BYTES;
    const reused = this.spare.get(bytes)?.pop();
    if (reused) this.spareBytes -= bytes;
    const floats = new Float32Array(reused ?? new ArrayBuffer(bytes), 0, given.length);
    floats.set(given);
    const sprites = spritesIn(geometry);
    return sprites ? { ...sprites, floats, ints: new Int32Array(floats.buffer, 0, floats.length) } : floats;
  }

  /** For what `keep` gave, once nothing will read it again. */
  recycle(geometry: Geometry): void {
    const floats = floatsOf(geometry);
    if (!floats || floats.byteLength < LEAST_BYTES) return;
    const { buffer } = floats;
    if (this.spareBytes + buffer.byteLength > MOST_SPARE_BYTES) {
      this.spare.clear();
      this.spareBytes = 0;
    }
    this.spare.set(buffer.byteLength, [...(this.spare.get(buffer.byteLength) ?? []), buffer]);
    this.spareBytes += buffer.byteLength;
  }
}
