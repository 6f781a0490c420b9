import { type SMTEX, smMesh, type smVertex } from "smelt";

/** Vertices joined into triangles, gathered sheet by sheet. */
export class Surface<Vertex extends smVertex = smVertex> {
  readonly vertices: Vertex[] = [];
  private readonly indices: number[] = [];

  /** Adds a sheet of `columns` x `rows` cells. `vertexAt` gets each corner's share of the way across and along it. */
  add(columns: number, rows: number, vertexAt: (u: number, v: number) => Vertex): this {
    for (let row = 0; row <= rows; row++) {
      for (let column = 0; column <= columns; column++) {
        const corner = this.vertices.push(vertexAt(column / columns, row / rows)) - 1;
        const above = corner - columns - 1;
        if (row > 0 && column > 0) this.indices.push(above - 1, above, corner, corner, corner - 1, above - 1);
      }
    }
    return this;
  }

  toMesh(texture: SMTEX): smMesh {
    return new smMesh({ vertices: this.vertices, indices: this.indices, texture });
  }
}
