import type { RgbaImage } from "../formats/image/rgba-image.ts";
import type { Backend, DrawState, SavedSurface, Stored, Surface } from "./backend.ts";
import { DeferredBackend } from "./deferred/deferred-backend.ts";
import type { Geometry } from "./geometry.ts";

/** Passes all drawing on to `shown`, but answers reads in software, so that a cart cannot tell one GPU from another. */
export class MirroredBackend<Shown extends Omit<Backend, "read">> implements Backend {
  private readonly exact = new DeferredBackend();

  constructor(protected readonly shown: Shown) {}

  get name(): string {
    return this.shown.name;
  }

  clear(target: Surface, colour: number | null, depth: number | null): void {
    this.shown.clear(target, colour, depth);
    this.exact.clear(target, colour, depth);
  }

  draw(state: DrawState, geometry: Geometry, cost?: number): void {
    this.shown.draw(state, geometry);
    this.exact.draw(state, geometry, cost);
  }

  endFrame(): void {
    this.shown.endFrame?.();
    this.exact.endFrame();
  }

  read(surface: Surface): RgbaImage {
    return this.exact.read(surface);
  }

  save(surface: Surface): SavedSurface {
    const saves = [this.shown.save(surface), this.exact.save(surface)];
    return {
      holds: saves.flatMap((save) => save.holds),
      restore(): void {
        for (const save of saves) save.restore();
      },
    };
  }

  release(stored: Stored): void {
    this.shown.release(stored);
    this.exact.release(stored);
  }

  dispose(): void {
    this.shown.dispose();
    this.exact.dispose();
  }
}
