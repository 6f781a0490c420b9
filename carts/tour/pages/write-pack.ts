import { ALIGN_LEFT, readFile, smDtpFileR, smDtpFileW, writeFile } from "smelt";
import { COLOURS, disc, fonts, label, type Point, roundBox } from "../draw.ts";
import type { Page } from "../page.ts";
import { isInside } from "../screen.ts";

const PAPER = { x: 24, y: 24, w: 400, h: 312 };
const MOST_DOTS = 600;

let dots: Point[] = Array.from({ length: 90 }, (_, step) => {
  const angle = (step / 90) * 2 * Math.PI;
  const y = 13 * Math.cos(angle) - 5 * Math.cos(2 * angle) - 2 * Math.cos(3 * angle) - Math.cos(4 * angle);
  return { x: Math.round(224 + 112 * Math.sin(angle) ** 3), y: Math.round(164 - 7 * y) };
});
let wasDown = false;
let listing: string[] = [];

function pack(): void {
  const circles = dots.map(({ x, y }) => `<circle cx="${x}" cy="${y}" r="5"/>`).join("");
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="24 24 400 312" fill="#e05080">${circles}</svg>`;
  // show
  writeFile("drawing.svg", new TextEncoder().encode(svg));

  const writer = new smDtpFileW();
  writer.addFile("drawing.svg", "drawing.svg"); // Its name in the pack, then where it is now.
  writer.addFile("font/dots.otf", "art/dots.otf");
  writer.writeDtp("souvenir.dtp");
  // hide

  const reader = new smDtpFileR();
  reader.openDtp("souvenir.dtp");
  listing = ["drawing.svg", "font/dots.otf"].map((path) => `${path}   ${reader.getFileSize(path)} bytes`);
  listing.push("", `Packed: ${readFile("souvenir.dtp").length} bytes`, "Save it from the player's menu.");
  reader.closeDtp();
}

function drawTo({ x, y }: Point): void {
  const from = dots.at(-1) ?? { x: x - 4, y };
  const steps = Math.floor(Math.hypot(x - from.x, y - from.y) / 4);
  for (let step = 1; step <= steps && dots.length < MOST_DOTS; step++) {
    dots.push({
      x: Math.round(from.x + ((x - from.x) * step) / steps),
      y: Math.round(from.y + ((y - from.y) * step) / steps),
    });
  }
}

export const writePack: Page = {
  title: "Writing packs",
  summary: "A cart can write files, and pack them for the player to keep.",
  hint: "Hold to draw. Letting go packs the drawing.",
  file: "write-pack.ts",
  draw(hand): void {
    if (hand.isHit && isInside(hand, PAPER)) dots = [];
    if (hand.isDown && isInside(hand, PAPER)) drawTo(hand);
    if (wasDown && !hand.isDown) pack();
    wasDown = hand.isDown;

    roundBox(PAPER, 0xfffff4e4);
    for (const dot of dots) disc(dot, 5, 0xffe05080);
    roundBox({ x: 448, y: 24, w: 256, h: 312 }, COLOURS.panel);
    label("souvenir.dtp", 468, 40, COLOURS.blue, ALIGN_LEFT, fonts.large);
    label(listing.join("\n") || "Not written yet.\nDraw on the paper.", 468, 92, COLOURS.text, ALIGN_LEFT, fonts.small);
  },
};
