import { SMELT_APILEVEL } from "../protocol/constants.ts";
import { type DrawingFunctions, drawingFunctions } from "./drawing.ts";
import { type InputFunctions, inputFunctions } from "./input.ts";
import { clearHooks, type LoopFunctions, loopFunctions } from "./main-loop.ts";
import { type SceneFunctions, sceneFunctions } from "./scene.ts";
import { type SoundFunctions, soundFunctions } from "./sound.ts";
import { resetCore, type SystemFunctions, systemFunctions } from "./system.ts";
import { type TextureFunctions, textureFunctions } from "./textures.ts";

/** The core of SMELT, from `smGetInterface`. */
export interface SMELT
  extends SystemFunctions,
    LoopFunctions,
    InputFunctions,
    SceneFunctions,
    DrawingFunctions,
    TextureFunctions,
    SoundFunctions {
  /** Gives back one `smGetInterface`. The last one shuts the core down, and this object can no longer be used. */
  smRelease(): void;
}

let core: SMELT | null = null;
let references = 0;

function smRelease(): void {
  if (!core || --references > 0) return;
  core.smFinale();
  clearHooks();
  for (const name of Object.keys(core)) {
    Reflect.set(core, name, (): never => {
      throw new Error(`${name}: this interface was released by smRelease. Call smGetInterface for a new one`);
    });
  }
  core = null;
}

/** The core, if `apilevel` is `SMELT_APILEVEL`; otherwise null. Every call returns the same object, and counts it. */
export function smGetInterface(apilevel: typeof SMELT_APILEVEL): SMELT;
export function smGetInterface(apilevel: number): SMELT | null;
export function smGetInterface(apilevel: number): SMELT | null {
  if (apilevel !== SMELT_APILEVEL) return null;
  references++;
  // Not at the release itself, after which the player still shows the last title and frame.
  if (!core) resetCore();
  core ??= {
    ...systemFunctions,
    ...loopFunctions,
    ...inputFunctions,
    ...sceneFunctions,
    ...drawingFunctions,
    ...textureFunctions,
    ...soundFunctions,
    smRelease,
  };
  return core;
}
