import { type smProgresser, smProgresserCurve, smProgresserLinear } from "smelt";
import { animated, COLOURS, disc, label, line } from "../draw.ts";
import type { Page } from "../page.ts";
import { sm } from "../screen.ts";

const [START, FINISH] = [170, 670];

// show
const racers = [
  new smProgresserLinear(START, FINISH, 2),
  new smProgresserCurve(START, FINISH, 2, 62), // Starts fast.
  new smProgresserCurve(START, FINISH, 2, -62), // Ends fast.
];
// hide

const LANES = [
  { name: "Steady", colour: COLOURS.green },
  { name: "Starts fast", colour: COLOURS.blue },
  { name: "Ends fast", colour: COLOURS.pink },
];
const [running, resting] = ["fox-run", "fox-idle"].map(animated);

/** Where a racer is at 25 even moments. */
function footprintsOf(racer: smProgresser): number[] {
  const places = Array.from({ length: 25 }, (_, step) => {
    racer.launch();
    racer.update(step / 12);
    return racer.getValue();
  });
  racer.launch();
  return places;
}

const footprints = racers.map(footprintsOf);
let secondsRested = 0;

function drawLane(lane: number, x: number, isDone: boolean): void {
  const { name, colour } = LANES[lane];
  const y = 92 + lane * 108;
  label(name, 24, y - 12, colour);
  line({ x: START, y }, { x: FINISH, y }, COLOURS.line);
  for (const print of footprints[lane]) disc({ x: print, y }, 4, print <= x ? colour : COLOURS.line);
  (isDone ? resting : running).render(x, y - 32);
}

export const progressers: Page = {
  title: "Progressers",
  summary: "A value that goes from one number to another, steadily or on a curve.",
  hint: "Press to start the race again.",
  file: "progressers.ts",
  draw(hand): void {
    secondsRested = racers[0].isDone() ? secondsRested + sm.smGetDelta() : 0;
    const restart = hand.isHit || secondsRested > 1;
    running.updateAnim();
    resting.updateAnim();
    for (const [lane, racer] of racers.entries()) {
      // show
      if (restart) racer.launch();
      racer.update(sm.smGetDelta());
      drawLane(lane, racer.getValue(), racer.isDone());
      // hide
    }
  },
};
