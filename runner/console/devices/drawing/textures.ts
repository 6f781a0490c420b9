import type { SMTEX, SMTRG } from "../../../../sdk/protocol/handles.ts";
import { TEXTURE_CALLS } from "../../../../sdk/protocol/tables/core-calls.ts";
import { totalLength } from "../../../base/bytes.ts";
import { FileError } from "../../../base/errors.ts";
import type { Features } from "../../../base/features.ts";
import { LIMITS } from "../../../base/limits.ts";
import { combineMementos, type Memento } from "../../../base/memento.ts";
import { LinkedFiles } from "../../../formats/documents/linked-files.ts";
import { decodeImage, imageSize } from "../../../formats/image/decode.ts";
import { blankImage, cropImage, flipImage, pasteImage, type RgbaImage } from "../../../formats/image/rgba-image.ts";
import type { Picture, Source, Surface } from "../../../graphics/backend.ts";
import { nextPowerOfTwo, stretchImage } from "../../../graphics/resize.ts";
import { MisuseError, type Service, serve } from "../../calls.ts";
import { fingerprint, HandleTable, type Resource, type ResourceBudget, tryLoad } from "../../resources.ts";
import type { AssetChange, Device } from "../device.ts";
import type { Files } from "../files/files.ts";
import type { Log } from "../system/log.ts";
import { type CartWindow, isSurfaceSize } from "../system/window.ts";
import type { Painter } from "./painter.ts";

export interface Texture extends Resource {
  readonly source: Source;
  /** Before any stretching to a power of two. Texture rectangles are measured in these pixels. */
  readonly width: number;
  readonly height: number;
  /** For a texture from a file: which, and whether it was made under TPOT_POT. */
  readonly origin?: { readonly name: string; readonly fingerprint: string; readonly stretched: boolean };
}

interface Target extends Resource {
  readonly surface: Surface;
  readonly texture: SMTEX;
}

interface Area {
  readonly l: number;
  readonly t: number;
  readonly w: number;
  readonly h: number;
}

interface Parts {
  readonly painter: Painter;
  readonly window: CartWindow;
  readonly files: Files;
  readonly budget: ResourceBudget;
  readonly log: Log;
  readonly features: Features;
}

const SAMPLES = 4;

export function pictureOf(image: RgbaImage, mipmap = false): Picture {
  return { kind: "picture", width: image.width, height: image.height, data: image.data, mipmap, revision: 0 };
}

function textureOf(image: RgbaImage): Texture {
  return { source: pictureOf(image), width: image.width, height: image.height, byteLength: image.data.length };
}

function storedSize(width: number, height: number, stretched: boolean): [number, number] {
  return stretched ? [nextPowerOfTwo(width), nextPowerOfTwo(height)] : [width, height];
}

function pictureBytes(width: number, height: number, mipmap: boolean): number {
  return Math.ceil(width * height * (mipmap ? 16 / 3 : 4));
}

function checkSize(caller: string, width: number, height: number): [number, number] {
  if (isSurfaceSize(width, height)) return [Math.trunc(width), Math.trunc(height)];
  throw new FileError(
    caller,
    `the size ${width} x ${height} is not possible. Each side must be 1 to ${LIMITS.textureSide}`,
  );
}

export function checkArea({ l, t, w, h }: Area, { width, height }: Source): void {
  if ([l, t, w, h].every(Number.isInteger) && Math.min(l, t, w, h) >= 0 && l + w <= width && t + h <= height) return;
  throw new MisuseError(`the area at ${l}, ${t} of ${w} x ${h} must be whole pixels within ${width} x ${height}`);
}

/** A cart's textures and render targets. */
export class Textures implements Device {
  private readonly textures: HandleTable<Texture, SMTEX>;
  private readonly targets: HandleTable<Target, SMTRG>;

