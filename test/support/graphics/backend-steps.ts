// Random uses of a back end, for comparing one with another.
import fc from "fast-check";
import { anyColour, anyOptions, anyVertices, between, pictureFrom, stateOf, surfaceOf } from "./drawing.ts";

export const surfaces = [surfaceOf(12, 10), surfaceOf(9, 12), surfaceOf(8, 8, 4)];
export const pictures = [false, true].map((mipmap) =>
  pictureFrom(8, 4, (x, y) => [x * 30, y * 60, 200, 255 - x * 20], mipmap),
);

export function hex({ data }) {
  return Buffer.from(data).toString("hex");
}

const surface = fc.constantFrom(...surfaces);
const source = fc.constantFrom(null, ...surfaces, ...pictures);
const draw = fc
  .tuple(surface, source, anyOptions, anyVertices(between(-4, 16)))
  .map(([on, from, options, vertices]) => {
    const state = stateOf(on, { ...options, source: from === on || options.primitive === 2 ? null : from });
    return (backend) => backend.draw(state, vertices);
  });
export const step = fc.oneof(
  { weight: 6, arbitrary: draw },
  {
    weight: 2,
    arbitrary: fc
      .tuple(surface, fc.option(anyColour, { freq: 3 }), fc.constantFrom(0, 1, null))
      .map((args) => (backend) => backend.clear(...args)),
  },
  fc.constant((backend) => backend.endFrame?.()),
  surface.map((on) => (backend) => hex(backend.read(on))),
  surface.map((on) => (backend, saves) => void saves.push(backend.save(on))),
  fc.nat().map((index) => (_, saves) => saves[index % saves.length]?.restore()),
  fc.constantFrom(...surfaces, ...pictures).map((gone) => (backend) => backend.release(gone)),
);

/** Everything that was read on the way, then every surface, then every surface after each save is restored. */
export function observe(backend, steps) {
  const saves = [];
  const readAll = () => surfaces.map((on) => hex(backend.read(on)));
  const seen = [steps.map((run) => run(backend, saves)), readAll()];
  for (const save of saves) {
    save.restore();
    seen.push(readAll());
  }
  return seen;
}
