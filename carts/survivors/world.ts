import { BLEND_ALPHAADD, loadMap, smSwarm } from "smelt";
import {
  Camera,
  type Circle,
  FlowField,
  loadSprites,
  openScreen,
  type Point,
  SpatialGrid,
  textDefaults,
  Walls,
} from "smelt/kit";

openScreen({ width: 640, height: 360, pixelArt: true });
loadSprites("art/sprites.anm");
textDefaults.font = "font";

export const KINDS = {
  bat: { hp: 1, speed: 50, r: 4, bite: 4 },
  skeleton: { hp: 3, speed: 30, r: 5, bite: 6 },
  ghoul: { hp: 6, speed: 24, r: 5, bite: 8 },
  wraith: { hp: 4, speed: 46, r: 5, bite: 7 },
  ogre: { hp: 40, speed: 26, r: 7, bite: 12 },
  reaper: { hp: 1600, speed: 48, r: 7.5, bite: 22 },
};
export type Kind = keyof typeof KINDS;
export type Enemy = Circle & (typeof KINDS)[Kind] & { kind: Kind; hurtAt: number; phase: number };

export const map = loadMap("graveyard.tmj");
export const walls = new Walls(map.layer("walls"));
export const flow = new FlowField(walls, { range: 640 });
export const grid = new SpatialGrid<Enemy>(10);
export const camera = new Camera({ bounds: walls.bounds });
export const sparks = new smSwarm({ blend: BLEND_ALPHAADD, edge: "ignore" });

export const newHero = () => ({
  ...map.object("start").anchor,
  r: 4,
  hp: 100,
  xp: 0,
  level: 1,
  facing: 1,
  stride: 0,
  speed: 84,
  bolts: 2,
  might: 1,
  cooldown: 0.6,
  magnet: 56,
  reload: 0,
  safe: 0,
});
export const hero = newHero();

export const newWorld = () => ({
  time: 0,
  kills: 0,
  /** How many enemies are kept alive, and what they are picked from. */
  horde: 0,
  kinds: [] as Kind[],
  enemies: [] as Enemy[],
  bolts: [] as (Point & { angle: number; life: number; struck: Enemy[] })[],
  pickups: [] as (Point & { kind: "gem" | "heart" })[],
});
export const world = newWorld();
