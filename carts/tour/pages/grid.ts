import { GRID_REFNODE, smGrid } from "smelt";
import type { Page } from "../page.ts";
import { HEIGHT, sm, WIDTH } from "../screen.ts";

const COLUMNS = 33;
const ROWS = 17;
let strength = 0.9;

// show
const grid = new smGrid(COLUMNS, ROWS);
grid.setTexture(sm.smTextureLoad("art/landscape.png"));
grid.setTextureRect4f(0, 0, WIDTH, HEIGHT);
// hide

export const grids: Page = {
  title: "Grids",
  summary: "A picture on a net of nodes, each of which can be moved and tinted.",
  hint: "Point to magnify. Press to pinch.",
  file: "grid.ts",
  draw(hand): void {
    strength += ((hand.isDown ? -0.8 : 1.1) - strength) * 0.15;
    // The nodes round the edge stay where they are.
    for (let row = 1; row < ROWS - 1; row++) {
      for (let column = 1; column < COLUMNS - 1; column++) {
        const x = (column * WIDTH) / (COLUMNS - 1) - hand.x;
        const y = (row * HEIGHT) / (ROWS - 1) - hand.y;
        // show
        // For each node, at x, y from the pointer:
        const bulge = strength * Math.exp(-(x * x + y * y) / 7000);
        grid.setPos(column, row, x * bulge, y * bulge, 0.5, GRID_REFNODE);
        // hide
      }
    }
    // show
    grid.render(0, 0);
    // hide
  },
};
