import { inactiveColours, options } from "../options.ts";
import type { Playhead } from "../playhead.ts";
import { instrumentName } from "../song/instruments.ts";
import { labelPen } from "./fonts.ts";
import { FAINT_COLOUR, PADDING, PANEL_COLOUR, type Room, TEXT_COLOUR } from "./information.ts";
import { WHITE_LENGTH } from "./keys.ts";
import type { Lane } from "./layout.ts";
import type { Lens } from "./lens.ts";
import { fill } from "./paint.ts";

const SWATCH = Math.round(labelPen.height / 2);

/** On the highway, a name beside each piano. One that would run into the last goes on the other side. */
export function drawPianoLabels(lanes: readonly Lane[], width: number, lens: Lens, time: number): void {
  const lastY = { left: Number.NaN, right: Number.NaN };
  for (const { keyboard, cursors } of lanes) {
    for (const { part, sounding } of cursors) {
      const name = instrumentName(part, time);
      for (const side of ["right", "left"] as const) {
        const place = lens.project(keyboard, [(width / 2 + 1) * (side === "right" ? 1 : -1), -WHITE_LENGTH / 2, 0]);
        if (!place || Math.abs(place[1] - lastY[side]) < labelPen.height * 0.8) continue;
        const nameWidth = labelPen.widthOf(name);
        const beside = side === "right" ? place[0] : place[0] - nameWidth;
        const x = Math.max(SWATCH, Math.min(beside, options.wwidth - nameWidth - SWATCH));
        // With no room beside the piano, the name stands above its corner rather than on its keys.
        const y = place[1] - labelPen.height * (x === beside ? 0.7 : 1.9);
        labelPen.write(name, x, y, sounding.length > 0 ? TEXT_COLOUR : FAINT_COLOUR);
        lastY[side] = place[1];
        break;
      }
    }
  }
}

/** Where the parts share a keyboard, a list of their colours, in a corner that the information leaves free. */
export function drawLegend({ cursors, time }: Playhead, room: Room): void {
  if (cursors.length === 0) return;
  const names = cursors.map(({ part }) => instrumentName(part, time));
  const width = Math.max(...names.map((name) => labelPen.widthOf(name))) + 2 * SWATCH + 1.5 * PADDING;
  const height = names.length * labelPen.height + PADDING;
  const left = room.right - width;
  const top = options.osdpos === "top right" ? room.bottom - height : room.top;
  fill(left, top, width, height, PANEL_COLOUR);
  for (const [index, { part, sounding }] of cursors.entries()) {
    const [x, y] = [Math.round(left + PADDING * 0.75), Math.round(top + PADDING / 2 + index * labelPen.height)];
    fill(x, y + SWATCH / 2, SWATCH, SWATCH, inactiveColours[part.channel]);
    labelPen.write(names[index], x + 2 * SWATCH, y, sounding.length > 0 ? TEXT_COLOUR : FAINT_COLOUR);
  }
}
