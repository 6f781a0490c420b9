import { type SMTEX, type smMesh, TFLT_LINEAR, TPOT_NONPOT, TPOT_POT } from "smelt";
import { bakeLamplight } from "./light.ts";
import { sm } from "./screen.ts";
import { leaves, type Material, plaster, stone } from "./shapes.ts";
import type { Point } from "./solids.ts";
import "./temple.ts";

const parts: [Material, SMTEX][] = [
  [stone, sm.smTextureLoad("art/stone.png", true)],
  [leaves, sm.smTextureLoad("art/leaves.png", true)],
  [plaster, 0],
];

const makeMeshes = (): smMesh[] => parts.map(([material, texture]) => material.toMesh(texture));
let meshes = makeMeshes();

/** A mesh never changes, so new light means new meshes. After that, it costs nothing in any frame. */
export function addLamp(lamp: Point): void {
  for (const [{ vertices }] of parts) bakeLamplight(vertices, lamp);
  for (const mesh of meshes) mesh.free();
  meshes = makeMeshes();
}

export function drawModels(): void {
  // TPOT_POT makes textures repeat.
  sm.smTextureOpt(TPOT_POT, TFLT_LINEAR);
  for (const mesh of meshes) mesh.render();
  sm.smTextureOpt(TPOT_NONPOT, TFLT_LINEAR);
}
