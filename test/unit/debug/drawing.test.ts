import { expect, test } from "vitest";
import { layersAt } from "../../../runner/console/debug/drawing/layers.ts";
import { profileFrame } from "../../../runner/console/debug/profile/profile-frame.ts";
import { looping } from "../../support/carts/test-cart.ts";
import { debugCart, PATIENT } from "../../support/debug.ts";

const SCENE = looping(
  `const holed = sm.smTextureCreate(2, 1);
  sm.smTextureLock(holed, 0, 0, 2, 1, false).set([0xffff0000, 0]); sm.smTextureUnlock(holed);
  const sprite = new S.smEntity2D(holed, 0, 0, 2, 1), box = new S.smEntity2D(0, 0, 0, 8, 8), shade = new S.smEntity2D(0, 0, 0, 64, 48);
  shade.setBlend(S.BLEND_MULTIPLY);
  const target = sm.smTargetCreate(16, 16), copy = new S.smEntity2D(sm.smTargetTexture(target), 0, 0, 16, 16);
  const left = () => {
    return 0;
  };`,
  `sm.smRenderBegin2D(false, target); sm.smClrscr(0);
  box.render(8, 0); // in the target
  sm.smRenderEnd(); sm.smRenderBegin2D();
  sm.smClrscr(0xff000040);
  for (let i = 0; i < 3; i++) {
    box.render(10 * i, left()); // boxes
    sprite.render(10 * i, 0, 0, 4, 8); // sprites
  }
  copy.render(40, 20);
  sm.smRenderLinefd(0, 40, 0.5, 30, 40, 0.5, 0xffffffff);
  shade.render(0, 0);
  sm.smRenderEnd();`,
);

test("a pixel leads to the statement that drew it, through holes, shades and render targets", async () => {
  const cart = await debugCart(SCENE);
  cart.play(2);
  const drawer = async (x, y) => {
    const layers = await cart.debug.run(layersAt(cart.debug.history, 2, x, y), PATIENT);
    expect(layers[0]).toMatchObject({ what: "A quad, multiplying", place: cart.lineOf("shade.render") });
    return cart.go({ kind: "moment", moment: layers.find(({ isMain }) => isMain).moment });
  };
  expect([await drawer(11, 4), await cart.value("i")]).toEqual([expect.stringContaining("// sprites"), "1"]);
  expect([await drawer(26, 4), await cart.value("i")]).toEqual([expect.stringContaining("// boxes"), "2"]);
  expect(await drawer(50, 22)).toContain("// in the target");
  expect(await drawer(50, 32)).toBe("sm.smClrscr(0xff000040);");
  expect(await drawer(15, 40)).toContain("smRenderLinefd");
});

test("a frame's profile says why each of its draw calls began, and where", async () => {
  const cart = await debugCart(SCENE);
  cart.play(2);
  const { splits } = await cart.debug.run(profileFrame(cart.debug.history, 2), PATIENT);
  expect(splits.reduce((sum, { count }) => sum + count, 0)).toBe(cart.machine.drawStats.drawCalls);
  expect(splits.slice(0, 2)).toMatchObject([
    { reason: "Another texture", count: 3, place: cart.lineOf("// sprites") },
    { reason: "Another texture", count: 2, place: cart.lineOf("// boxes") },
  ]);
});
