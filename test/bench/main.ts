// npm run bench -- [--json] [names]. docs/performance.md describes the method.
import { cpus } from "node:os";
import { parseArgs } from "node:util";
import { benchCartSize } from "./cart-size.ts";
import { benchScaling, benchSoftware, benchSwarm } from "./drawing.ts";
import { benchEntities } from "./entities.ts";
import { benchHeadless } from "./headless.ts";
import { benchLiveEdit } from "./live-edit.ts";
import { benchMemory } from "./memory.ts";
import { benchPlayer } from "./player.ts";
import { type Figures, spreadOf } from "./sampling.ts";
import { benchVideo } from "./video.ts";

const BENCHMARKS: Record<string, () => Promise<Figures>> = {
  entities: benchEntities,
  swarm: benchSwarm,
  scaling: benchScaling,
  software: benchSoftware,
  player: benchPlayer,
  memory: benchMemory,
  headless: async () => ({ ...(await benchHeadless()) }),
  edits: async () => ({ editToFrameMs: spreadOf(await benchLiveEdit()) }),
  size: benchCartSize,
  video: benchVideo,
};

/** The most that each may be. */
const TARGETS: Record<string, number> = {
  entityVsFloor: 2.2,
  entityVsNaive: 0.12,
  swarmVsPixi: 1,
  swarmVsLittlejs: 0.5,
  swarmScaling: 1.3,
  softwareVsSwiftshader: 2,
  playerKb: 600,
  dropToFirstFrameMs: 300,
  shareOfRealTime: 1 / 30,
  warmLoadMs: 100,
  editToFrameMs: 300,
};

function short(value: number): number {
  return Number(value.toPrecision(3));
}

function medianOf(figure: Figures[string]): number {
  return typeof figure === "number" ? figure : figure.median;
}

function lineOf(name: string, figure: Figures[string]): string {
  const value = medianOf(figure);
  const spread =
    typeof figure === "number" ? "" : `${short(figure.low)} to ${short(figure.high)}, mean ${short(figure.mean)}`;
  const verdict = name in TARGETS ? `${value <= TARGETS[name] ? "within" : "MISSES"} ${short(TARGETS[name])}` : "";
  return `  ${name.padEnd(26)}${String(short(value)).padEnd(10)}${spread.padEnd(34)}${verdict}`.trimEnd();
}

const { values, positionals } = parseArgs({ options: { json: { type: "boolean" } }, allowPositionals: true });
const unknown = positionals.find((name) => !Object.hasOwn(BENCHMARKS, name));
if (unknown) {
  console.error(`There is no benchmark "${unknown}". Choose from ${Object.keys(BENCHMARKS).join(", ")}.`);
  process.exit(2);
}

const report = values.json ? console.error : console.log;
const hardware = `${cpus().length} x ${cpus()[0]?.model}, Node ${process.version}`;
const figures: Figures = {};
report(`${hardware}. Medians, then quartiles.`);
for (const name of positionals.length > 0 ? positionals : Object.keys(BENCHMARKS)) {
  const found = await BENCHMARKS[name]();
  report([name, ...Object.entries(found).map((entry) => lineOf(...entry))].join("\n"));
  Object.assign(figures, found);
}
if (values.json) {
  const entries = Object.entries(figures);
  const medians = Object.fromEntries(entries.map(([name, figure]) => [name, medianOf(figure)]));
  const spreads = Object.fromEntries(entries.filter(([, figure]) => typeof figure !== "number"));
  console.log(JSON.stringify({ ...medians, spreads, hardware }));
}
