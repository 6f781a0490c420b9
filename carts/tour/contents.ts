import type { Page } from "./page.ts";
import { animation2D } from "./pages/animation-2d.ts";
import { animation3D } from "./pages/animation-3d.ts";
import { anmFile } from "./pages/anm-file.ts";
import { bitmapFont } from "./pages/bitmap-font.ts";
import { colours } from "./pages/colours.ts";
import { entity2D } from "./pages/entity-2d.ts";
import { entity3D } from "./pages/entity-3d.ts";
import { gamepad } from "./pages/gamepad.ts";
import { grids } from "./pages/grid.ts";
import { indicators } from "./pages/indicators.ts";
import { maths } from "./pages/maths.ts";
import { mesh } from "./pages/mesh.ts";
import { paths } from "./pages/paths.ts";
import { progressers } from "./pages/progressers.ts";
import { random } from "./pages/random.ts";
import { readPack } from "./pages/read-pack.ts";
import { saves } from "./pages/saves.ts";
import { spriteBatch } from "./pages/sprite-batch.ts";
import { swarm } from "./pages/swarm.ts";
import { tileMap } from "./pages/tile-map.ts";
import { trueType } from "./pages/true-type.ts";
import { writePack } from "./pages/write-pack.ts";

export const CHAPTERS: { title: string; pages: Page[] }[] = [
  {
    title: "FROM SMELT",
    pages: [
      entity2D,
      entity3D,
      anmFile,
      animation2D,
      animation3D,
      bitmapFont,
      trueType,
      colours,
      grids,
      indicators,
      maths,
      paths,
      progressers,
      random,
      readPack,
      writePack,
    ],
  },
  { title: "NEW IN THE CONSOLE", pages: [swarm, spriteBatch, tileMap, mesh, gamepad, saves] },
];

export const PAGES: Page[] = CHAPTERS.flatMap(({ pages }) => pages);
