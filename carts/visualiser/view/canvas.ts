import { ARGB, BLEND_ALPHAADD, type SMTRG, smEntity2D } from "smelt";
import { options } from "../options.ts";
import { sm } from "../system.ts";

/** The console's limit on a texture, and as many samples as leave room to draw within its limit on a frame. */
const MAX_SIDE = 8192;
const MAX_SAMPLES = 36_000_000;

/** What the views draw on: the screen itself, or for smoother edges a target that is then scaled down onto it. */
export class Canvas {
  /** How many times as wide and high as the screen it is. */
  readonly scale: number;
  readonly target: SMTRG = 0;
  private readonly picture: smEntity2D | undefined;
  private readonly opacity = new smEntity2D(0, 0, 0, MAX_SIDE, MAX_SIDE);

  constructor() {
    const { wwidth, wheight, supersampling, multisampling } = options;
    const samples = wwidth * wheight * (multisampling > 1 ? 4 : 1);
    const most = Math.min(MAX_SIDE / Math.max(wwidth, wheight), Math.sqrt(MAX_SAMPLES / samples));
    this.scale = Math.min(supersampling, Math.max(Math.floor(most), 1));
    if (this.scale < supersampling) console.warn(`At this size, supersampling goes only up to ${this.scale}`);
    if (this.scale === 1 && multisampling <= 1) return;
    const [width, height] = [wwidth * this.scale, wheight * this.scale];
    this.target = sm.smTargetCreate(width, height, multisampling);
    this.picture = new smEntity2D(sm.smTargetTexture(this.target), 0, 0, width, height);
    this.opacity.setBlend(BLEND_ALPHAADD);
    this.opacity.setColor(0xff000000);
  }

  /** Puts the picture on the screen. */
  present(): void {
    const { picture, scale } = this;
    if (!picture) return;
    // Translucent things leave a target translucent. Adding opaque black mends that.
    sm.smRenderBegin2D(false, this.target);
    this.opacity.render(0, 0);
    sm.smRenderEnd();
    // One filtered draw averages 2 x 2 texels, so a larger block takes several, kept as a running mean.
    const taps = Math.ceil(scale / 2);
    sm.smRenderBegin2D();
    sm.smClrscr(0xff000000);
    for (let tap = 0; tap < taps * taps; tap++) {
      const shift = (index: number): number => (index + 0.5) / taps - 0.5;
      const [x, y] = [shift(tap % taps) * scale, shift(Math.floor(tap / taps)) * scale];
      picture.setTextureRect4f(x, y, options.wwidth * scale, options.wheight * scale);
      picture.setColor(ARGB(Math.round(255 / (tap + 1)), 255, 255, 255));
      picture.render(0, 0, 0, 1 / scale);
    }
    sm.smRenderEnd();
  }
}
