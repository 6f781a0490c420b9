import { mock } from "node:test";
import { Font, Glyph, Path } from "opentype.js/dist/opentype.mjs";
import { PIXEL_GLYPHS } from "../kit/index.ts";

const PITCH = 100;
const RADIUS = 42;
const BASELINE_ROW = 7;

function glyph(character: string, rows: readonly string[]): object {
  const path = new Path();
  for (const [row, pixels] of rows.entries()) {
    for (const { index } of pixels.matchAll(/1/g)) {
      const [x, y] = [(index + 0.5) * PITCH, (BASELINE_ROW - row - 0.5) * PITCH];
      path.moveTo(x + RADIUS, y);
      path.quadTo(x + RADIUS, y + RADIUS, x, y + RADIUS);
      path.quadTo(x - RADIUS, y + RADIUS, x - RADIUS, y);
      path.quadTo(x - RADIUS, y - RADIUS, x, y - RADIUS);
      path.quadTo(x + RADIUS, y - RADIUS, x + RADIUS, y);
      path.close();
    }
  }
  const unicode = character.charCodeAt(0);
  // Digits are all one width, so that a clock stands still.
  const width = /\d/.test(character) ? 5 : rows[0].length;
  return new Glyph({ name: `u${unicode.toString(16)}`, unicode, advanceWidth: (width + 1) * PITCH, path });
}

/** The kit's pixel font as an OpenType file, with a round dot for each pixel. */
export function dotFont(): Uint8Array {
  const missing = new Glyph({ name: ".notdef", advanceWidth: 4 * PITCH, path: new Path() });
  const glyphs = [
    missing,
    glyph(" ", ["000"]),
    ...[...PIXEL_GLYPHS].map(([character, rows]) => glyph(character, rows)),
  ];
  const metrics = { unitsPerEm: 1000, ascender: 800, descender: -200 };
  // opentype.js writes the time into the file, and the same code should give the same bytes.
  const clock = mock.method(Date.prototype, "getTime", () => 0);
  const file = new Font({ familyName: "Dots", styleName: "Regular", ...metrics, glyphs }).toArrayBuffer();
  clock.mock.restore();
  return new Uint8Array(file);
}
