import { encodeText } from "../../../runner/base/text.ts";
import { writePack } from "../../../runner/formats/archive/dtp.ts";
import { type AnmAnimation, type AnmSprite, writeAnmMeta } from "../../../runner/formats/sprites/anm.ts";
import { type ImagePart, META_PATH } from "../../../runner/formats/sprites/content-meta.ts";
import { Canvas } from "./canvas.ts";

const IMAGE = "sheet.png";
/** Keeps filtering from reaching the next picture. */
const GAP = 2;
const MODES = { once: 0, loop: 1, bidi: 2 } as const;

/** Lays pictures out in rows on one image, and writes it as an .anm: either sprites and animations, or a font. */
export class Sheet {
  private readonly places = new Map<Canvas, ImagePart>();
  private readonly sprites: AnmSprite[] = [];
  private readonly animations: AnmAnimation[] = [];
  private readonly glyphLines: string[] = [];
  private readonly pen = { x: GAP, y: GAP, bottom: GAP };

  constructor(private readonly width = 256) {}

  sprite(name: string, picture: Canvas): this {
    this.sprites.push({ name, ...this.place(picture) });
    return this;
  }

  /** Each frame lasts `duration` steps. */
  animation(name: string, frames: readonly Canvas[], duration: number, mode: keyof typeof MODES = "loop"): this {
    const placed = frames.map((frame) => ({ ...this.place(frame), duration }));
    this.animations.push({ name, mode: MODES[mode], frames: placed });
    return this;
  }

  glyph(character: string, picture: Canvas, padBefore = 0, padAfter = 0): this {
    const { x, y, w, h } = this.place(picture);
    this.glyphLines.push(`${[IMAGE, character.codePointAt(0), x, y, w, h, padBefore, padAfter].join(",")}\n`);
    return this;
  }

  /** A sprite, or the first frame of an animation. */
  picture(name: string): Canvas {
    const part =
      this.sprites.find((each) => each.name === name) ?? this.animations.find((each) => each.name === name)?.frames[0];
    const found = [...this.places].find(([, { x, y }]) => x === part?.x && y === part.y);
    if (!found) throw new Error(`The sheet has no ${name}`);
    return found[0];
  }

  png(): Uint8Array {
    const sheet = new Canvas(this.width, this.pen.bottom);
    for (const [picture, { x, y }] of this.places) sheet.draw(picture, x, y);
    return sheet.png();
  }

  anm(): Uint8Array {
    const meta = this.glyphLines.join("") || writeAnmMeta({ sprites: this.sprites, animations: this.animations });
    const files = new Map([
      [IMAGE, this.png()],
      [META_PATH, encodeText(meta)],
    ]);
    return writePack(files, { gzip: false });
  }

  private place(picture: Canvas): ImagePart {
    const known = this.places.get(picture);
    if (known) return known;
    const { pen } = this;
    const { width: w, height: h } = picture;
    if (w + 2 * GAP > this.width) throw new Error(`A picture of ${w} pixels does not fit a sheet of ${this.width}`);
    if (pen.x + w + GAP > this.width) Object.assign(pen, { x: GAP, y: pen.bottom });
    const part = { image: IMAGE, x: pen.x, y: pen.y, w, h };
    pen.x += w + GAP;
    pen.bottom = Math.max(pen.bottom, pen.y + h + GAP);
    this.places.set(picture, part);
    return part;
  }
}
