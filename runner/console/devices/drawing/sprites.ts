import { Style, styleIndex } from "../../../../sdk/protocol/commands.ts";
import type { SharedMemory } from "../../../../sdk/protocol/shared-memory.ts";
import type { Source } from "../../../graphics/backend.ts";
import type { Batcher } from "../../../graphics/batcher.ts";
import { rotation } from "../../../graphics/matrix.ts";
import { cosine, sine } from "../../../graphics/trigonometry.ts";
import type { Textures } from "./textures.ts";

/** Builds the vertices of entities, from their short commands and their slots in the style table. */
export class SpriteBuilder {
  /** Where the current style starts in the table, or -1 before the first. */
  private style = -1;
  private source: Source | null = null;
  private blend = 0;
  // The rectangle's edges from its centre, and their texture coordinates.
  private left = 0;
  private top = 0;
  private right = 0;
  private bottom = 0;
  private u0 = 0;
  private v0 = 0;
  private u1 = 0;
  private v1 = 0;

  constructor(
    private readonly shared: SharedMemory,
    private readonly batcher: Batcher,
    private readonly textures: Textures,
  ) {}

  /** Slots and textures can change between one run of commands and the next. */
  forgetStyle(): void {
    this.style = -1;
  }

  /** Switches to the style that a command's first word names. */
  useStyle(firstWord: number): void {
    const at = styleIndex(firstWord);
    if (at === this.style) return;
    const { styleInts, styleFloats } = this.shared;
    const texture = this.textures.optional(styleInts[at + Style.texture]);
    const textureWidth = texture?.width ?? 1;
    const textureHeight = texture?.height ?? 1;
    const width = styleFloats[at + Style.width];
    const height = styleFloats[at + Style.height];
    this.style = at;
    this.source = texture?.source ?? null;
    this.blend = styleInts[at + Style.blend];
    this.left = -styleFloats[at + Style.centreX];
    this.top = -styleFloats[at + Style.centreY];
    this.right = this.left + width;
    this.bottom = this.top + height;
    this.u0 = styleFloats[at + Style.left] / textureWidth;
    this.v0 = styleFloats[at + Style.top] / textureHeight;
    this.u1 = this.u0 + width / textureWidth;
    this.v1 = this.v0 + height / textureHeight;
  }

  add2D(x: number, y: number, radians: number, scaleX: number, scaleY: number): void {
    const { batcher, u0, v0, u1, v1 } = this;
    const { styleInts: ints, styleFloats: floats } = this.shared;
    const sin = radians === 0 ? 0 : sine(radians);
    const cos = cosine(radians);
    const left = this.left * scaleX;
    const right = this.right * scaleX;
    const top = this.top * scaleY;
    const bottom = this.bottom * scaleY;
    const tint = this.style + Style.colours;
    const z = this.style + Style.depths;
    const topX = x - top * sin;
    const topY = y + top * cos;
    const bottomX = x - bottom * sin;
    const bottomY = y + bottom * cos;
    let at = batcher.reserve(4, this.source, this.blend, 4);
    at = batcher.vertex(at, topX + left * cos, topY + left * sin, floats[z], u0, v0, ints[tint]);
    at = batcher.vertex(at, topX + right * cos, topY + right * sin, floats[z + 1], u1, v0, ints[tint + 1]);
    at = batcher.vertex(at, bottomX + right * cos, bottomY + right * sin, floats[z + 2], u1, v1, ints[tint + 2]);
    batcher.vertex(at, bottomX + left * cos, bottomY + left * sin, floats[z + 3], u0, v1, ints[tint + 3]);
  }

  /** From the arguments of a sprite3D command. */
  add3D([x, y, z, radians, axisX, axisY, axisZ, scaleX, scaleY]: Float32Array): void {
    const turn = rotation(radians, axisX, axisY, axisZ);
    let at = this.batcher.reserve(4, this.source, this.blend, 4);
    for (let corner = 0; corner < 4; corner++) {
      const isRight = corner === 1 || corner === 2;
      const isTop = corner < 2;
      const across = (isRight ? this.right : this.left) * scaleX;
      const along = (isTop ? this.top : this.bottom) * scaleY;
      at = this.batcher.vertex(
        at,
        x + turn[0] * across + turn[4] * along,
        y + turn[1] * across + turn[5] * along,
        z + turn[2] * across + turn[6] * along,
        isRight ? this.u1 : this.u0,
        isTop ? this.v0 : this.v1,
        this.shared.styleInts[this.style + Style.colours + corner],
      );
    }
  }
}
