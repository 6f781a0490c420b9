import type { Batcher } from "../../graphics/batcher.ts";
import type { Texture } from "../drawing/textures.ts";
import { presentColours, presentScales } from "./over-life.ts";
import type { Point, Swarm } from "./swarm.ts";

export function drawSwarm(batcher: Batcher, { bullets, state }: Swarm, texture: Texture | null, shift: Point): void {
  const { kinds, blend, z } = state.settings;
  const [xs, ys, kindOf] = [bullets.numbers("x"), bullets.numbers("y"), bullets.numbers("kind")];
  const [headingX, headingY] = [bullets.numbers("headingX"), bullets.numbers("headingY")];
  const [rotationX, rotationY] = [bullets.numbers("rotationX"), bullets.numbers("rotationY")];
  const [scales, colours] = [presentScales(bullets), presentColours(bullets)];
  const [width, height] = [texture?.width ?? 1, texture?.height ?? 1];
  for (let index = 0; index < bullets.count; index++) {
    const kind = kinds[kindOf[index] | 0];
    let cos = rotationX[index] * scales[index];
    let sin = rotationY[index] * scales[index];
    if (kind.facing >= 0) {
      [cos, sin] = [cos * headingX[index] - sin * headingY[index], cos * headingY[index] + sin * headingX[index]];
      for (let quarter = 0; quarter < kind.facing; quarter++) [cos, sin] = [sin, -cos];
    }
    let at = batcher.reserve(4, texture?.source ?? null, blend, 4);
    for (let corner = 0; corner < 4; corner++) {
      const u = corner === 1 || corner === 2 ? kind.w : 0;
      const v = corner < 2 ? 0 : kind.h;
      const x = shift.x + xs[index] + (u - kind.centreX) * cos - (v - kind.centreY) * sin;
      const y = shift.y + ys[index] + (u - kind.centreX) * sin + (v - kind.centreY) * cos;
      at = batcher.vertex(at, x, y, z, (kind.x + u) / width, (kind.y + v) / height, colours[index]);
    }
  }
}
