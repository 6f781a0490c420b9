// All that lies beyond the planet, from the farthest to the nearest, and the haze in front of it.
import {
  BLEND_ALPHAADD,
  BLEND_ALPHABLEND,
  PRIM_QUADS,
  type SMTEX,
  smEntity3D,
  smMesh,
  smRandomEngine,
  type smTexRect,
  type smVertex,
} from "smelt";
import { times } from "../maths.ts";
import { faded, GOLD, rectOf, SKY, texture, WHITE } from "../sprites.ts";
import { sm } from "../system.ts";

/** The camera's height. From there, the horizon is 62 degrees from straight down. */
export const ALTITUDE = 16;
const STARS = 260;
const METEORS = 5;
const SUN_Y = -122;
const DEGREE = Math.PI / 180;

/** A colour, at so many degrees from straight down. */
type Stop = readonly [degrees: number, colour: number];

const WHOLE: smTexRect = { x: 0, y: 0, w: 256, h: 256 };
const nebula = billboard(sm.smTextureLoad("art/nebula.png"), WHOLE, BLEND_ALPHABLEND);
const eclipse = billboard(sm.smTextureLoad("art/eclipse.png"), WHOLE, BLEND_ALPHABLEND);
const sun = billboard(texture, rectOf("glow"), BLEND_ALPHAADD);
const meteor = billboard(texture, rectOf("streak"), BLEND_ALPHAADD);
const stars = starField();
const afterglow = band(300, [
  [60, 0xffff7a70],
  [64, 0xb0e0488c],
  [68, 0x507030a0],
  [78, 0x00301880],
]);
const haze = band(2, [
  [46, 0x00402888],
  [56, 0x28582c90],
  [62, 0x68903890],
  [68, 0x00d04890],
]);

function billboard(tex: SMTEX, rect: smTexRect, blend: number): smEntity3D {
  const entity = new smEntity3D(tex, rect);
  entity.setCentre(rect.w / 2, rect.h / 2);
  entity.setBlend(blend);
  return entity;
}

function starField(): smMesh {
  const dice = new smRandomEngine(3);
  const diamond = (): smVertex[] => {
    const [x, y, glare] = [dice.nextDouble(-270, 270), dice.nextDouble(-300, 190), dice.nextDouble(0, 1) ** 3];
    const [size, col] = [0.7 + glare * 0.9, faded(dice.nextInt(0, 2) ? WHITE : SKY, 0.3 + glare * 0.6)];
    const corners = [
      [x - size, y],
      [x, y + size],
      [x + size, y],
      [x, y - size],
    ];
    return corners.map(([x, y]) => ({ x, y, z: -480, col, tx: 0, ty: 0 }));
  };
  return new smMesh({ vertices: times(STARS, diamond).flat(), primitive: PRIM_QUADS });
}

/** A gradient that follows the curve of the horizon, at `range` from the camera. */
function band(range: number, stops: readonly Stop[]): smMesh {
  const vertex = ([degrees, col]: Stop, bearing: number): smVertex => {
    const [out, down] = [Math.sin(degrees * DEGREE) * range, Math.cos(degrees * DEGREE) * range];
    return {
      x: out * Math.sin(bearing * DEGREE),
      y: ALTITUDE - down,
      z: -out * Math.cos(bearing * DEGREE),
      col,
      tx: 0,
      ty: 0,
    };
  };
  const vertices: smVertex[] = [];
  for (let left = -45; left < 45; left += 5) {
    for (const [index, upper] of stops.slice(1).entries()) {
      const lower = stops[index];
      vertices.push(vertex(lower, left), vertex(lower, left + 5), vertex(upper, left + 5), vertex(upper, left));
    }
  }
  return new smMesh({ vertices, primitive: PRIM_QUADS });
}

function drawMeteors(time: number): void {
  for (let index = 0; index < METEORS; index++) {
    const flights = time * (0.4 + index * 0.05) + index * 0.37;
    const [flight, share] = [Math.floor(flights), flights % 1];
    const x = ((flight * 137 + index * 89) % 420) - 110 - share * 200;
    const y = 130 - ((flight * 53 + index * 71) % 190) - share * 200;
    meteor.setColor(faded(index % 2 ? SKY : GOLD, Math.sin(share * Math.PI) * 0.8));
    meteor.render9f(x, y, -460 + index * 4, 225 * DEGREE, 0, 0, 1, 1.2, 0.5);
  }
}

/** As `dawn` goes from 0 to 1, the eclipse gives way to the sun. */
export function drawSky(time: number, dawn: number): void {
  nebula.render9f(0, -60, -500, 0, 0, 0, 1, 2.4);
  stars.render();
  drawMeteors(time);
  eclipse.setColor(faded(WHITE, 1 - dawn));
  eclipse.render9f(0, SUN_Y, -400, time / 30, 0, 0, 1, 0.72);
  for (const [index, colour] of [0xffff7040, GOLD, WHITE, WHITE].entries()) {
    sun.setColor(faded(colour, dawn));
    if (dawn > 0.01) sun.render9f(0, SUN_Y - 20, -380 + index * 2, 0, 0, 0, 1, 11 / 1.7 ** index);
  }
  afterglow.render();
}

export function drawHaze(): void {
  haze.render();
}
