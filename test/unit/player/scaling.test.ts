import { expect, test } from "vitest";
import { scalingFor } from "../../../runner/player/view/scaling.ts";

const size = ([width, height]) => ({ width, height });

test.each([
  ["a whole scale that nearly fits", [320, 240], [1366, 760], 3, 1],
  ["a whole scale that layout has rounded down", [320, 240], [959.98, 900], 3, 1],
  ["between whole scales", [320, 240], [1366, 660], 2.75, 3],
  ["less than doubled", [320, 240], [400, 900], 1.25, 2],
  ["a large screen less than doubled", [1280, 720], [1920, 1080], 1.5, 1],
  ["a canvas that would be too large", [1600, 900], [4400, 4400], 2.75, 2],
  ["too little room", [640, 360], [480, 900], 0.75, 1],
  ["no room", [640, 360], [0, 0], 0, 1],
])("%s", (_, screen, room, scale, enlargement) => {
  expect(scalingFor(size(screen), size(room))).toEqual({ scale, enlargement });
});