  readonly services: readonly Service[] = [
    serve(TEXTURE_CALLS, {
      smTextureCreate: ({ w, h }) => this.tryToMake(() => this.create(...checkSize("smTextureCreate", w, h))),
      smTextureLoad: ({ path, mipmap }) => this.tryToMake(() => this.load(this.parts.files.read(path), path, mipmap)),
      smTextureLoadFromMemory: ({ data, name, mipmap }) => this.tryToMake(() => this.load(data, name, mipmap)),
      smTextureFree: ({ tex }) => this.free(tex),
      smTextureGetWidth: ({ tex, original }) => (original ? this.get(tex) : this.get(tex).source).width,
      smTextureGetHeight: ({ tex, original }) => (original ? this.get(tex) : this.get(tex).source).height,
      smTextureLock: ({ tex, ...area }) => this.readArea(tex, area),
      smTextureUnlock: ({ tex, data, ...area }) => this.writeArea(tex, area, data),
      smTargetCreate: ({ w, h, ms }) =>
        this.tryToMake(() => this.createTarget(...checkSize("smTargetCreate", w, h), ms)),
      smTargetTexture: ({ trg }) => this.targets.get(trg).texture,
      smTargetFree: ({ trg }) => this.freeTarget(trg),
      isTexture: ({ tex }) => this.find(tex) !== undefined,
    }),
  ];

  constructor(private readonly parts: Parts) {
    this.textures = new HandleTable("texture", parts.budget);
    this.targets = new HandleTable("target", parts.budget);
  }

  find(handle: number): Texture | undefined {
    return this.textures.find(handle);
  }

  get(handle: number): Texture {
    return this.textures.get(handle);
  }

  /** As `get`, but 0 is no texture rather than a mistake. */
  optional(handle: number): Texture | null {
    return handle === 0 ? null : this.get(handle);
  }

  surfaceOf(target: number): Surface {
    return this.targets.get(target).surface;
  }

  /** Throws a FileError or an OverBudgetError, for `tryLoad`. */
  load(bytes: Uint8Array, name: string, mipmap = false): SMTEX {
    return this.textures.add(this.decode(bytes, name, mipmap, this.parts.painter.state.repeat));
  }

  /** The SDK must call `forgetTextures` after any call that leads here. */
  free(handle: number): void {
    if (handle === 0) return;
    if (this.get(handle).source.kind === "surface")
      throw new MisuseError("this is a target's texture. Free it with smTargetFree");
    this.parts.painter.release(this.textures.remove(handle).source);
  }

  /** For one reading of a map, a sheet or a font, whose images then go to `addAll`. */
  linkedFiles(): LinkedFiles {
    const { files, features, log } = this.parts;
    return new LinkedFiles({
      find: (path) => files.find(path),
      decodeImage: (bytes, name) => decodeImage(bytes, name, features),
      warn: log.warnOnce,
    });
  }

  /** Makes a texture of each image, or of none. Their owner swaps them after an edit, with `replaceAll`. */
  addAll(images: readonly RgbaImage[], name: string): SMTEX[] {
    const handles: SMTEX[] = [];
    try {
      for (const image of images) {
        this.parts.budget.requireRoom(image.data.length, name);
        handles.push(this.textures.add(textureOf(image)));
      }
    } catch (error) {
      this.freeAll(handles);
      throw error;
    }
    return handles;
  }

  /** This and `freeAll` pass over a texture that the cart has freed already. */
  replaceAll(handles: readonly number[], images: readonly RgbaImage[], name: string): void {
    this.parts.budget.requireRoom(totalLength(images.map(({ data }) => data)), name);
    for (const [index, handle] of handles.entries())
      if (this.find(handle)) this.replace(handle, textureOf(images[index]));
  }

  freeAll(handles: Iterable<number>): void {
    for (const handle of handles) if (this.find(handle)) this.free(handle);
  }

  finale(): void {
    for (const source of this.sources()) this.parts.painter.release(source);
    this.textures.clear();
    this.targets.clear();
  }

  replaceAsset({ name, oldFingerprint, bytes, concerns }: AssetChange): boolean {
    const changed = this.textures
      .list()
      .filter(([, { origin }]) => origin?.fingerprint === oldFingerprint && concerns(origin.name));
    for (const [handle, { source, origin }] of changed) {
      this.replace(
        handle,
        this.decode(bytes, name, source.kind === "picture" && source.mipmap, origin?.stretched === true),
      );
    }
    return changed.length > 0;
  }

