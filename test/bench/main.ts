// npm run bench -- [--json] [names]. docs/performance.md describes the method.
import { cpus } from "node:os";
import { parseArgs } from "node:util";
import { benchCartSize } from "./cart-size.ts";
import { benchCollection } from "./collection.ts";
import { benchIdleDebugger, benchStepping } from "./debugger.ts";
import { benchScaling, benchSoftware, benchSteeredSwarm, benchSwarm } from "./drawing.ts";
import { benchEntities } from "./entities.ts";
import { benchFastAwkward, benchFastKernels, benchFastSprites, benchFastSurvivors } from "./fast.ts";
import { benchHeadless } from "./headless.ts";
import { benchKit } from "./kit.ts";
import { benchLiveEdit } from "./live-edit.ts";
import { benchMapEditor } from "./map-editor.ts";
import { benchMaps } from "./maps.ts";
import { benchMemory } from "./memory.ts";
import { benchRollback } from "./online.ts";
import { benchPlayer } from "./player.ts";
import { benchRelay } from "./relay.ts";
import { type Figures, spreadOf } from "./sampling.ts";
import { benchVideo } from "./video.ts";

const BENCHMARKS: Record<string, () => Promise<Figures>> = {
  entities: benchEntities,
  swarm: benchSwarm,
  steered: benchSteeredSwarm,
  kernels: benchFastKernels,
  survivors: benchFastSurvivors,
  awkward: benchFastAwkward,
  sprites: benchFastSprites,
  kit: benchKit,
  scaling: benchScaling,
  software: benchSoftware,
  player: benchPlayer,
  memory: benchMemory,
  collection: benchCollection,
  headless: async () => ({ ...(await benchHeadless()) }),
  edits: async () => ({ editToFrameMs: spreadOf(await benchLiveEdit()) }),
  idle: benchIdleDebugger,
  stepping: benchStepping,
  size: benchCartSize,
  maps: benchMaps,
  strokes: () => benchMapEditor(1),
  layeredStrokes: () => benchMapEditor(4),
  video: benchVideo,
  rollback: benchRollback,
  relay: benchRelay,
};

type Target = { most: number; least?: undefined } | { least: number; most?: undefined };

const TARGETS: Partial<Record<string, Target>> = {
  entityVsFloor: { most: 2.2 },
  entityVsNaive: { most: 0.12 },
  swarmVsPixi: { most: 1 },
  swarmVsLittlejs: { most: 0.5 },
  steeredSwarmVsPixi: { most: 0.7 },
  fastVsInterpreter: { least: 15 },
  fastVsV8: { most: 2 },
  fastWorstCost: { most: 1.1 },
  survivorsGain: { least: 4 },
  survivorsStartAddedMs: { most: 100 },
  spritesVsPixi: { most: 1 },
  kitEnemiesAt60: { least: 5000 },
  swarmScaling: { most: 1.3 },
  softwareVsSwiftshader: { most: 2 },
  playerKb: { most: 600 },
  dropToFirstFrameMs: { most: 300 },
  shareOfRealTime: { most: 1 / 30 },
  mapCsvLoadMs: { most: 1000 },
  mapJsonLoadMs: { most: 1000 },
  mapZlibLoadMs: { most: 1000 },
  warmLoadMs: { most: 100 },
  editToFrameMs: { most: 300 },
  idleDebuggerVsNone: { most: 1.05 },
  stepMs: { most: 200 },
  rollbackMs: { most: 8 },
  relayRooms: { least: 200 },
};

function short(value: number): number {
  return Number(value.toPrecision(3));
}

function publishedValue(figure: Figures[string]): number {
  return typeof figure === "number" ? figure : figure.value;
}

function lineOf(name: string, figure: Figures[string]): string {
  const value = publishedValue(figure);
  const spread =
    typeof figure === "number" ? "" : `${short(figure.low)} to ${short(figure.high)}, p99 ${short(figure.p99)}`;
  const target = TARGETS[name];
  const isMet = target && (target.most === undefined ? value >= target.least : value <= target.most);
  const verdict = target ? `${isMet ? "meets" : "MISSES"} ${short(target.most ?? target.least)}` : "";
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
report(`${hardware}. Medians (for frames, means), then quartiles and the 99th percentile.`);
for (const name of positionals.length > 0 ? positionals : Object.keys(BENCHMARKS)) {
  const found = await BENCHMARKS[name]();
  report([name, ...Object.entries(found).map((entry) => lineOf(...entry))].join("\n"));
  Object.assign(figures, found);
}
if (values.json) {
  const entries = Object.entries(figures);
  const published = Object.fromEntries(entries.map(([name, figure]) => [name, publishedValue(figure)]));
  const spreads = Object.fromEntries(entries.filter(([, figure]) => typeof figure !== "number"));
  console.log(JSON.stringify({ ...published, spreads, hardware }));
}
