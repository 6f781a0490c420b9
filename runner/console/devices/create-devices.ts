import { type Features, NO_FEATURES } from "../../base/features.ts";
import type { Clock } from "../clock.ts";
import type { MachineOptions } from "../options.ts";
import { ResourceBudget } from "../resources.ts";
import { createCrowds } from "./crowds/crowds.ts";
import { Meshes } from "./crowds/meshes.ts";
import type { Device } from "./device.ts";
import { createGrids } from "./drawing/grids.ts";
import { Painter } from "./drawing/painter.ts";
import { Scenes } from "./drawing/scenes.ts";
import { Textures } from "./drawing/textures.ts";
import { Files } from "./files/files.ts";
import { OutputFiles } from "./files/output-files.ts";
import { Packs } from "./files/packs.ts";
import { createTextFiles } from "./files/text-files.ts";
import { Sounds } from "./sound/sounds.ts";
import { AnmFiles } from "./sprite-files/anm-files.ts";
import { Saves } from "./storage/saves.ts";
import { Settings } from "./storage/settings.ts";
import { Swarms } from "./swarm/swarms.ts";
import { Log } from "./system/log.ts";
import { textCoding } from "./system/text-coding.ts";
import { CartWindow } from "./system/window.ts";
import { BitmapFonts } from "./text/bitmap-fonts.ts";
import { OutlineFonts } from "./text/outline-fonts.ts";

/** The parts that other devices are built on. */
export interface CoreParts {
  readonly clock: Clock;
  readonly budget: ResourceBudget;
  readonly log: Log;
  readonly outputs: OutputFiles;
  readonly files: Files;
  readonly window: CartWindow;
  readonly painter: Painter;
  readonly textures: Textures;
  readonly features: Features;
}

/** The API of a feature that is a device. */
export type DeviceFactory = (parts: CoreParts) => Device;

export interface Devices extends CoreParts {
  readonly scenes: Scenes;
  readonly saves: Saves;
  readonly settings: Settings;
  readonly sounds: Sounds;
  readonly all: readonly Device[];
}

function featureDevices(parts: CoreParts): Device[] {
  const { features } = parts;
  const names = [...features.loaded].filter(([, { isDevice }]) => isDevice).map(([name]) => name);
  return names.flatMap((name) => features.find<DeviceFactory>({ name })?.(parts) ?? []);
}

export function createDevices(clock: Clock, options: MachineOptions): Devices {
  const { features = NO_FEATURES } = options;
  const budget = new ResourceBudget();
  const outputs = new OutputFiles();
  const log = new Log(clock, outputs, (entry) => options.onLog?.(entry));
  const files = new Files(options.cart.files, outputs, log);
  const window = new CartWindow(clock, log, () => {
    for (const device of all) device.finale?.();
  });
  const painter = new Painter(options.backend, log, options.cart.manifest.cleanEdges === true);
  const textures = new Textures({ painter, window, files, budget, log, features });
  const core: CoreParts = { clock, budget, log, outputs, files, window, painter, textures, features };
  const scenes = new Scenes(core);
  const saves = new Saves(options.start.saves, log);
  const settings = new Settings(options.start, clock, log);
  const sounds = new Sounds(core, options.audio);
  const isFirstReleaseRun = options.start.noWebGlobalsFor === options.cart.hash;
  const all: readonly Device[] = [
    log,
    files,
    window,
    scenes,
    textures,
    sounds,
    saves,
    settings,
    textCoding,
    createGrids(core),
    createTextFiles(core),
    new Packs(core),
    new AnmFiles(core),
    new OutlineFonts(core, options.firmware.defaultFont, isFirstReleaseRun),
    new BitmapFonts(core),
    new Swarms(core),
    new Meshes(core),
    createCrowds(core),
    ...featureDevices(core),
  ];
  return { ...core, scenes, saves, settings, sounds, all };
}
