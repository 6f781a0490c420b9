import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { encodePng } from "../../../runner/formats/image/encode.ts";
import { fromRoot } from "../../../tools/build/target.ts";
import { opening, startCart } from "../../support/machine.ts";

const page = readFileSync(fromRoot("docs/swarms.md"), "utf8");
const [swarm, _sweep, batch, tiles, mesh] = [...page.matchAll(/```ts\n(.*?)```/gs)].map(([, code]) => code);

test("the swarm in docs/swarms.md hits and grazes its player", async () => {
  const cart = await startCart(swarm);
  cart.step(300);
  const { hits, grazes } = cart.exports().player;
  expect(hits).toBeGreaterThan(0);
  expect(grazes).toBeGreaterThan(hits);
});

test.each([
  ["batch", batch, { quads: 5000 }],
  ["tile map", tiles, { quads: 1 }],
  ["mesh", mesh, { triangles: 1 }],
])("the %s in docs/swarms.md draws in one call", async (_, example, drawn) => {
  const [setUp, draw] = example.split(/\/\/ In a scene.*/);
  const cart = await startCart({
    "tiles.png": encodePng({ width: 16, height: 16, data: new Uint8Array(16 * 16 * 4).fill(255) }),
    "main.ts": `${opening(640, 480)} const { smMesh, smSpriteBatch, smTileMap } = S; ${setUp}
      sm.smRenderBegin2D(); ${draw} sm.smRenderEnd();`,
  });
  expect(cart.machine.drawStats).toMatchObject({ drawCalls: 1, ...drawn });
});
