// Runs in Chromium for live-edit.ts.
import { encodeText } from "../../runner/base/text.ts";
import { Player } from "../../runner/player/index.ts";

const MODULES = 10;
const RULES_PER_MODULE = 12;

function rule(index: number, factor: number): string {
  return `export function rule${index}(things: Thing[]): number {
  let total = 0;
  for (const thing of things.filter((each) => each.x >= ${index})) {
    thing.x = (thing.x + ${factor}) % 320;
    total += thing.x * thing.y;
  }
  return total;
}
`;
}

/** A cart of just over 1,000 lines, which logs `version` in the first frame that runs it. */
function filesAt(version: number): Map<string, Uint8Array> {
  const modules = Array.from({ length: MODULES }, (_, module) => {
    const rules = Array.from({ length: RULES_PER_MODULE }, (_, index) =>
      rule(index, module + index === 0 ? version : 1),
    );
    return `export interface Thing {\n  x: number;\n  y: number;\n}\n${rules.join("")}`;
  });
  const main = `import { SMELT_APILEVEL, smEntity2D, smGetInterface } from "smelt";
${modules.map((_, module) => `import * as rules${module} from "./rules${module}";`).join("\n")}
const sm = smGetInterface(SMELT_APILEVEL);
sm.smVidMode(320, 240, true);
sm.smInit();
const VERSION = ${version};
const rules = [${modules.map((_, module) => `rules${module}`)}].flatMap((module) => Object.values(module));
const things = Array.from({ length: 20 }, (_, index) => ({ x: index, y: index * 12 }));
const square = new smEntity2D(0, 0, 0, 8, 8);
let shown = -1;
sm.smUpdateFunc(() => {
  if (shown !== VERSION) console.log(String(VERSION));
  shown = VERSION;
  for (const apply of rules) apply(things);
  sm.smRenderBegin2D();
  sm.smClrscr(0xff000000 + VERSION);
  for (const thing of things) square.render(thing.x, thing.y);
  sm.smRenderEnd();
});
await sm.smMainLoop();`;
  const sources = [["main.ts", main], ...modules.map((text, module) => [`rules${module}.ts`, text])];
  return new Map(sources.map(([path, text]) => [path, encodeText(text)]));
}

/** Milliseconds from the start of each edit's compile until a frame with it has been presented. */
export async function timeEdits(count: number): Promise<number[]> {
  const holder = document.body.appendChild(document.createElement("div"));
  holder.style.cssText = "position: fixed; inset: 0";
  const player = new Player(holder, { site: "./", controls: false, keepRunning: true, liveEditing: true });
  const frameOf = (version: number): Promise<number> =>
    new Promise((resolve) => {
      player.on("log", (entries) => entries.some(({ text }) => text === String(version)) && resolve(performance.now()));
    });
  await Promise.all([frameOf(0), player.load(filesAt(0), { fromSource: true })]);
  const times: number[] = [];
  for (let version = 1; version <= count; version++) {
    const [files, shown] = [filesAt(version), frameOf(version)];
    const startedAt = performance.now();
    const { outcome, detail } = await player.update(files);
    if (outcome !== "patched") throw new Error(`The edit was not patched in: ${detail}`);
    times.push((await shown) - startedAt);
  }
  return times;
}
