// Bundled into a page by test/browser/display.test.ts.
import { createDisplay } from "../../../runner/graphics/display.ts";

export { SoftwareBackend } from "../../../runner/graphics/software/software-backend.ts";
export { staticMeshOf } from "../../../runner/graphics/static-mesh.ts";
export { pictureFrom, rectangle, stateOf, surfaceOf } from "../graphics/drawing.ts";
export { createDisplay };

export function openDisplay(options = { exactReads: false }) {
  const canvas = new OffscreenCanvas(1, 1);
  return { canvas, display: createDisplay(canvas, options), gl: canvas.getContext("webgl2") };
}

/** The canvas's pixels, each as [r, g, b, a]. */
export function shownOn(canvas) {
  const context = new OffscreenCanvas(canvas.width, canvas.height).getContext("2d");
  context.drawImage(canvas, 0, 0);
  const { data } = context.getImageData(0, 0, canvas.width, canvas.height);
  return Array.from({ length: data.length / 4 }, (_, at) => [...data.subarray(at * 4, at * 4 + 4)]);
}

/** Loses the context and restores it. `meanwhile` runs both before and after the event that tells of the loss. */
export async function loseContext(gl, meanwhile) {
  const extension = gl.getExtension("WEBGL_lose_context");
  const event = (type) => new Promise((resolve) => gl.canvas.addEventListener(type, () => setTimeout(resolve)));
  const [lost, restored] = [event("webglcontextlost"), event("webglcontextrestored")];
  extension.loseContext();
  meanwhile();
  await lost;
  meanwhile();
  extension.restoreContext();
  await restored;
}

export function countCalls(gl, name) {
  const original = gl[name];
  let count = 0;
  gl[name] = (...args) => {
    count++;
    return original.apply(gl, args);
  };
  return () => count;
}
