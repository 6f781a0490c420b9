"use fast";

import { BLEND_ALPHAADD, BLEND_MULTIPLY, type SMTRG, smEntity2D } from "../../index.ts";
import { checkFunction, checkNumbers } from "../checks.ts";
import { sm } from "../screen.ts";
import { currentCanvas, currentView, PLAIN_VIEW, withCanvas, withView } from "./canvas.ts";
import { drawDeferred } from "./order.ts";

const GLOW_SIZE = 128;

let lamp: smEntity2D | undefined;
/** By size. */
const lightMaps = new Map<string, { readonly target: SMTRG; readonly entity: smEntity2D }>();

function makeLamp(): smEntity2D {
  const tex = sm.smTextureCreate(GLOW_SIZE, GLOW_SIZE);
  const pixels = (tex && sm.smTextureLock(tex, 0, 0, 0, 0, false)) || undefined;
  if (!pixels) throw new Error("glow: its texture could not be made. The log says why");
  for (let at = 0; at < pixels.length; at++) {
    const across = (2 * (at % GLOW_SIZE) + 1) / GLOW_SIZE - 1;
    const down = (2 * Math.floor(at / GLOW_SIZE) + 1) / GLOW_SIZE - 1;
    const strength = Math.max(0, 1 - across * across - down * down);
    pixels[at] = (Math.round(255 * strength * strength) << 24) | 0xffffff;
  }
  sm.smTextureUnlock(tex);
  const entity = new smEntity2D(tex, 0, 0, GLOW_SIZE, GLOW_SIZE);
  entity.setCentre(GLOW_SIZE / 2, GLOW_SIZE / 2);
  entity.setBlend(BLEND_ALPHAADD);
  return entity;
}

/**
 * Adds a soft round light that dies away at the radius `r`. The colour's alpha is its strength.
 * @example glow(hero.x, hero.y, 40, 0x80ffc060);
 */
export function glow(x: number, y: number, r: number, color = 0xffffffff): void {
  const sum = x + y + r + color;
  if (sum !== +sum) checkNumbers("glow", { x, y, r, color });
  if (!(r > 0)) return;
  lamp ??= makeLamp();
  lamp.setColor(color);
  lamp.render(x, y, 0, (2 * r) / GLOW_SIZE);
}

/**
 * Darkens all that has been drawn so far, except where `drawLights` draws light, with `glow` or anything else.
 * @param ambient The light where there is no other, as 0xAARRGGBB: black hides everything.
 * @example darkness(0xff202040, () => glow(hero.x, hero.y, 160));
 */
export function darkness(ambient: number, drawLights: () => void): void {
  checkNumbers("darkness", { ambient });
  checkFunction("darkness", "drawLights", drawLights);
  const { width, height } = currentCanvas("darkness");
  drawDeferred();
  const key = `${width} ${height}`;
  let map = lightMaps.get(key);
  if (!map) {
    const target = sm.smTargetCreate(width, height);
    if (!target) throw new Error("darkness: its render target could not be made. The log says why");
    map = { target, entity: new smEntity2D(sm.smTargetTexture(target), 0, 0, width, height) };
    map.entity.setBlend(BLEND_MULTIPLY);
    lightMaps.set(key, map);
  }
  const { target, entity } = map;
  withCanvas({ target, width, height }, currentView(), () => {
    sm.smClrscr(ambient | 0xff000000);
    drawLights();
  });
  withView(PLAIN_VIEW, () => entity.render(0, 0));
}
