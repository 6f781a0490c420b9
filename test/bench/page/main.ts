import { consoleSide, type SentCart } from "./console-side.ts";
import { littlejsSide } from "./littlejs-side.ts";
import { pixiSide, pixiSpritesSide, steeredPixiSide } from "./pixi-side.ts";
import { HEIGHT, type Side, WIDTH } from "./work.ts";

export interface FrameTimes {
  /** Until the frame's last call has returned. */
  readonly submitMs: number;
  /** Until the GPU has finished it. */
  readonly finishedMs: number;
}

const INDICES_PER_QUAD = 6;
/** Lets the processes that carried the request go back to sleep, or they take the core in the middle of a frame. */
const SETTLING_MS = 16;
const sides = new Map<string, Side & { quads?(): number }>();

function sideNamed(name: string): Side & { quads?(): number } {
  const side = sides.get(name);
  if (!side) throw new Error(`There is no side ${name}`);
  return side;
}

/** Reading pixels is the one sure way to wait for the GPU. */
function readPixels(gl: WebGL2RenderingContext, width: number, height: number): Uint8Array {
  const pixels = new Uint8Array(width * height * 4);
  gl.readPixels(0, 0, width, height, gl.RGBA, gl.UNSIGNED_BYTE, pixels);
  return pixels;
}

function removeSpies(gl: WebGL2RenderingContext): void {
  for (const spy of ["drawElements", "drawArraysInstanced"]) Reflect.deleteProperty(gl, spy);
}

function cutDraws(gl: WebGL2RenderingContext): void {
  const { drawElements, drawArraysInstanced } = WebGL2RenderingContext.prototype;
  gl.drawElements = (mode, indices, type, offset): void =>
    drawElements.call(gl, mode, Math.min(indices, INDICES_PER_QUAD), type, offset);
  gl.drawArraysInstanced = (mode, first, vertices, instances): void =>
    drawArraysInstanced.call(gl, mode, first, vertices, Math.min(instances, 1));
}

const bench = {
  async addConsole(name: string, cart: SentCart, usesWebGl: boolean): Promise<void> {
    sides.set(name, await consoleSide(cart, usesWebGl));
  },

  async addPeers(count: number, imageUrl: string, side: number): Promise<void> {
    sides.set("pixi", await pixiSide(count, imageUrl));
    sides.set("littlejs", await littlejsSide(count, imageUrl, side));
  },

  async addSteeredPixi(count: number, imageUrl: string): Promise<void> {
    sides.set("pixi", await steeredPixiSide(count, imageUrl));
  },

  async addPixiSprites(count: number, imageUrl: string): Promise<void> {
    sides.set("pixi", await pixiSpritesSide(count, imageUrl));
  },

  /** Lets the JavaScript engine settle. Drawing is skipped, as a software GPU would take minutes over it. */
  warmUp(name: string, frames: number): void {
    const { gl, frame } = sideNamed(name);
    if (gl) gl.drawElements = gl.drawArraysInstanced = (): void => {};
    for (let done = 0; done < frames; done++) frame();
    if (gl) removeSpies(gl);
  },

  /** With `isCut`, all of a frame is submitted, but a software GPU draws only the first sprite of each call. */
  async time(name: string, isCut: boolean): Promise<FrameTimes> {
    const side = sideNamed(name);
    if (side.gl && isCut) cutDraws(side.gl);
    await new Promise((resolve) => setTimeout(resolve, SETTLING_MS));
    const start = performance.now();
    side.frame();
    const submitMs = performance.now() - start;
    if (side.gl) readPixels(side.gl, 1, 1);
    const finishedMs = performance.now() - start;
    if (side.gl) removeSpies(side.gl);
    return { submitMs, finishedMs };
  },

  /** Runs a frame, and counts the quads in the calls that reach WebGL. Fails if they leave most of the picture dark. */
  countSprites(name: string): number {
    const { gl, frame, quads } = sideNamed(name);
    if (!gl) {
      frame();
      return quads?.() ?? 0;
    }
    const { prototype } = WebGL2RenderingContext;
    let count = 0;
    gl.drawElements = (mode, indices, type, offset): void => {
      count += indices / INDICES_PER_QUAD;
      prototype.drawElements.call(gl, mode, indices, type, offset);
    };
    gl.drawArraysInstanced = (mode, first, vertices, instances): void => {
      count += instances;
      prototype.drawArraysInstanced.call(gl, mode, first, vertices, instances);
    };
    frame();
    removeSpies(gl);
    const lit = readPixels(gl, WIDTH, HEIGHT).filter((value, at) => at % 4 === 2 && value > 0).length;
    if (lit < (WIDTH * HEIGHT) / 2) throw new Error(`${name} lit only ${lit} pixels`);
    return count;
  },
};

declare global {
  var smeltBench: typeof bench;
}

globalThis.smeltBench = bench;
