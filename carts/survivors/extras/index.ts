// The files above this folder are a plain survivors game. This is all that makes it Lamplighter.
import { music, play, pressed, type Scene } from "smelt/kit";
import type { Upgrade } from "../upgrades.ts";
import { hero, map, sparks } from "../world.ts";
import { ambient, beginNight, drawLampFlames, drawLampLights, drawLamps, night, updateNight } from "./night.ts";
import { drawGear, drawResults, pause, titleScene } from "./screens.ts";
import { drawWeaponLights, drawWeapons, ranks, updateWeapons, weapons } from "./weapons.ts";

const TOP_RANK = 5;

/** A weapon's strength follows from its rank. */
const MORE_UPGRADES: Upgrade[] = [
  { label: "Wisps", about: "Cold flames circle you. One more each time.", choose() {} },
  { label: "Bell", about: "A toll that throws the dead back, ever farther.", choose() {} },
  { label: "Storm", about: "Lightning falls on the horde. One more each time.", choose() {} },
  { label: "Halo", about: "A widening ring that burns all within it.", choose() {} },
  { label: "Oil", about: "Every weapon burns 30% hotter.", choose: () => (hero.might += 0.3) },
];

/** Treetops go over those who walk beneath them. */
const canopy = map.layer("canopy");
canopy.visible = false;

export const extras = {
  state: { night, ranks, weapons },
  title: titleScene,
  ambient,
  drawHud: drawGear,
  drawBanner: drawResults,

  begin(): void {
    for (const label of Object.keys(ranks)) delete ranks[label];
    weapons.rings.length = weapons.strikes.length = 0;
    sparks.clear();
    beginNight();
  },

  /** Returns whether the night is won. */
  update(dt: number, title: Scene): boolean {
    updateWeapons(dt);
    updateNight();
    if (pressed("pause")) pause(title);
    return night.dawn === 1;
  },

  /** Returns the last words. */
  end(): string {
    music(null);
    play(hero.hp > 0 ? "victory" : "defeat", { volume: 0.7 });
    return hero.hp > 0 ? "Dawn breaks" : "The light goes out";
  },

  offers(plain: Upgrade[]): Upgrade[] {
    return [...plain, ...MORE_UPGRADES]
      .filter(({ label }) => label === "Feast" || (ranks[label] ?? 0) < TOP_RANK)
      .map((upgrade) => ({
        ...upgrade,
        choose(): void {
          ranks[upgrade.label] = (ranks[upgrade.label] ?? 0) + 1;
          upgrade.choose();
        },
      }));
  },

  drawScenery(): void {
    drawLamps();
    canopy.render();
  },

  drawLights(): void {
    drawLampLights();
    drawWeaponLights();
  },

  drawEffects(): void {
    drawLampFlames();
    drawWeapons();
  },
};
