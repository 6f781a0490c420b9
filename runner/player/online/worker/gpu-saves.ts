import type { DrawState, SavedSurface, Stored, Surface } from "../../../graphics/backend.ts";
import type { Geometry } from "../../../graphics/geometry.ts";
import { storedBytes } from "../../../graphics/stored-bytes.ts";
import { WebGlBackend } from "../../../graphics/webgl/webgl-backend.ts";

interface Copy {
  readonly surface: Surface;
  readonly byteLength: number;
}

const MAX_SPARES = 8;

/**
 * Keeps saved surfaces on the GPU. A match saves many times a second, and reading each back would stall it. Nothing
 * frees such a copy but `keepOnly`.
 */
export class GpuSavingBackend extends WebGlBackend {
  private readonly made = new Set<Copy>();
  /** For each surface that has not been drawn on since, its last copy. */
  private readonly unchanged = new Map<Stored, Copy>();
  private spares: Surface[] = [];

  override clear(target: Surface, colour: number | null, depth: number | null): void {
    this.unchanged.delete(target);
    super.clear(target, colour, depth);
  }

  override draw(state: DrawState, geometry: Geometry): void {
    this.unchanged.delete(state.target);
    super.draw(state, geometry);
  }

  override release(stored: Stored): void {
    this.unchanged.delete(stored);
    super.release(stored);
  }

  override save(surface: Surface): SavedSurface {
    const copy = this.unchanged.get(surface) ?? this.copyToSpare(surface);
    this.unchanged.set(surface, copy);
    return {
      holds: [copy],
      restore: (): void => {
        if (this.unchanged.get(surface) !== copy) this.copySurface(copy.surface, surface);
        this.unchanged.set(surface, copy);
      },
    };
  }

  /** `holds` is all that the snapshots which may still be restored hold. */
  keepOnly(holds: readonly object[]): void {
    const kept = new Set([...holds, ...this.unchanged.values()]);
    for (const copy of this.made) {
      if (kept.has(copy)) continue;
      this.made.delete(copy);
      this.spares.push(copy.surface);
    }
    for (const surface of this.spares.splice(0, this.spares.length - MAX_SPARES)) super.release(surface);
  }

  private copyToSpare(original: Surface): Copy {
    const { width, height } = original;
    const surface = this.spares.find((it) => it.width === width && it.height === height) ?? { ...original, samples: 0 };
    const copy = { surface, byteLength: storedBytes(surface) };
    this.spares = this.spares.filter((spare) => spare !== surface);
    this.made.add(copy);
    this.copySurface(original, surface);
    return copy;
  }
}
