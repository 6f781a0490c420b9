import { ARGB, GRID_REFTOPLEFT, smGrid, smMath } from "smelt";
import { HEIGHT, sm, WIDTH } from "./screen.ts";

/** Turns the world upside down about the water. */
export const MIRROR = [1, 0, 0, 0, 0, -1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1];

const ROWS = 76;

// Half the size is enough for a reflection, and softens it.
export const reflection = sm.smTargetCreate(WIDTH / 2, HEIGHT / 2);

const water = new smGrid(3, ROWS);
water.setTexture(sm.smTargetTexture(reflection));
water.setTextureRect4f(0, 0, WIDTH / 2, HEIGHT / 2);

export function drawLake(pitch: number, fieldOfView: number, ripples: number): void {
  sm.smClrscr(0);
  const time = sm.smGetTime() / 1000;
  const halfView = Math.tan(smMath.deg2rad(fieldOfView / 2));
  for (let row = 0; row < ROWS; row++) {
    const share = row / (ROWS - 1);
    // How steeply the eye looks down at this row. Near water is darker, and its ripples are larger.
    const steepness = Math.max(Math.sin(Math.atan((2 * share - 1) * halfView) - smMath.deg2rad(pitch)), 0);
    const sway = ripples * Math.min(steepness * 4, 1.5) * Math.sin(Math.sqrt(steepness) * 90 - time * 2.2);
    const colour = ARGB(255, 235 - 140 * steepness, 220 - 135 * steepness, 250 - 60 * steepness);
    // The middle of the row sways, and its ends stay at the screen's edges.
    for (let column = 0; column < 3; column++) {
      water.setPos(column, row, (column * WIDTH) / 2 + (column === 1 ? sway : 0), share * HEIGHT, 0.5, GRID_REFTOPLEFT);
      water.setColor(column, row, colour);
    }
  }
  water.render(0, 0);
}
