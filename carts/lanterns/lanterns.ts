import { BLEND_ALPHAADD, readFile, SETA, smAnimation3D, smAnmFile, smEntity3D, smMath, smRandomEngine } from "smelt";
import { addLamp } from "./models.ts";
import { sm } from "./screen.ts";
import type { Point } from "./solids.ts";
import { FLAMES } from "./temple.ts";
import type { Walker } from "./walker.ts";

export interface Lantern extends Point {
  isLit: boolean;
  secondsLit: number;
}

const REACH = 1.9;
/** The chime's pitch for each lantern, in semitones. */
const SCALE = [0, 2, 4, 7, 9, 12, 14];
const SKY_LANTERNS = 140;

export const lanterns: Lantern[] = FLAMES.map((place) => ({ ...place, isLit: false, secondsLit: 0 }));
/** It starts when the last lantern is lit. */
export const festival = { hasBegun: false, seconds: 0 };

const chime = sm.smSFXLoad("sound/chime.ogg");
const fanfare = sm.smSFXLoad("sound/festival.song");
sm.smSFXPlay(sm.smSFXLoad("sound/music.song"), 45, 0, 1, true);

export const sheet = new smAnmFile();
sheet.loadAnmFromMemory(readFile("art/sprites.anm"));

function sprite(name: string): smEntity3D {
  const { tex, rect } = sheet.getTextureInfo(name);
  const entity = new smEntity3D(tex, rect);
  entity.setCentre(rect.w / 2, rect.h / 2);
  return entity;
}

const [halo, beam, skyLantern] = ["halo", "beam", "sky-lantern"].map(sprite);
const flame = new smAnimation3D(sheet.getAnimationInfo("flame"));
flame.setCentre(32, 56);
halo.setBlend(BLEND_ALPHAADD);
beam.setBlend(BLEND_ALPHAADD);

const random = new smRandomEngine(5);
const risers = Array.from({ length: SKY_LANTERNS }, () => {
  const [bearing, distance] = [random.nextDouble(0, 2 * Math.PI), random.nextDouble(12, 40)];
  const [delay, speed] = [random.nextDouble(0, 5), random.nextDouble(0.6, 1.5)];
  return { x: distance * Math.sin(bearing), z: distance * Math.cos(bearing), delay, speed };
});

function light(lantern: Lantern): void {
  const count = lanterns.filter(({ isLit }) => isLit).length;
  lantern.isLit = true;
  addLamp(lantern);
  sm.smSFXPlay(chime, 80, 0, 2 ** (SCALE[count % SCALE.length] / 12));
  festival.hasBegun = count + 1 === lanterns.length;
  if (festival.hasBegun) sm.smSFXPlay(fanfare);
}

export function updateLanterns(walker: Walker, seconds: number): void {
  flame.updateAnim();
  if (festival.hasBegun) festival.seconds += seconds;
  for (const lantern of lanterns) {
    if (lantern.isLit) lantern.secondsLit += seconds;
    else if (Math.hypot(lantern.x - walker.x, lantern.y - walker.y - 1, lantern.z - walker.z) < REACH) light(lantern);
  }
}

export function drawLanterns(walker: Walker): void {
  const yaw = smMath.deg2rad(walker.yaw);
  const [sin, cos] = [Math.sin(yaw), Math.cos(yaw)];
  // A sprite turns to face the walker, and comes a little `nearer` to be in front of another in the same place.
  // Its height is scaled by a negative number, because y goes up in 3D and down in a picture.
  const show = (entity: smEntity3D, { x, y, z }: Point, scale: number, nearer = 0): void =>
    entity.render9f(x + sin * nearer, y, z + cos * nearer, yaw, 0, 1, 0, scale, -scale);

  for (const { x, z, delay, speed } of festival.hasBegun ? risers : []) {
    const y = ((festival.seconds - delay) * speed) % 40;
    if (y > 0) show(skyLantern, { x: x + Math.sin(y / 3 + delay), y, z }, 0.02 * Math.min(y, 1, (40 - y) / 8));
  }

  // A sprite's clear parts also hide what is drawn behind them later, so the farthest goes first.
  const farthestFirst = lanterns.toSorted((a, b) => (a.x - b.x) * sin + (a.z - b.z) * cos);
  const pulse = Math.sin(sm.smGetTime() / 300);
  for (const lantern of farthestFirst) {
    if (lantern.isLit) {
      const flare = Math.max(1 - lantern.secondsLit * 1.5, 0);
      show(flame, lantern, 0.009 * (1 - flare));
      halo.setColor(SETA(0xffff9840, 150 + 100 * flare));
      show(halo, lantern, 0.018 + 0.001 * pulse + 0.03 * flare, 0.4);
    } else {
      show(beam, { ...lantern, y: lantern.y + 6.2 }, 0.05);
      halo.setColor(0xff80d0ff);
      show(halo, lantern, 0.007 + 0.001 * pulse, 0.05);
    }
  }
}
