import { returns } from "../calls.ts";

/** A node is x, y and z as 32-bit floats, then its colour as 0xAARRGGBB. Nodes go row by row. */
export const NODE_WORDS = 4;

export const GRID_CALLS = {
  /** `left`, `top`, `width` and `height` are the texture rectangle. */
  renderGrid: returns()({
    nodes: "bytes",
    columns: "number",
    x: "float",
    y: "float",
    tex: "number",
    blend: "number",
    left: "float",
    top: "float",
    width: "float",
    height: "float",
  }),
};
