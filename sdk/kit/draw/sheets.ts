// Finds the pictures that a sprite's name stands for.
import { onFileChange, readFile, smAnmFile, smEntity2D, type smTexInfo } from "../../index.ts";
import { checkPositive, unknownName, wrong } from "../checks.ts";
import { filesOfType, findFile, shortName } from "../files.ts";
import { openScreen, sm } from "../screen.ts";

/** How to cut a plain image into sprites. Its cells are counted from 0, row by row. */
export interface SpriteGrid {
  /** A cell's width in pixels. */
  w: number;
  /** A cell's height; the same as its width by default. */
  h?: number;
  /** Each name's cell, or the cells of its animation. */
  sprites: Readonly<Record<string, number | readonly number[]>>;
  /** The animations' frames a second; 10 by default. */
  fps?: number;
}

type Picture = Pick<smTexInfo, "tex" | "rect" | "pivot" | "centre">;

/** One picture, with the look that its entity was last given. */
export interface Frame extends Picture {
  readonly entity: smEntity2D;
  /** Its anchor, unless it is given another. */
  readonly pivotX: number;
  readonly pivotY: number;
  color: number;
  blend: number;
  anchorX: number;
  anchorY: number;
}

export interface Frames {
  readonly frames: readonly Frame[];
  /** When each but the last gives way to the next, in seconds from the start. */
  readonly ends: Float64Array;
  /** As `smAnmInfo.mode`. */
  readonly mode: number;
  readonly seconds: number;
}

interface Sheet {
  readonly path: string;
  readonly grid?: SpriteGrid;
  /** Read at its first use, so that `loadSprites` may come before the screen is open. */
  sprites?: ReadonlyMap<string, () => Frames>;
}

export const [ONCE, LOOP, BACK_AND_FORTH] = [0, 1, 2];
const IMAGE_FILE = /\.(png|jpe?g|bmp|tga|gif|webp)$/i;
const STEPS_A_SECOND = 60;

/** The newest first. */
const sheets: Sheet[] = [];
export const knownSprites = new Map<string, Frames>();

function framesOf(pictures: readonly Picture[], steps: readonly number[], mode = ONCE): Frames {
  let total = 0;
  const ends = new Float64Array(pictures.length);
  const frames = pictures.map(({ tex, rect, pivot, centre }, index): Frame => {
    total += steps[index];
    ends[index] = total / STEPS_A_SECOND;
    const [pivotX, pivotY] = pivot ? [pivot.x / rect.w, pivot.y / rect.h] : [0.5, 0.5];
    return {
      entity: new smEntity2D(tex, rect),
      tex,
      rect,
      centre,
      pivotX,
      pivotY,
      color: -1,
      blend: -1,
      anchorX: 0,
      anchorY: 0,
    };
  });
  return { frames, ends: ends.slice(0, -1), mode, seconds: total / STEPS_A_SECOND };
}

function loadImage(caller: string, path: string): Picture {
  const tex = sm.smTextureLoad(path);
  if (!tex) throw new Error(`${caller}: ${path} could not be loaded. The log says why`);
  return { tex, rect: { x: 0, y: 0, w: sm.smTextureGetWidth(tex, true), h: sm.smTextureGetHeight(tex, true) } };
}

function readGrid(path: string, { w, h = w, sprites, fps = 10 }: SpriteGrid): Map<string, () => Frames> {
  const { tex, rect } = loadImage("loadSprites", path);
  const columns = Math.floor(rect.w / w);
  const count = columns * Math.floor(rect.h / h);
  return new Map(
    Object.entries(sprites).map(([name, cells]) => {
      const pictures = [cells].flat().map((cell) => {
        if (!(Number.isInteger(cell) && cell >= 0 && cell < count)) {
          throw wrong("loadSprites", `a cell of "${name}" in ${path}`, `from 0 to ${count - 1}`, cell);
        }
        return { tex, rect: { x: (cell % columns) * w, y: Math.floor(cell / columns) * h, w, h } };
      });
      if (pictures.length === 0) throw new Error(`loadSprites: "${name}" in ${path} needs at least one cell`);
      const steps = pictures.map(() => STEPS_A_SECOND / fps);
      return [name, () => framesOf(pictures, steps, LOOP)];
    }),
  );
}

function readSheet(path: string): Map<string, () => Frames> {
  const file = new smAnmFile();
  if (!file.loadAnmFromMemory(readFile(path))) {
    throw new Error(`loadSprites: ${path} could not be loaded. The log says why`);
  }
  const sprites = new Map<string, () => Frames>();
  listSprites(file, sprites);
  // A live edit changes the loaded file in place.
  onFileChange(path, () => {
    listSprites(file, sprites);
    knownSprites.clear();
  });
  return sprites;
}

function listSprites(file: smAnmFile, sprites: Map<string, () => Frames>): void {
  sprites.clear();
  for (const name of file.getTextureNames()) sprites.set(name, () => framesOf([file.getTextureInfo(name)], [0]));
  for (const name of file.getAnimationNames()) {
    const { frames, framedur, mode } = file.getAnimationInfo(name);
    sprites.set(name, () => framesOf(frames, framedur, mode));
  }
}

/**
 * Makes the sprites and animations of a sheet known by their names. It is any sheet that `smAnmFile` loads, or an image
 * with a grid. Where two sheets share a name the later wins, and `"sheet/name"` picks one by its file's name.
 * @example
 * loadSprites("art/heroes.anm");
 * loadSprites("art/bats.png", { w: 16, sprites: { bat: [0, 1, 2], gem: 3 } });
 */
export function loadSprites(path: string, grid?: SpriteGrid): void {
  // For its error, which names the nearest files.
  readFile(path);
  if (grid) {
    for (const size of ["w", "h", "fps"] as const) checkPositive("loadSprites", size, grid[size] ?? grid.w);
    if (typeof grid.sprites !== "object") throw wrong("loadSprites", "sprites", "as in { hero: 0 }", grid.sprites);
  } else if (IMAGE_FILE.test(path)) {
    const whole = `To draw all of it, just call sprite("${shortName(path)}", x, y)`;
    throw new Error(`loadSprites: say how to cut ${path}, as in { w: 16, sprites: { hero: 0 } }. ${whole}`);
  }
  sheets.unshift({ path, grid });
  knownSprites.clear();
}

const images = new Map<string, Frames>();

function search(caller: string, name: string): Frames {
  if (typeof name !== "string") throw wrong(caller, "name", "the name of a sprite or an image", name);
  openScreen();
  for (const sheet of sheets) {
    sheet.sprites ??= sheet.grid ? readGrid(sheet.path, sheet.grid) : readSheet(sheet.path);
    const prefix = `${shortName(sheet.path)}/`;
    const found = sheet.sprites.get(name) ?? (name.startsWith(prefix) && sheet.sprites.get(name.slice(prefix.length)));
    if (found) return found();
  }
  const path = findFile(caller, name, IMAGE_FILE);
  if (path === undefined) {
    const names = [
      ...sheets.flatMap(({ sprites }) => [...(sprites?.keys() ?? [])]),
      ...filesOfType(IMAGE_FILE).map(shortName),
    ];
    throw unknownName(caller, "sprite", name, names, `Add ${name}.png to the cart, or call loadSprites for its sheet`);
  }
  const image = images.get(path) ?? framesOf([loadImage(caller, path)], [0]);
  images.set(path, image);
  return image;
}

export function findSprite(caller: string, name: string): Frames {
  const found = knownSprites.get(name) ?? search(caller, name);
  knownSprites.set(name, found);
  return found;
}
