// Runs in Chromium: carries out what the recorder wrote down, on the WebGL2 back end.
import type { Picture, SavedSurface, Surface } from "../../graphics/backend.ts";
import { integersOf } from "../../graphics/clipping.ts";
import type { Geometry } from "../../graphics/geometry.ts";
import { type StaticMesh, staticMeshOf } from "../../graphics/static-mesh.ts";
import { WebGlBackend } from "../../graphics/webgl/webgl-backend.ts";
import type { Operation, SentGeometry, Span } from "./operations.ts";

const canvas = new OffscreenCanvas(1, 1);
const backend = WebGlBackend.create(canvas);
const surfaces = new Map<number, Surface>();
const pictures = new Map<number, Picture>();
const meshes = new Map<number, StaticMesh>();
const saves = new Map<number, SavedSurface>();
let bytes: Uint8Array = new Uint8Array();

function required<T>(value: T | null | undefined): T {
  if (value === null || value === undefined) throw new Error("An operation names something that the page lacks");
  return value;
}

function floatsOf({ start, length }: Span): Float32Array {
  return new Float32Array(bytes.buffer, start, length / 4);
}

function geometryOf(sent: SentGeometry): Geometry {
  if (sent.kind === "mesh") return required(meshes.get(sent.id));
  const floats = floatsOf(sent.data);
  if (sent.kind === "vertices") return floats;
  return { kind: "sprites", floats, ints: integersOf(floats), shapes: floatsOf(sent.shapes), z: sent.z };
}

function release(gpu: WebGlBackend, id: number): void {
  const stored = surfaces.get(id) ?? pictures.get(id) ?? meshes.get(id);
  if (stored) gpu.release(stored);
  meshes.delete(id);
  pictures.delete(id);
}

function carryOut(gpu: WebGlBackend, operation: Operation): void {
  switch (operation.kind) {
    case "surface":
      surfaces.set(operation.id, operation.surface);
      break;
    case "picture": {
      const { start, length } = operation.data;
      release(gpu, operation.id);
      pictures.set(operation.id, { ...operation.picture, data: bytes.slice(start, start + length) });
      break;
    }
    case "mesh":
      meshes.set(operation.id, staticMeshOf(floatsOf(operation.vertices).slice()));
      break;
    case "clear":
      gpu.clear(required(surfaces.get(operation.target)), operation.colour, operation.depth);
      break;
    case "draw": {
      const target = required(surfaces.get(operation.target));
      const id = operation.source;
      const source = id === null ? null : required(surfaces.get(id) ?? pictures.get(id));
      const matrix = floatsOf(operation.matrix);
      gpu.draw({ ...operation.options, target, source, matrix }, geometryOf(operation.geometry));
      break;
    }
    case "save":
      saves.set(operation.id, gpu.save(required(surfaces.get(operation.target))));
      break;
    case "restore":
      required(saves.get(operation.id)).restore();
      break;
    case "release":
      release(gpu, operation.id);
      break;
    case "forget":
      release(gpu, operation.id);
      surfaces.delete(operation.id);
      saves.delete(operation.id);
      break;
    case "endFrame":
      gpu.endFrame();
  }
}

globalThis.smeltDrawing = {
  canvas,
  start: (): boolean => backend !== null,
  expectBytes(length: number): void {
    bytes = new Uint8Array(length);
  },
  putBytes(start: number, base64: string): void {
    const text = atob(base64);
    for (let at = 0; at < text.length; at++) bytes[start + at] = text.charCodeAt(at);
  },
  run(json: string): void {
    const operations: Operation[] = JSON.parse(json);
    for (const operation of operations) carryOut(required(backend), operation);
  },
  read(id: number): void {
    bytes = required(backend).read(required(surfaces.get(id))).data;
  },
  getBytes(start: number, length: number): Promise<string> {
    const reader = new FileReader();
    reader.readAsDataURL(new Blob([bytes.slice(start, start + length)]));
    return new Promise((resolve, reject) => {
      reader.onload = (): void => resolve(String(reader.result).replace(/^[^,]*,/, ""));
      reader.onerror = (): void => reject(reader.error);
    });
  },
};
