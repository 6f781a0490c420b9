import { MESH_CALLS } from "../../../../sdk/protocol/tables/crowd-calls.ts";
import type { Memento } from "../../../base/memento.ts";
import { MESH_CORNER_BYTES, type StaticMesh, staticMeshOf } from "../../../graphics/static-mesh.ts";
import { VERTEX_WORDS } from "../../../graphics/vertices.ts";
import { MisuseError, type Service, serve } from "../../calls.ts";
import { HandleTable, type Resource, type ResourceBudget } from "../../resources.ts";
import type { Device } from "../device.ts";
import { wordsOf } from "../drawing/scenes.ts";
import type { DrawingParts } from "./crowd.ts";

interface Parts extends DrawingParts {
  readonly budget: ResourceBudget;
}

interface Entry extends Resource {
  readonly mesh: StaticMesh;
}

/** A cart's static meshes. */
export class Meshes implements Device {
  private readonly entries: HandleTable<Entry>;

  readonly services: readonly Service[] = [
    serve(MESH_CALLS, {
      smMesh: ({ vertices, indices }) => this.create(wordsOf(vertices), wordsOf(indices)),
      "smMesh.render": ({ mesh: handle, matrix, texture, blend }) => {
        const { painter, textures } = this.parts;
        const { mesh } = this.entries.get(handle);
        const source = textures.optional(texture)?.source ?? null;
        const model = new Float32Array(matrix.buffer, matrix.byteOffset, matrix.length >>> 2);
        const state = painter.canDraw() && painter.stateFor(3, source, blend, model, painter.batcher.pieceArea);
        if (state) painter.draw(state, mesh);
      },
      "smMesh.free": ({ mesh }) => this.parts.painter.release(this.entries.remove(mesh).mesh),
    }),
  ];

  constructor(private readonly parts: Parts) {
    this.entries = new HandleTable("mesh", parts.budget);
  }

  finale(): void {
    this.releaseLostBy(() => this.entries.clear());
  }

  capture(): Memento {
    const saved = this.entries.capture();
    return { holds: saved.holds, restore: (): void => this.releaseLostBy(saved.restore) };
  }

  private releaseLostBy(change: () => void): void {
    const before = this.entries.list();
    change();
    for (const [handle, entry] of before)
      if (this.entries.find(handle) !== entry) this.parts.painter.release(entry.mesh);
  }

  private create(vertices: Int32Array, indices: Int32Array): number {
    const count = Math.floor(vertices.length / VERTEX_WORDS);
    const corners = indices.length - (indices.length % 3);
    const byteLength = corners * MESH_CORNER_BYTES;
    this.parts.budget.requireRoom(byteLength, "a new mesh");
    const words = new Int32Array(corners * VERTEX_WORDS);
    for (let corner = 0, at = 0; corner < corners; corner++) {
      const index = indices[corner];
      if (index < 0 || index >= count)
        throw new MisuseError(`an index is ${index}, but there are only ${count} vertices`);
      for (let word = 0; word < VERTEX_WORDS; word++) words[at++] = vertices[index * VERTEX_WORDS + word];
    }
    return this.entries.add({ mesh: staticMeshOf(new Float32Array(words.buffer)), byteLength });
  }
}
