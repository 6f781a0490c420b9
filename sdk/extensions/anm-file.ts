import { nameOfBytes } from "../bridge/byte-names.ts";
import { connect } from "../bridge/host.ts";
import { forgetTextures } from "../bridge/known-textures.ts";
import { link } from "../bridge/link.ts";
import { animationOf, type LoadedSheet, loadedSheets } from "../bridge/loaded-sheets.ts";
import { wrongArgument } from "../bridge/misuse.ts";
import type { smTexRect } from "../core/types.ts";
import type { SMTEX } from "../protocol/handles.ts";
import { listNearNames } from "../protocol/near-names.ts";
import { ANM_CALLS, type smTexMarks } from "../protocol/tables/pack-calls.ts";

export type { smSlice, smTexMarks } from "../protocol/tables/pack-calls.ts";

/** A sprite of an .anm file, or one frame of an animation. Draw it with `new smEntity2D(info.tex, info.rect)`. */
export interface smTexInfo extends smTexMarks {
  /** The sprite's name; for a frame, its animation's. */
  name: string;
  /** The path of its image within the .anm. */
  path: string;
  /** The texture of that image. */
  tex: SMTEX;
  /** The part of the texture that it shows. */
  rect: smTexRect;
}

/** An animation, to play with `smAnimation2D` or `smAnimation3D`. */
export interface smAnmInfo {
  /** The animation's name. */
  name: string;
  /** What happens after the last frame: 0 stays there, 1 starts again, and 2 goes back and forth. */
  mode: number;
  /** The number of frames. */
  fc: number;
  /** The frames, in order. */
  frames: smTexInfo[];
  /** For each frame, how many steps it lasts. */
  framedur: number[];
}

const host = connect(ANM_CALLS);

/** Images, with named sprites and animations cut from them: an .anm, an .aseprite file or a JSON sheet. */
export class smAnmFile {
  #sheet: LoadedSheet | undefined;
  readonly #sprites = new Map<string, smTexInfo>();
  readonly #animations = new Map<string, smAnmInfo>();

  /**
   * Loads the bytes of a file, in place of any that was loaded, and makes its textures, so `smInit` comes first. If it
   * cannot, logs why and returns false.
   * @param options `layers` names the layers or groups of an .aseprite file to draw, in place of the visible ones.
   */
  loadAnmFromMemory(data: Uint8Array, options?: { layers?: readonly string[] }): boolean {
    const name = nameOfBytes(data);
    const loaded = host.loadAnmFromMemory({ data, name, layers: options?.layers });
    if (!loaded) return false;
    this.close();
    this.#sheet = { name, textures: [...loaded.textures], sprites: this.#sprites, animations: this.#animations };
    for (const sprite of loaded.sprites) this.#sprites.set(sprite.name, sprite);
    for (const animation of loaded.animations) this.#animations.set(animation.name, animationOf(animation));
    if (link.heap) loadedSheets.add(this.#sheet);
    return true;
  }

  /** Frees the textures. Drawing its sprites afterwards is an error. */
  close(): void {
    for (const tex of this.#sheet?.textures ?? []) host.freeAnmTexture({ tex });
    forgetTextures();
    if (this.#sheet) loadedSheets.delete(this.#sheet);
    this.#sheet = undefined;
    this.#sprites.clear();
    this.#animations.clear();
  }

  /** The sprite with this name. An unknown name throws an error that lists the nearest ones. */
  getTextureInfo(name: string): smTexInfo {
    const sprite = this.#sprites.get(name);
    if (sprite) return sprite;
    if (this.#animations.has(name)) throw new Error(`getTextureInfo: "${name}" is an animation. Use getAnimationInfo`);
    throw this.#unknown("getTextureInfo", "sprite", name, [...this.#sprites.keys()]);
  }

  /** The animation with this name. An unknown name throws an error that lists the nearest ones. */
  getAnimationInfo(name: string): smAnmInfo {
    const animation = this.#animations.get(name);
    if (animation) return animation;
    if (this.#sprites.has(name)) throw new Error(`getAnimationInfo: "${name}" is a sprite. Use getTextureInfo`);
    throw this.#unknown("getAnimationInfo", "animation", name, [...this.#animations.keys()]);
  }

  /** The names that `getTextureInfo` knows. */
  getTextureNames(): string[] {
    return [...this.#sprites.keys()];
  }

  /** The names that `getAnimationInfo` knows. */
  getAnimationNames(): string[] {
    return [...this.#animations.keys()];
  }

  #unknown(caller: string, kind: string, name: string, known: readonly string[]): Error {
    if (typeof name !== "string") return wrongArgument(caller, "name", "a string", name);
    if (!this.#sheet) {
      return new Error(`${caller}: no .anm is loaded. Call loadAnmFromMemory first; if that failed, the log says why`);
    }
    const hint = known.length > 0 ? `Did you mean ${listNearNames(name, known)}?` : "It has none at all";
    return new Error(`${caller}: ${this.#sheet.name} has no ${kind} ${JSON.stringify(name)}. ${hint}`);
  }
}
