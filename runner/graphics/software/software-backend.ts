import type { RgbaImage } from "../../formats/image/rgba-image.ts";
import type { Backend, DrawState, SavedSurface, Source, Stored, Surface } from "../backend.ts";
import type { Geometry } from "../geometry.ts";
import { FrameBuffer } from "./frame-buffer.ts";
import { rasterise } from "./rasterise.ts";
import { type Level, levelsOf } from "./texture.ts";

/** Draws on the CPU, at once. The pixels are the same in every JavaScript engine. */
export class SoftwareBackend implements Backend {
  readonly name: string = "software";
  private readonly buffers = new Map<Stored, FrameBuffer>();
  /** Buffers that a save refers to, which are copied before any change. */
  private readonly saved = new WeakSet<FrameBuffer>();

  clear(target: Surface, colour: number | null, depth: number | null): void {
    this.bufferToChange(target).clear(colour, depth);
  }

  draw(state: DrawState, geometry: Geometry): void {
    rasterise(
      this.bufferToChange(state.target),
      state,
      state.source && this.levelsOf(state.source, state.cleanEdges),
      geometry,
    );
  }

  read(surface: Surface): RgbaImage {
    return this.bufferOf(surface).read();
  }

  save(surface: Surface): SavedSurface {
    const buffer = this.bufferOf(surface);
    this.saved.add(buffer);
    return { holds: [buffer], restore: (): void => void this.buffers.set(surface, buffer) };
  }

  release(stored: Stored): void {
    this.buffers.delete(stored);
  }

  dispose(): void {
    this.buffers.clear();
  }

  private levelsOf(source: Source, premultiplied: boolean): readonly Level[] {
    return source.kind === "picture" ? levelsOf(source, premultiplied) : [this.bufferOf(source).level()];
  }

  private bufferOf(surface: Surface): FrameBuffer {
    const buffer = this.buffers.get(surface) ?? new FrameBuffer(surface);
    this.buffers.set(surface, buffer);
    return buffer;
  }

  private bufferToChange(surface: Surface): FrameBuffer {
    const buffer = this.bufferOf(surface);
    if (this.saved.has(buffer)) this.buffers.set(surface, buffer.clone());
    return this.bufferOf(surface);
  }
}
