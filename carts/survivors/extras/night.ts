// What happens when, and the lamps.
import {
  after,
  angleTo,
  clamp,
  distance,
  glow,
  mixColors,
  music,
  play,
  pointAt,
  script,
  sprite,
  tween,
} from "smelt/kit";
import { damage, heal, spawn } from "../rules.ts";
import { camera, type Enemy, hero, type Kind, map, world } from "../world.ts";
import { blast } from "./weapons.ts";

const REAPER_AT = 240;
const DAWN_AT = 300;

const WAVES: { from: number; notice: string; kinds: Kind[] }[] = [
  { from: 0, notice: "Light the lamps. Last until dawn.", kinds: ["bat", "skeleton"] },
  { from: 45, notice: "The graves are opening", kinds: ["bat", "skeleton", "skeleton", "ghoul"] },
  { from: 95, notice: "Wings in the dark", kinds: ["bat"] },
  {
    from: 120,
    notice: "Something heavy stirs",
    kinds: [...Array<Kind>(9).fill("skeleton"), "ghoul", "ghoul", "ghoul", "ogre"],
  },
  { from: 170, notice: "A cold wind rises", kinds: ["wraith", "wraith", "skeleton", "bat"] },
  {
    from: 205,
    notice: "They are all awake now",
    kinds: [
      ...Array<Kind>(3).fill("bat"),
      "skeleton",
      "skeleton",
      "ghoul",
      "ghoul",
      "wraith",
      "wraith",
      "wraith",
      "skeleton",
      "skeleton",
      "ogre",
    ],
  },
];

function newNight() {
  return {
    wave: -1,
    notice: { words: "", opacity: 0 },
    lamps: map.objectsOfType("lamp").map(({ x, y }) => ({ x, y, isLit: false })),
    reaper: undefined as Enemy | undefined,
    /** From 0 to 1 as the sun comes up. */
    dawn: 0,
  };
}

/** `flood` is a size for the horde to have from the start, or 0. */
export const night = { ...newNight(), flood: 0 };

function announce(words: string): void {
  const notice = { words, opacity: 0 };
  night.notice = notice;
  tween(notice, { opacity: 1 }, 0.4);
  after(3.5, () => tween(notice, { opacity: 0 }, 0.6));
}

export function beginNight(): void {
  Object.assign(night, newNight());
  script(async (wait) => {
    await wait.until(() => world.time >= REAPER_AT);
    while (world.enemies.at(-1)?.kind !== "reaper") spawn("reaper");
    const reaper = world.enemies[world.enemies.length - 1];
    night.reaper = reaper;
    announce("The Reaper has come. Slay him, and the night ends.");
    music("reaper", { volume: 0.55, fade: 2 });
    play("bell", { pitch: 0.5 });
    await wait.until(() => reaper.hp <= 0 || world.time >= DAWN_AT);
    music(null, { fade: 3 });
    play("lamp", { pitch: 0.5 });
    tween(night, { dawn: 1 }, 4, "linear");
  });
}

export function updateNight(): void {
  const { time } = world;
  const wave = WAVES.findLastIndex(({ from }) => from <= time);
  if (wave !== night.wave) announce(WAVES[wave].notice);
  night.wave = wave;
  world.kinds = WAVES[wave].kinds;
  world.horde = night.dawn > 0 ? 0 : night.flood || Math.floor(24 + 0.7 * time + 0.012 * time ** 2);
  if (night.dawn > 0) {
    hero.xp = 0;
    heal(1);
    for (const enemy of world.enemies) if (distance(enemy, hero) < 500 * night.dawn) damage(enemy, enemy.hp);
  }
  for (const lamp of night.lamps) {
    if (lamp.isLit || distance(lamp, hero) > 20) continue;
    lamp.isLit = true;
    blast(lamp, 150, 20, 0xffffc060);
    heal(30);
    camera.shake(6, 0.5);
    play("lamp", { volume: 0.7 });
    // Every gem in sight comes flying.
    hero.magnet += 400;
    after(2.5, () => (hero.magnet -= 400));
  }
}

export function ambient(): number {
  const dusk = mixColors(0xff686cb0, 0xff645090, world.time / REAPER_AT);
  return mixColors(mixColors(dusk, 0xfff09078, 2 * night.dawn), 0xfffff4e0, 2 * night.dawn - 1);
}

export function drawLamps(): void {
  for (const { x, y, isLit } of camera.visible(night.lamps))
    sprite(isLit ? "lit-lamp" : "lamp", x, y, { anchorY: 0.9 });
}

export function drawLampLights(): void {
  for (const { x, y, isLit } of camera.visible(night.lamps, 170)) {
    glow(x, y - 16, isLit ? 170 + 5 * Math.sin(world.time * 7 + x) : 44, isLit ? 0xffffb060 : 0xa080a0ff);
  }
  if (night.reaper && night.reaper.hp > 0) glow(night.reaper.x, night.reaper.y - 10, 90, 0xffff5070);
}

export function drawLampFlames(): void {
  for (const { x, y, isLit } of camera.visible(night.lamps)) if (isLit) glow(x, y - 26, 26, 0x90ffa040);
  const [dark] = night.lamps.filter(({ isLit }) => !isLit).sort((a, b) => distance(a, hero) - distance(b, hero));
  if (!dark || distance(dark, hero) < 90) return;
  const angle = angleTo(hero, dark);
  const { x, y } = pointAt(hero, angle, 30 + 2 * Math.sin(world.time * 6));
  sprite("pointer", x, y, { angle, scale: clamp(world.time, 0, 1) });
}
