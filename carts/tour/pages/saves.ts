import { ALIGN_CENTER, ALIGN_LEFT, deleteSave, readSave, writeSave } from "smelt";
import { COLOURS, centred, fonts, label, line, type Point, roundBox, shapes } from "../draw.ts";
import type { Page } from "../page.ts";
import { HEIGHT, isInside, WIDTH } from "../screen.ts";

const FORGET = { x: WIDTH - 132, y: HEIGHT - 56, w: 116, h: 40 };
const MOST_STARS = 60;
const PLOUGH: Point[] = [
  [150, 150],
  [240, 110],
  [310, 130],
  [390, 165],
  [410, 235],
  [530, 240],
  [560, 160],
].map(([x, y]) => ({ x, y }));
const star = centred(shapes, "star");
star.setColor(COLOURS.yellow);

// show
const visits = readSave("visits", 0) + 1;
writeSave("visits", visits);
let stars: Point[] = readSave("stars", PLOUGH); // The second value is for the first time.
// hide

export const saves: Page = {
  title: "Saves",
  summary: "Values that are still there the next time the cart runs.",
  hint: "Press to add a star, then reload the page.",
  file: "saves.ts",
  draw(hand, time): void {
    if (hand.isHit && isInside(hand, FORGET)) {
      stars = [];
      // show
      deleteSave("stars");
      // hide
    } else if (hand.isHit) {
      // show
      stars = [...stars, { x: hand.x, y: hand.y }].slice(-MOST_STARS);
      writeSave("stars", stars); // Anything that JSON can hold.
      // hide
    }

    for (let index = 1; index < stars.length; index++) line(stars[index - 1], stars[index], 0xff5860a0);
    for (const { x, y } of stars) star.render(x, y, 0.2 * Math.sin(time + x), 0.7 + 0.1 * Math.sin(time * 3 + y));
    label(`Visit number ${visits}`, 24, 16, COLOURS.text, ALIGN_LEFT, fonts.large);
    roundBox(FORGET, isInside(hand, FORGET) ? COLOURS.line : COLOURS.panel);
    label("Forget", FORGET.x + FORGET.w / 2, FORGET.y + 8, COLOURS.text, ALIGN_CENTER);
  },
};
