import { addCommand, floats, ints } from "../bridge/command-stream.ts";
import { connect } from "../bridge/host.ts";
import { checkNumber, checkVector } from "../bridge/misuse.ts";
import { smMatrix } from "../math/matrix.ts";
import { Command, type CommandCode } from "../protocol/commands.ts";
import type { SMTRG } from "../protocol/handles.ts";
import { SCENE_CALLS } from "../protocol/tables/core-calls.ts";

/** Scenes and their cameras. Drawing counts only between a begin and `smRenderEnd`. */
export interface SceneFunctions {
  /**
   * Starts a flat scene with a fresh camera: (0,0) is the top left and y goes down.
   * @param ztest Whether a greater z covers a lesser one. Only `BLEND_ZWRITE` draws leave their depth.
   * @param trg The target to draw on, or 0 for the screen.
   * @returns false if a scene is already open.
   */
  smRenderBegin2D(ztest?: boolean, trg?: SMTRG | null): boolean;
  /**
   * Starts a scene in perspective with a fresh camera: y is up, and it sees from 0.1 to 1000 along -z.
   * @param fov The vertical field of view, in degrees.
   * @param trg The target to draw on, or 0 for the screen.
   * @param ztest Whether nearer things cover farther ones, as they do by default.
   * @returns false if a scene is already open.
   */
  smRenderBegin3D(fov: number, trg?: SMTRG | null, ztest?: boolean): boolean;
  /** Ends the scene. Returns false if none was open. */
  smRenderEnd(): boolean;
  /** Clears the screen or target to a colour, and resets its depth. Either can be turned off. */
  smClrscr(color: number, clearcol?: boolean, cleardep?: boolean): void;
  /**
   * Shifts the picture by `-pos`, then turns it `rot` degrees counter-clockwise about the screen point `dpos`.
   * If any of the three is null or missing, resets the camera.
   */
  sm2DCamera5f3v(pos?: ArrayLike<number> | null, dpos?: ArrayLike<number> | null, rot?: number | null): void;
  /** Puts the camera at `pos`, turned by `rot` degrees about x, y and z. If either is null or missing, resets it. */
  sm3DCamera6f2v(pos?: ArrayLike<number> | null, rot?: ArrayLike<number> | null): void;
  /** Multiplies the view, on the right, by an `smMatrix` or by 16 numbers in column-major order. */
  smMultViewMatrix(mat: smMatrix | ArrayLike<number>): void;
  /**
   * The RGBA bytes of a rectangle of the current target, or of the screen outside a scene. As in OpenGL, `y` counts
   * from the bottom and the bottom row comes first. This is slow: the player must draw in software to answer it.
   */
  smPixelCopy(x: number, y: number, w: number, h: number): Uint8Array;
}

const host = connect(SCENE_CALLS);

function addFloats(code: CommandCode, values: ArrayLike<number>, count: number): void {
  const at = addCommand(code);
  for (let index = 0; index < count; index++) floats[at + index] = values[index];
}

export const sceneFunctions: SceneFunctions = {
  smRenderBegin2D: (ztest = false, trg = 0) => host.smRenderBegin2D({ ztest, trg: trg ?? 0 }),
  smRenderBegin3D: (fov, trg = 0, ztest = true) => host.smRenderBegin3D({ fov, trg: trg ?? 0, ztest }),
  smRenderEnd: () => host.smRenderEnd({}),
  smClrscr(color, clearcol = true, cleardep = true) {
    checkNumber("smClrscr", "color", color);
    const at = addCommand(Command.clear);
    ints[at] = color;
    ints[at + 1] = clearcol ? 1 : 0;
    ints[at + 2] = cleardep ? 1 : 0;
  },
  sm2DCamera5f3v(pos, dpos, rot) {
    if (!pos || !dpos || rot === null || rot === undefined) {
      addCommand(Command.resetCamera);
      return;
    }
    checkVector("sm2DCamera5f3v", "pos", pos, 2);
    checkVector("sm2DCamera5f3v", "dpos", dpos, 2);
    addFloats(Command.camera2D, [pos[0], pos[1], dpos[0], dpos[1], checkNumber("sm2DCamera5f3v", "rot", rot)], 5);
  },
  sm3DCamera6f2v(pos, rot) {
    if (!pos || !rot) {
      addCommand(Command.resetCamera);
      return;
    }
    checkVector("sm3DCamera6f2v", "pos", pos, 3);
    checkVector("sm3DCamera6f2v", "rot", rot, 3);
    addFloats(Command.camera3D, [pos[0], pos[1], pos[2], rot[0], rot[1], rot[2]], 6);
  },
  smMultViewMatrix(mat) {
    const cells = mat instanceof smMatrix ? mat.m : mat;
    checkVector("smMultViewMatrix", "mat", cells, 16);
    addFloats(Command.multiplyView, cells, 16);
  },
  smPixelCopy: (x, y, w, h) => host.smPixelCopy({ x, y, w, h }),
};