  capture(): Memento {
    const { painter } = this.parts;
    const surfaces = this.targets.list().map(([, { surface }]) => painter.backend.save(surface));
    const saved = combineMementos([this.textures.capture(), this.targets.capture(), ...surfaces]);
    return {
      holds: saved.holds,
      restore: (): void => {
        const before = this.sources();
        saved.restore();
        const after = new Set(this.sources());
        for (const source of before) if (!after.has(source)) painter.release(source);
      },
    };
  }

  private sources(): Source[] {
    return this.textures.list().map(([, texture]) => texture.source);
  }

  private tryToMake<H>(make: () => H): H | 0 {
    this.parts.window.requireOpen();
    return tryLoad(this.parts.log, 0, make);
  }

  private decode(bytes: Uint8Array, name: string, mipmap: boolean, stretched: boolean): Texture {
    const claimed = imageSize(bytes, name);
    const [storedWidth, storedHeight] = storedSize(...checkSize(name, claimed.width, claimed.height), stretched);
    const byteLength = pictureBytes(storedWidth, storedHeight, mipmap);
    this.parts.budget.requireRoom(byteLength, name);
    const image = decodeImage(bytes, name, this.parts.features);
    const picture = pictureOf(stretchImage(image, storedWidth, storedHeight), mipmap);
    return {
      source: stretched ? { ...picture, stretchedFrom: { width: image.width, height: image.height } } : picture,
      width: image.width,
      height: image.height,
      byteLength,
      origin: { name, fingerprint: fingerprint(bytes), stretched },
    };
  }

  private create(width: number, height: number): SMTEX {
    const size = storedSize(width, height, this.parts.painter.state.repeat);
    const byteLength = pictureBytes(...size, false);
    this.parts.budget.requireRoom(byteLength, "smTextureCreate");
    return this.textures.add({ source: pictureOf(blankImage(...size)), width, height, byteLength });
  }

  private replace(handle: number, texture: Texture): void {
    this.parts.painter.release(this.get(handle).source);
    this.textures.replace(handle, texture);
  }

  private readArea(handle: number, area: Area): Uint8Array | null {
    const { source } = this.get(handle);
    if (source.kind === "surface") return null;
    checkArea(area, source);
    return flipImage(cropImage(source, area.l, area.t, area.w, area.h)).data;
  }

  private writeArea(handle: number, area: Area, data: Uint8Array): void {
    const texture = this.get(handle);
    const { source } = texture;
    checkArea(area, source);
    if (source.kind === "surface" || data.length !== area.w * area.h * 4)
      throw new MisuseError("these are not the locked pixels");
    const picture = { ...source, data: source.data.slice() };
    pasteImage(picture, flipImage({ width: area.w, height: area.h, data }), area.l, area.t);
    this.replace(handle, { ...texture, source: picture });
  }

  private createTarget(width: number, height: number, multisampling: number): SMTRG {
    const samples = multisampling > 1 ? SAMPLES : 0;
    // Colour and depth for each sample, and the resolved colour.
    const byteLength = width * height * (samples > 0 ? samples * 8 + 4 : 8);
    this.parts.budget.requireRoom(byteLength, "smTargetCreate");
    const surface: Surface = { kind: "surface", width, height, samples };
    this.parts.painter.countNewSurface(surface);
    const texture = this.textures.add({ source: surface, width, height, byteLength: 0 });
    return this.targets.add({ surface, texture, byteLength });
  }

  private freeTarget(handle: number): void {
    if (handle === 0) return;
    const { painter } = this.parts;
    const { surface, texture } = this.targets.get(handle);
    if (painter.target === surface) throw new MisuseError("this target is being drawn on. Call smRenderEnd first");
    painter.release(surface);
    this.textures.remove(texture);
    this.targets.remove(handle);
  }
}
