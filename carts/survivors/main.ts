import { readSave, writeSave } from "smelt";
import { music, pressed, pushScene, run, type Scene, setScene, text, tween } from "smelt/kit";
import { extras } from "./extras/index.ts";
import { updateWorld, xpNeeded } from "./rules.ts";
import { levelUp, UPGRADES } from "./upgrades.ts";
import { drawActors, drawHud, drawLight, GOLD } from "./view.ts";
import { camera, hero, newHero, newWorld, world } from "./world.ts";

export const state = { hero, world, extras: extras.state, best: readSave("best", 0) };

function banner(heading: string, below: string, next: Scene): Scene {
  const slide = { by: 200 };
  return {
    enter: () => tween(slide, { by: 0 }, 0.6, "outBack"),
    update: () => pressed("confirm") && !slide.by && setScene(next),
    draw() {
      extras.drawBanner(slide.by);
      text(heading, 320, 76 - slide.by, { align: "center", scale: 4, color: GOLD });
      text(below, 320, 270 + slide.by, { align: "center" });
    },
  };
}

const game: Scene = {
  enter() {
    Object.assign(world, newWorld());
    camera.follow(Object.assign(hero, newHero()), 0);
    music("night", { volume: 0.5 });
    extras.begin();
  },
  update(dt) {
    updateWorld(dt);
    if (hero.hp <= 0 || extras.update(dt, title)) {
      state.best = Math.max(state.best, world.kills);
      writeSave("best", state.best);
      pushScene(banner(extras.end(), `Best ${state.best}. Press Z`, title));
    } else if (hero.xp >= xpNeeded()) levelUp(extras.offers(UPGRADES));
  },
  draw() {
    camera.view(() => {
      drawActors();
      extras.drawScenery();
      drawLight(extras.ambient(), extras.drawLights);
      extras.drawEffects();
    });
    drawHud();
    extras.drawHud();
  },
};

const title = extras.title(game);
await run(title);
