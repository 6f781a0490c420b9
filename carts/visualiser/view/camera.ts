import {
  readSave,
  SMK_A,
  SMK_D,
  SMK_E,
  SMK_LBUTTON,
  SMK_Q,
  SMK_R,
  SMK_S,
  SMK_W,
  SMKST_HIT,
  SMKST_KEEP,
  writeSave,
} from "smelt";
import { HOME, options } from "../options.ts";
import { sm } from "../system.ts";

/** As the options of the same names. */
export type Pose = Record<keyof typeof HOME, number>;

interface SavedCamera {
  /** The options at the time. Changing those overrules the saved pose. */
  readonly start: Pose;
  readonly pose: Pose;
}

const SAVE_KEY = "camera";
const KEYS_A_SECOND = 30;
const DEGREES_A_PIXEL = 0.15;

function isDown(key: number): boolean {
  const state = sm.smGetKeyState(key);
  return state === SMKST_HIT || state === SMKST_KEEP;
}

function axis(less: number, more: number): number {
  return Number(isDown(more)) - Number(isDown(less));
}

/** The camera that the user steers. Each view applies its pose relative to that view's own starting place. */
export class Camera {
  readonly pose: Pose;
  private readonly start: Pose;
  private mouse = sm.smGetMouse2f();

  constructor() {
    const { px, py, pz, rx, ry, rz, savevp } = options;
    this.start = { px, py, pz, rx, ry, rz };
    const saved = savevp ? readSave<SavedCamera | null>(SAVE_KEY, null) : null;
    const isCurrent = JSON.stringify(saved?.start) === JSON.stringify(this.start);
    this.pose = { ...this.start, ...(isCurrent && saved?.pose) };
  }

  update(seconds: number): void {
    const { pose, start } = this;
    const isReset = sm.smGetKeyState(SMK_R) === SMKST_HIT;
    if (isReset) Object.assign(pose, start);
    const changes = [isReset, this.move(KEYS_A_SECOND * seconds), this.turn()];
    if (options.savevp && changes.includes(true)) writeSave(SAVE_KEY, { start, pose } satisfies SavedCamera);
  }

  private move(distance: number): boolean {
    const { pose } = this;
    const [right, ahead, up] = [axis(SMK_A, SMK_D), axis(SMK_S, SMK_W), axis(SMK_E, SMK_Q)];
    const heading = options.flat ? 0 : ((pose.rz - HOME.rz) * Math.PI) / 180;
    pose.px += distance * (right * Math.cos(heading) - ahead * Math.sin(heading));
    pose.py -= distance * (right * Math.sin(heading) + ahead * Math.cos(heading));
    pose.pz += distance * up;
    return right !== 0 || ahead !== 0 || up !== 0;
  }

  private turn(): boolean {
    const before = this.mouse;
    this.mouse = sm.smGetMouse2f();
    const [across, down] = [this.mouse.x - before.x, this.mouse.y - before.y];
    if (options.flat || sm.smGetKeyState(SMK_LBUTTON) !== SMKST_KEEP) return false;
    this.pose.rz += across * DEGREES_A_PIXEL;
    this.pose.ry += down * DEGREES_A_PIXEL;
    return across !== 0 || down !== 0;
  }
}
