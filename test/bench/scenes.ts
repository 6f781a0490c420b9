import { encodeText } from "../../runner/base/text.ts";
import { programOf } from "../../runner/compile/bundle/compile.ts";
import { type Cart, cartFromFiles, packCart } from "../../runner/formats/cart/cart.ts";
import { encodePng } from "../../runner/formats/image/encode.ts";
import { loadEsbuild } from "../../runner/node/esbuild.ts";
import { HEIGHT, MOST_SPEED, MOST_SPIN, STEERING, TARGET, WIDTH } from "./page/work.ts";

/** A shaded ball with a soft edge, so that no rasteriser can skip filtering or blending. */
export function ballPng(side: number): Uint8Array {
  const data = new Uint8Array(side * side * 4);
  for (let at = 0; at < side * side; at++) {
    const [x, y] = [at % side, Math.floor(at / side)].map((place) => (place + 0.5) / side);
    data.set([255 * x, 255 * y, 200, 230 * Math.max(0, 1 - (2 * Math.hypot(x - 0.5, y - 0.5)) ** 4)], at * 4);
  }
  return encodePng({ width: side, height: side, data });
}

/** A cart that has a ball of `side` pixels as `texture`, runs `setUp` once, and `draw` in a scene in every frame. */
export function sceneOf(side: number, setUp: string, draw: string): Cart {
  const main = `import { SMELT_APILEVEL, smEntity2D, smGetInterface, smSwarm, smTTFont } from "smelt";
const sm = smGetInterface(SMELT_APILEVEL);
sm.smVidMode(${WIDTH}, ${HEIGHT}, true);
sm.smInit();
const texture = sm.smTextureLoad("ball.png");
${setUp}
sm.smUpdateFunc(() => {
  sm.smRenderBegin2D();
  sm.smClrscr(0xff000000);
  ${draw}
  sm.smRenderEnd();
});
await sm.smMainLoop();`;
  return cartFromFiles(new Map(Object.entries({ "main.ts": encodeText(main), "ball.png": ballPng(side) })), "bench");
}

export async function packOf(cart: Cart): Promise<Uint8Array> {
  return packCart(cart, await programOf(cart, loadEsbuild));
}

/** Plain JavaScript that defines `frame`, which moves `count` balls and runs `draw` for each `ball`. */
export function ballLoop(count: number, draw = "sprite.render(ball.x, ball.y, ball.rotation);"): string {
  return `const random = (most) => Math.random() * most;
const balls = Array.from({ length: ${count} }, () => ({
  x: random(${WIDTH}), y: random(${HEIGHT}), dx: random(2), dy: random(2), rotation: random(6), own: null,
}));
function frame() {
  for (let index = 0; index < balls.length; index++) {
    const ball = balls[index];
    ball.x += ball.dx;
    ball.y += ball.dy;
    if (ball.x > ${WIDTH}) ball.x -= ${WIDTH};
    if (ball.y > ${HEIGHT}) ball.y -= ${HEIGHT};
    ${draw}
  }
}`;
}

export function spriteSetUp(side: number): string {
  return `const sprite = new smEntity2D(texture, 0, 0, ${side}, ${side}); sprite.setCentre(${side / 2}, ${side / 2});`;
}

export function swarmScene(count: number, side: number): Cart {
  const setUp = `const swarm = new smSwarm({ texture, edge: "wrap" });
const upTo = (max) => ({ min: 0, max });
swarm.spawn({
  count: ${count}, x: upTo(${WIDTH}), y: upTo(${HEIGHT}), angle: upTo(2 * Math.PI), speed: upTo(${MOST_SPEED}),
  rotation: upTo(2 * Math.PI), spin: upTo(${MOST_SPIN}),
});`;
  return sceneOf(side, setUp, "swarm.update(); swarm.render();");
}

export function steeredSwarmScene(count: number, side: number): Cart {
  const setUp = `const kinds = [{ x: 0, y: 0, w: ${side}, h: ${side}, facing: "right" }];
const swarm = new smSwarm({ texture, kinds, edge: "wrap" });
swarm.spawn({ count: ${count}, ...${JSON.stringify(STEERING)}, color: 0xffffffff, endColor: 0x00ffffff });`;
  return sceneOf(side, setUp, `swarm.setTarget(${TARGET.x}, ${TARGET.y}); swarm.update(); swarm.render();`);
}
