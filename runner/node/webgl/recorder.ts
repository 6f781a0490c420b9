import type { Backend, DrawState, Picture, SavedSurface, Stored, Surface } from "../../graphics/backend.ts";
import type { Geometry } from "../../graphics/geometry.ts";
import type { StaticMesh } from "../../graphics/static-mesh.ts";
import type { Operation, SentGeometry, Span } from "./operations.ts";

/** Roughly, as JSON. */
const OPERATION_BYTES = 256;

/** Writes down a back end's calls, to be carried out in the page. */
export class Recorder implements Omit<Backend, "read"> {
  readonly name: string = "WebGL2 in Chromium";
  private operations: Operation[] = [];
  private pieces: Uint8Array[] = [];
  private length = 0;
  private nextId = 0;
  private readonly ids = new WeakMap<Stored, number>();
  private readonly sentRevisions = new WeakMap<Stored, number>();
  private readonly unreachable = new FinalizationRegistry<number>((id) => this.operations.push({ kind: "forget", id }));

  get waitingBytes(): number {
    return this.length + this.operations.length * OPERATION_BYTES;
  }

  /** Hands over what has been written since the last time. */
  take(): { operations: Operation[]; bytes: Buffer } {
    const taken = { operations: this.operations, bytes: Buffer.concat(this.pieces) };
    this.dispose();
    return taken;
  }

  surfaceId(surface: Surface): number {
    const isKnown = this.ids.has(surface);
    const id = this.idOf(surface);
    if (!isKnown) this.operations.push({ kind: "surface", id, surface });
    return id;
  }

  clear(target: Surface, colour: number | null, depth: number | null): void {
    this.operations.push({ kind: "clear", target: this.surfaceId(target), colour, depth });
  }

  draw({ target, source, matrix, ...options }: DrawState, geometry: Geometry): void {
    this.operations.push({
      kind: "draw",
      target: this.surfaceId(target),
      source: source && (source.kind === "surface" ? this.surfaceId(source) : this.pictureId(source)),
      options,
      matrix: this.attach(matrix),
      geometry: this.send(geometry),
    });
  }

  endFrame(): void {
    this.operations.push({ kind: "endFrame" });
  }

  save(surface: Surface): SavedSurface {
    const id = this.nextId++;
    const restore = (): void => void this.operations.push({ kind: "restore", id });
    this.operations.push({ kind: "save", id, target: this.surfaceId(surface) });
    this.unreachable.register(restore, id);
    return { holds: [], restore };
  }

  release(source: Stored): void {
    const id = this.ids.get(source);
    if (id !== undefined) this.operations.push({ kind: "release", id });
    this.sentRevisions.delete(source);
  }

  dispose(): void {
    this.operations = [];
    this.pieces = [];
    this.length = 0;
  }

  private idOf(source: Stored): number {
    const known = this.ids.get(source);
    if (known !== undefined) return known;
    this.ids.set(source, this.nextId);
    this.unreachable.register(source, this.nextId);
    return this.nextId++;
  }

  private pictureId(source: Picture): number {
    const id = this.idOf(source);
    if (this.sentRevisions.get(source) === source.revision) return id;
    const { data, ...picture } = source;
    this.sentRevisions.set(source, source.revision);
    this.operations.push({ kind: "picture", id, picture, data: this.attach(data) });
    return id;
  }

  private meshId(mesh: StaticMesh): number {
    const id = this.idOf(mesh);
    if (!this.sentRevisions.has(mesh)) this.operations.push({ kind: "mesh", id, vertices: this.attach(mesh.vertices) });
    this.sentRevisions.set(mesh, 0);
    return id;
  }

  private send(geometry: Geometry): SentGeometry {
    if (geometry instanceof Float32Array) return { kind: "vertices", data: this.attach(geometry.slice()) };
    if (geometry.kind === "mesh") return { kind: "mesh", id: this.meshId(geometry) };
    const { ints, shapes, z } = geometry;
    return { kind: "sprites", data: this.attach(ints.slice()), shapes: this.attach(shapes), z };
  }

  private attach({ buffer, byteOffset, byteLength }: ArrayBufferView): Span {
    this.pieces.push(new Uint8Array(buffer, byteOffset, byteLength));
    this.length += byteLength;
    return { start: this.length - byteLength, length: byteLength };
  }
}
