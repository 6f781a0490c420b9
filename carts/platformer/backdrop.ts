import { smEntity2D } from "smelt";
import { type Camera, lookAtScreen, lowest } from "./camera.ts";
import { HEIGHT, sm, snap, WIDTH } from "./screen.ts";

interface Layer {
  picture: smEntity2D;
  top: number;
  /** How much of the camera's movement it shares: the less, the farther away it seems. */
  parallax: number;
  wind: number;
}

const LAYER_WIDTH = 384;
const HAZE = 0xfffff0d4;

function layer(name: string, top: number, parallax: number, wind = 0): Layer {
  const texture = sm.smTextureLoad(`art/${name}.png`);
  return { picture: new smEntity2D(texture, 0, 0, LAYER_WIDTH, sm.smTextureGetHeight(texture)), top, parallax, wind };
}

const layers: Layer[] = [
  layer("clouds", 24, 0.05, 3),
  layer("mountains", 78, 0.12),
  layer("hills", 128, 0.25),
  layer("forest", 146, 0.45),
];

const sky = new smEntity2D(0, 0, 0, WIDTH, HEIGHT * 0.75);
sky.setColor(HAZE);

export function drawBackdrop(camera: Camera, skyColour: number): void {
  lookAtScreen();
  sm.smClrscr(HAZE);
  sky.setColor(skyColour, 0);
  sky.setColor(skyColour, 1);
  sky.render(0, 0);
  for (const { picture, top, parallax, wind } of layers) {
    const shift = snap(camera.x * parallax + (wind * sm.smGetTime()) / 1000) % LAYER_WIDTH;
    const y = snap(top + (lowest() - camera.y) * parallax);
    for (let x = -shift; x < WIDTH; x += LAYER_WIDTH) picture.render(x, y);
  }
}
