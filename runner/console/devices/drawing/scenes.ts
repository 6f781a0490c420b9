import { SCENE_CALLS } from "../../../../sdk/protocol/tables/core-calls.ts";
import { combineMementos, type Memento } from "../../../base/memento.ts";
import { encodeBmp, encodePng } from "../../../formats/image/encode.ts";
import { cropImage, flipImage, makeOpaque, type RgbaImage } from "../../../formats/image/rgba-image.ts";
import type { Surface } from "../../../graphics/backend.ts";
import { unpremultiplyImage } from "../../../graphics/edges/premultiply.ts";
import { flatProjection, perspectiveProjection } from "../../../graphics/matrix.ts";
import { VERTEX_WORDS } from "../../../graphics/vertices.ts";
import { MisuseError, type Service, serve } from "../../calls.ts";
import { tryLoad } from "../../resources.ts";
import type { Device } from "../device.ts";
import type { OutputFiles } from "../files/output-files.ts";
import type { Log } from "../system/log.ts";
import type { CartWindow } from "../system/window.ts";
import type { Painter } from "./painter.ts";
import { checkArea, type Textures } from "./textures.ts";

interface Parts {
  readonly painter: Painter;
  readonly textures: Textures;
  readonly window: CartWindow;
  readonly outputs: OutputFiles;
  readonly log: Log;
}

/** The 32-bit words of a "bytes" argument. */
export function wordsOf(bytes: Uint8Array): Int32Array {
  return new Int32Array(bytes.buffer, bytes.byteOffset, bytes.length >>> 2);
}

/** Begins and ends scenes, and reads, saves and releases the screen. */
export class Scenes implements Device {
  /** The screen that the back end has storage for. */
  private stored: Surface;

  readonly services: readonly Service[] = [
    serve(SCENE_CALLS, {
      smRenderBegin2D: ({ ztest, trg }) => {
        const target = this.surfaceOf(trg);
        const projection = flatProjection(target.width, target.height);
        return this.parts.painter.begin({
          target,
          projection,
          isScreen: trg === 0,
          is3D: false,
          depthTest: ztest ? "greater-or-equal" : "off",
        });
      },
      smRenderBegin3D: ({ fov, trg, ztest }) => {
        if (fov <= 0 || fov >= 180) throw new MisuseError(`fov must be between 0 and 180 degrees, not ${fov}`);
        const target = this.surfaceOf(trg);
        const projection = perspectiveProjection(fov, target.width / target.height);
        return this.parts.painter.begin({
          target,
          projection,
          isScreen: trg === 0,
          is3D: true,
          depthTest: ztest ? "less" : "off",
        });
      },
      smRenderEnd: () => this.parts.painter.end(),
      smDrawCustomIndexedVertices: ({ vertices, indices, blend, tex }) =>
        this.drawIndexed(wordsOf(vertices), wordsOf(indices), blend, tex),
      smPixelCopy: ({ x, y, w, h }) => {
        const surface = this.parts.painter.target ?? this.surfaceOf(0);
        checkArea({ l: x, t: y, w, h }, surface);
        return flipImage(cropImage(this.read(surface), x, surface.height - y - h, w, h)).data;
      },
      smScreenShot: ({ path }) => {
        const image = this.read(this.surfaceOf(0));
        const encode = /\.bmp$/i.test(path) ? encodeBmp : encodePng;
        tryLoad(this.parts.log, null, () => this.parts.outputs.write(path, encode(image)));
      },
    }),
  ];

  constructor(private readonly parts: Parts) {
    this.stored = parts.window.state.screen;
  }

  get screen(): Surface {
    const { screen } = this.parts.window.state;
    if (screen !== this.stored) this.parts.painter.release(this.stored);
    this.stored = screen;
    return screen;
  }

  /** Plain RGBA, never premultiplied. The screen reads as opaque, as it is shown. */
  read(surface: Surface): RgbaImage {
    const { painter } = this.parts;
    painter.batcher.flush();
    const image = painter.backend.read(surface);
    if (surface === this.screen) return makeOpaque(image);
    return painter.cleanEdges ? unpremultiplyImage(image) : image;
  }

  endFrame(): void {
    if (this.parts.painter.end())
      this.parts.log.warnOnce("A scene was still open when the frame ended. Call smRenderEnd");
  }

  finale(): void {
    this.parts.painter.end();
    this.parts.painter.setTextureOptions(false, false);
  }

  capture(): Memento {
    const { painter } = this.parts;
    return combineMementos([painter.capture(), painter.backend.save(this.screen)]);
  }

  private surfaceOf(target: number): Surface {
    const { window, painter } = this.parts;
    window.requireOpen();
    if (target === 0 && window.state.screen !== this.stored) painter.countNewSurface(window.state.screen);
    return target === 0 ? this.screen : this.parts.textures.surfaceOf(target);
  }

  private drawIndexed(vertices: Int32Array, indices: Int32Array, blend: number, texture: number): void {
    const count = Math.floor(vertices.length / VERTEX_WORDS);
    const invalid = indices.findIndex((index) => index < 0 || index >= count);
    if (invalid >= 0)
      throw new MisuseError(`ib[${invalid}] is ${indices[invalid]}, but there are only ${count} vertices`);
    const { painter, textures } = this.parts;
    const source = textures.optional(texture)?.source ?? null;
    if (!painter.canDraw()) return;
    const { batcher } = painter;
    for (let first = 0; first + 3 <= indices.length; first += 3) {
      let at = batcher.reserve(3, source, blend, 3, batcher.pieceArea);
      for (let corner = first; corner < first + 3; corner++) {
        const from = indices[corner] * VERTEX_WORDS;
        for (let word = 0; word < VERTEX_WORDS; word++) batcher.ints[at++] = vertices[from + word];
      }
    }
  }
}
