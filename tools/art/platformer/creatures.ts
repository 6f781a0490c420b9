import { Canvas, outlined, type Sheet } from "../kit/index.ts";
import { INK, pixels, standing } from "./palette.ts";

const HEAD = pixels(`
  .dd......dd...
  .dOd....dOd...
  .OPOO..OOPO...
  .OPOOOOOOPO...
  .OOOOOOOOOOO..
  oOOOOOOOOOOO..
  oOOOOOOOOOOO..
  WWOOOOOOOWWWWk
  .WWWPWWWWWWWW.
  ..wwWWWWWWw...`);
const EYES = {
  open: pixels(".k...k .k...k"),
  shut: pixels("...... kk..kk"),
  sore: pixels("k....k .k..k. k....k"),
};
const BODY = pixels(`
  tTTTTTTT
  .ttOWWW.
  .oOOWWW.
  .oOOOWw.`);
const TAILS = {
  up: pixels("WW..... WWWW... WWWOO.. WOOOOO. .OOOOO. .oOOOOO ..ooOOO ....ooo"),
  mid: pixels("....... ....... WWW.... WWWOOO. WWOOOOO .oOOOOO ..ooooo"),
  low: pixels("....... ....... ....... ....... ..WOOOO WWWOOOO WWOOOoo .WWoo.."),
};
const LEGS = {
  stand: pixels("..oo..OO... ..ddd.ddd.."),
  stride: pixels("ddoo...OOd. d.......dd."),
  land: pixels(".doo..OO... .d....ddd.."),
  pass: pixels("...oOO..... ...ddd....."),
  push: pixels("..oo.OOd... .dd...dd..."),
};

function fox(legs: Canvas, tail: Canvas, bob = 0, eyes = EYES.open): Canvas {
  const picture = new Canvas(24, 17).draw(tail, 1, 7 + bob).draw(legs, 7, 15 + Math.min(bob, 0));
  picture.draw(BODY, 8, 11 + Math.min(bob, 0));
  return standing(picture.draw(HEAD, 6, 1 + bob).draw(eyes, 11, 6 + bob));
}

const SHELL = pixels(`
  ..VVVVV...
  .VVPVVVVv.
  VVPvvvvVVv
  VVvVVVVvVv
  VVvVvvVvVv
  VVvVVvvVVv
  vVVvVVVVvv
  .vvvvvvvv.`);
const SNAIL_HEAD = pixels("Wk.Wk WW.WW .Y..Y .YYYY .YYYY .YPYk .YYYY yYYY.");

function snail(stretch: number): Canvas {
  const foot = pixels(`..${"Y".repeat(11 + stretch)} ${"y".repeat(13 + stretch)}`);
  return standing(
    new Canvas(16, 11)
      .draw(foot, 0, 9)
      .draw(SNAIL_HEAD, 10 + stretch, 2)
      .draw(SHELL, 1, 1 + stretch),
  );
}

const BEE = pixels(`
  ....YdYYdYY..
  ..dYYdYYdYYY.
  .YdYYdYYdYkYk
  WYdYYdYYdYkYk
  .ydYYdYYdPYYY
  ..dyydyydyyy.
  ....ydyydyy..`);
const WINGS = [pixels(".WW..WW WCCW.WC .WCCWCC ..WCWC."), pixels("....... ....... WWWW.WW .CCCWCC")];

export function standingFox(): Canvas {
  return fox(LEGS.stand, TAILS.up);
}

export function addCreatures(sheet: Sheet): void {
  const [rest, breathe] = [standingFox(), fox(LEGS.stand, TAILS.mid, 1)];
  const blink = fox(LEGS.stand, TAILS.up, 0, EYES.shut);
  const breath = [rest, rest, rest, breathe, breathe, breathe];
  const run = [
    fox(LEGS.stride, TAILS.low, -1),
    fox(LEGS.land, TAILS.mid),
    fox(LEGS.pass, TAILS.mid, 1),
    fox(LEGS.push, TAILS.low),
  ];
  const bees = WINGS.map((wings) => outlined(new Canvas(16, 14).draw(wings, 3, 1).draw(BEE, 1, 5), INK));
  sheet
    .animation("fox-idle", [...breath, ...breath, rest, blink, ...breath.slice(2)], 9)
    .animation("fox-run", run, 5)
    .animation("fox-jump", [fox(LEGS.push, TAILS.low, -1)], 1)
    .animation("fox-fall", [fox(LEGS.stride, TAILS.up, -1)], 1)
    .animation("fox-hurt", [fox(LEGS.stride, TAILS.up, 0, EYES.sore), fox(LEGS.push, TAILS.mid, 0, EYES.sore)], 5)
    .animation("snail", [snail(0), snail(1)], 16)
    .animation("bee", bees, 3);
}
