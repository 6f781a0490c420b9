import * as little from "littlejsengine";
import { HEIGHT, Motions, type Side, WIDTH, wrap } from "./work.ts";

/** The release build, drawing with `drawTile` and no engine objects, and allocating nothing in a frame. */
export async function littlejsSide(count: number, imageUrl: string, side: number): Promise<Side> {
  const { drawTile, vec2, WHITE } = little;
  const places = Array.from({ length: count }, () => vec2(Math.random() * WIDTH, Math.random() * HEIGHT));
  const rotations = new Float32Array(count).map(() => Math.random() * 2 * Math.PI);
  const { across, down, turn } = new Motions(count);
  const size = vec2(side);

  function render(): void {
    const tile = little.tile(0, side);
    for (let index = 0; index < count; index++) {
      const place = places[index];
      place.x = wrap(place.x + across[index], WIDTH);
      place.y = wrap(place.y + down[index], HEIGHT);
      rotations[index] += turn[index];
      drawTile(place, size, tile, WHITE, rotations[index]);
    }
  }

  little.setEngineManualStep(true);
  little.glSetAntialias(false);
  little.setTilesPixelated(false);
  little.setCanvasFixedSize(vec2(WIDTH, HEIGHT));
  little.setCameraScale(1);
  little.setCameraPos(vec2(WIDTH / 2, HEIGHT / 2));
  // A frame that is not in the document is never composited, as the other sides' canvases are not.
  await little.engineInit(
    undefined,
    undefined,
    undefined,
    render,
    undefined,
    [imageUrl],
    document.createElement("div"),
  );
  return { gl: little.glContext, frame: () => little.engineStep() };
}
