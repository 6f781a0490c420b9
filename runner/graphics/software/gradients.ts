import { ALPHA, BLUE, CORNER_SIZE, type Corner, GREEN, RED, W, X, Y, Z } from "../clipping.ts";

/**
 * How each value of a corner changes over a triangle on the screen. Under perspective, the values after W are divided
 * by w, and W itself is 1 / w.
 */
export class Gradients {
  /** At the centre of pixel (0, 0). */
  readonly origin = new Float64Array(CORNER_SIZE);
  readonly perX = new Float64Array(CORNER_SIZE);
  readonly perY = new Float64Array(CORNER_SIZE);
  hasPerspective = false;
  /** Whether the colour stays the same along each row. */
  isEvenAcross = true;
  /** Whether `colour` is the colour of every corner. */
  private isOneColour = true;
  private colour = 0;

  /** From corners with X and Y in pixels, Z as depth and W as 1 / w. False if they enclose nothing. */
  fit(a: Corner, b: Corner, c: Corner): boolean {
    const x1 = b[X] - a[X];
    const y1 = b[Y] - a[Y];
    const x2 = c[X] - a[X];
    const y2 = c[Y] - a[Y];
    const inverseArea = 1 / (x1 * y2 - x2 * y1);
    if (!Number.isFinite(inverseArea)) return false;
    const hasPerspective = a[W] !== b[W] || a[W] !== c[W];
    const colour = colourOf(a);
    this.hasPerspective = hasPerspective;
    this.colour = colour;
    this.isOneColour = colour === colourOf(b) && colour === colourOf(c);
    const end = this.isOneColour ? RED : CORNER_SIZE;
    for (let k = Z; k < end; k++) {
      const isDivided = hasPerspective && k > W;
      const first = isDivided ? a[k] * a[W] : a[k];
      const toSecond = (isDivided ? b[k] * b[W] : b[k]) - first;
      const toThird = (isDivided ? c[k] * c[W] : c[k]) - first;
      const perX = (toSecond * y2 - toThird * y1) * inverseArea;
      const perY = (toThird * x1 - toSecond * x2) * inverseArea;
      this.perX[k] = perX;
      this.perY[k] = perY;
      this.origin[k] = first + perX * (0.5 - a[X]) + perY * (0.5 - a[Y]);
    }
    const { perX } = this;
    const changeAcross = Math.abs(perX[RED]) + Math.abs(perX[GREEN]) + Math.abs(perX[BLUE]) + Math.abs(perX[ALPHA]);
    this.isEvenAcross = this.isOneColour || (!hasPerspective && changeAcross === 0);
    return true;
  }

  /** Only means something while `isEvenAcross`. */
  colourOfRow(y: number): number {
    if (this.isOneColour) return this.colour;
    return pack(this.at(RED, 0, y), this.at(GREEN, 0, y), this.at(BLUE, 0, y), this.at(ALPHA, 0, y));
  }

  /** A value at the centre of a pixel. */
  at(value: number, x: number, y: number): number {
    return this.origin[value] + this.perX[value] * x + this.perY[value] * y;
  }

  /** Writes the colours of `count` pixels of a row. */
  shade(out: Int32Array, x: number, y: number, count: number): void {
    const { perX, hasPerspective } = this;
    let red = this.at(RED, x, y);
    let green = this.at(GREEN, x, y);
    let blue = this.at(BLUE, x, y);
    let alpha = this.at(ALPHA, x, y);
    let inverseW = this.at(W, x, y);
    for (let k = 0; k < count; k++) {
      const w = hasPerspective ? 1 / inverseW : 1;
      out[k] = pack(red * w, green * w, blue * w, alpha * w);
      red += perX[RED];
      green += perX[GREEN];
      blue += perX[BLUE];
      alpha += perX[ALPHA];
      inverseW += perX[W];
    }
  }
}

function byteOf(channel: number): number {
  return Math.max(0, Math.min(255, (channel + 0.5) | 0));
}

function pack(red: number, green: number, blue: number, alpha: number): number {
  return byteOf(red) | (byteOf(green) << 8) | (byteOf(blue) << 16) | (byteOf(alpha) << 24);
}

function colourOf(corner: Corner): number {
  return pack(corner[RED], corner[GREEN], corner[BLUE], corner[ALPHA]);
}
