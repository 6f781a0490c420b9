import { looping } from "./test-cart.ts";

/** Declares an option of each type. It exports their `values`, logs them, and shows them as its title. */
export const WITH_OPTIONS = looping(`const options = S.declareOptions({
  lives: { type: "integer", default: 3, min: 1, max: 9, label: "Lives", description: "Ships <b>to</b> start with." },
  speed: { type: "number", default: 1.5, max: 4 },
  music: { type: "boolean", default: true },
  tint: { type: "color", default: 0xff102030, group: "Looks" },
  corner: { type: "choice", choices: ["top left", "bottom right"], default: "top left", group: "Looks" },
  name: { type: "text", default: "Ada" },
  map: { type: "file", extensions: [".txt"] },
});
const { map } = options;
export const values = { ...options, map: map && map.name + " " + new TextDecoder().decode(map.data) };
console.log(JSON.stringify(values));
sm.smWinTitle(JSON.stringify(values));`);
