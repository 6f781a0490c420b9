import { MIB } from "../base/limits.ts";
import type { RgbaImage } from "../formats/image/rgba-image.ts";
import type { Display, DrawState, SavedSurface, Stored, Surface } from "./backend.ts";
import { type Geometry, keepGeometry, keptBytes } from "./geometry.ts";
import { storedBytes } from "./stored-bytes.ts";

type Operation =
  | { readonly kind: "clear"; readonly target: Surface; readonly colour: number | null; readonly depth: number | null }
  | { readonly kind: "draw"; readonly state: DrawState; readonly geometry: Geometry }
  | { readonly kind: "release"; readonly stored: Stored };

const MOST_WAITING_BYTES = 64 * MIB;
/** Roughly what an operation's own objects take. */
const OPERATION_BYTES = 512;
/** After falling behind, the next frame may be hidden too, so for this many shown frames every draw is queued. */
const PRESENTS_QUEUED_AFTER_LAG = 30;

/** Leaves out the clears and draws that a later clear hides before anything samples them. */
function withoutHiddenOperations(operations: readonly Operation[]): Operation[] {
  const [hiddenColour, hiddenDepth] = [new Set<Surface>(), new Set<Surface>()];
  function shows(operation: Operation): boolean {
    if (operation.kind === "release") return true;
    if (operation.kind === "clear") {
      const { target, colour, depth } = operation;
      const matters = (colour !== null && !hiddenColour.has(target)) || (depth !== null && !hiddenDepth.has(target));
      if (colour !== null) hiddenColour.add(target);
      if (depth !== null) hiddenDepth.add(target);
      return matters;
    }
    const { target, source, depthTest, depthWrite } = operation.state;
    const leavesDepth = depthTest !== "off" && depthWrite && !hiddenDepth.has(target);
    if (hiddenColour.has(target) && !leavesDepth) return false;
    if (source?.kind === "surface") hiddenColour.delete(source);
    if (depthTest !== "off") hiddenDepth.delete(target);
    return true;
  }
  return operations.toReversed().filter(shows).reverse();
}

/**
 * While several frames are stepped for each one shown, holds their drawing back and drops what would never be seen.
 * A slow GPU then costs a game smoothness rather than speed, and seeking costs it next to nothing.
 *
 * This is a short queue that is emptied in order, before any read, save or shown frame, and draws directly while the
 * game keeps up. DeferredBackend's journal would copy every draw, and needs old versions of surfaces that a GPU lacks.
 */
export class SkippingDisplay implements Display {
  private waiting: Operation[] = [];
  private waitingBytes = 0;
  private unshownFrames = 0;
  private presentsLeftToQueue = 0;

  constructor(private readonly display: Display) {}

  get name(): string {
    return this.display.name;
  }

  clear(target: Surface, colour: number | null, depth: number | null): void {
    if (this.isQueueing) this.enqueue({ kind: "clear", target, colour, depth });
    else this.display.clear(target, colour, depth);
  }

  draw(state: DrawState, geometry: Geometry): void {
    if (this.isQueueing) this.enqueue({ kind: "draw", state, geometry: keepGeometry(geometry) }, keptBytes(geometry));
    else this.display.draw(state, geometry);
  }

  release(stored: Stored): void {
    if (this.isQueueing) this.enqueue({ kind: "release", stored }, storedBytes(stored));
    else this.display.release(stored);
  }

  endFrame(): void {
    this.unshownFrames++;
    this.display.endFrame?.();
  }

  setEnlargement(factor: number): void {
    this.display.setEnlargement(factor);
  }

  present(screen: Surface): void {
    this.flush();
    this.presentsLeftToQueue =
      this.unshownFrames > 1 ? PRESENTS_QUEUED_AFTER_LAG : Math.max(this.presentsLeftToQueue - 1, 0);
    this.unshownFrames = 0;
    this.display.present(screen);
  }

  read(surface: Surface): RgbaImage {
    this.flush();
    return this.display.read(surface);
  }

  save(surface: Surface): SavedSurface {
    this.flush();
    const saved = this.display.save(surface);
    return {
      holds: saved.holds,
      restore: (): void => {
        this.flush();
        saved.restore();
      },
    };
  }

  dispose(): void {
    this.waiting = [];
    this.display.dispose();
  }

  private get isQueueing(): boolean {
    return this.presentsLeftToQueue > 0 || this.unshownFrames > 0;
  }

  private enqueue(operation: Operation, bytes = 0): void {
    this.waiting.push(operation);
    this.waitingBytes += OPERATION_BYTES + bytes;
    if (this.waitingBytes > MOST_WAITING_BYTES) this.flush();
  }

  private flush(): void {
    if (this.waiting.length === 0) return;
    const operations = withoutHiddenOperations(this.waiting);
    this.waiting = [];
    this.waitingBytes = 0;
    for (const operation of operations) {
      if (operation.kind === "clear") this.display.clear(operation.target, operation.colour, operation.depth);
      else if (operation.kind === "draw") this.display.draw(operation.state, operation.geometry);
      else this.display.release(operation.stored);
    }
  }
}
