// Brings an edited sprite sheet's rectangles, frames and names into the objects that the cart already holds.
import { connect } from "../bridge/host.ts";
import { forgetTextures } from "../bridge/known-textures.ts";
import { animationOf, type LoadedSheet, loadedSheets, REREAD, STYLE } from "../bridge/loaded-sheets.ts";
import { smAnimation2D, smAnimation3D } from "../extensions/animation.ts";
import { smEntity } from "../extensions/entity.ts";
import { Style } from "../protocol/commands.ts";
import { ANM_CALLS, type AnmRegion, type LoadedAnm } from "../protocol/tables/pack-calls.ts";
import { isSamePath } from "./file-changes.ts";
import { collectGarbage, heirsOf, remark } from "./host.ts";

const host = connect(ANM_CALLS);
const unreadSheets = new WeakSet<LoadedSheet>();

/** By a region's key: where its picture is now, or null if that is unsure. */
type Moves = Map<string, AnmRegion | null>;

function keyOf({ tex, rect: { x, y, w, h } }: AnmRegion): string {
  return [tex, ...[x, y, w, h].map(Math.fround)].join();
}

function keyOfEntity(entity: smEntity): string {
  const ints = entity[STYLE]();
  const floats = new Float32Array(ints.buffer);
  return [ints[Style.texture], floats[Style.left], floats[Style.top], floats[Style.width], floats[Style.height]].join();
}

function reload({ name, textures, sprites, animations }: LoadedSheet): LoadedAnm | null {
  const regions = [...sprites.values(), ...[...animations.values()].flatMap(({ frames }) => frames)];
  const images = Object.fromEntries(regions.map(({ path, tex }) => [path, tex]));
  return host.reloadAnm({ name, tex: textures[0] ?? 0, images });
}

/** Sprites go by their names, and frames by their places. */
function movesOf({ sprites, animations }: LoadedSheet, next: LoadedAnm): Moves {
  const moves: Moves = new Map();
  const add = (old: AnmRegion, now: AnmRegion | undefined): void => {
    const known = moves.get(keyOf(old));
    if (known === undefined) moves.set(keyOf(old), now ?? null);
    else if (known && now && keyOf(known) !== keyOf(now)) moves.set(keyOf(old), null);
  };
  const nextSprites = new Map(next.sprites.map((sprite) => [sprite.name, sprite]));
  const nextFrames = new Map(next.animations.map(({ name, frames }) => [name, frames]));
  for (const [name, sprite] of sprites) add(sprite, nextSprites.get(name));
  for (const [name, { frames }] of animations)
    for (const [at, frame] of frames.entries()) add(frame, nextFrames.get(name)?.[at]);
  return moves;
}

function refill<Region extends AnmRegion>(old: Region | undefined, now: Region): Region {
  if (!old) return now;
  const rect = Object.assign(old.rect, now.rect);
  for (const key of Object.keys(old)) if (!(key in now)) Reflect.deleteProperty(old, key);
  return Object.assign(old, now, { rect });
}

function update({ textures, sprites, animations }: LoadedSheet, next: LoadedAnm): void {
  const [oldSprites, oldAnimations] = [new Map(sprites), new Map(animations)];
  sprites.clear();
  animations.clear();
  textures.push(...next.textures.filter((tex) => !textures.includes(tex)));
  for (const sprite of next.sprites) sprites.set(sprite.name, refill(oldSprites.get(sprite.name), sprite));
  for (const now of next.animations.map(animationOf)) {
    const old = oldAnimations.get(now.name);
    animations.set(now.name, old ?? now);
    if (!old) continue;
    old.frames.splice(0, old.frames.length, ...now.frames.map((frame, at) => refill(old.frames[at], frame)));
    old.framedur.splice(0, old.framedur.length, ...now.framedur);
    Object.assign(old, { mode: now.mode, fc: now.fc });
  }
}

/** Returns false if some entity's picture may be either of two, or is gone. */
function follow(sheet: LoadedSheet, entities: readonly smEntity[]): boolean {
  const next = reload(sheet);
  if (!next) {
    unreadSheets.add(sheet);
    return false;
  }
  unreadSheets.delete(sheet);
  forgetTextures();
  const [moves, before] = [movesOf(sheet, next), [...sheet.animations.values()]];
  update(sheet, next);
  const gone = before.filter(({ name }) => !sheet.animations.has(name));
  let isSure = true;
  for (const entity of entities) {
    const move = moves.get(keyOfEntity(entity));
    if (move === undefined) continue;
    if (entity instanceof smAnimation2D || entity instanceof smAnimation3D) {
      if (gone.includes(entity[REREAD]())) isSure = false;
    } else if (move === null) isSure = false;
    else {
      entity.setTexture(move.tex);
      entity.setTextureRectv(move.rect);
    }
  }
  return isSure;
}

function sheetsOf(path: string): LoadedSheet[] {
  return [...loadedSheets].filter(({ name }) => isSamePath(name, path));
}

/** Whether a sheet that could not be read again is still loaded. */
export function hasOldSheet(path: string): boolean {
  return sheetsOf(path).some((sheet) => unreadSheets.has(sheet));
}

/** Returns whether the file is a loaded sheet, and all of the edit has gone in. */
export function followSheet(path: string): boolean {
  const sheets = sheetsOf(path);
  if (sheets.length === 0) return false;
  collectGarbage();
  // Subclasses' prototypes are heirs too.
  const entities = heirsOf(smEntity.prototype, false).filter(
    (each): each is smEntity => each instanceof smEntity && Object.hasOwn(each, "styleTag"),
  );
  remark("Numbers that the cart has copied out of the sheet, such as a pivot, stay until a replay.");
  return sheets.map((sheet) => follow(sheet, entities)).every(Boolean);
}
