import { Menu, nineSlice, play, popScene, pushScene, rect, shuffled, sprite, text, tween } from "smelt/kit";
import { heal, xpNeeded } from "./rules.ts";
import { GOLD } from "./view.ts";
import { hero } from "./world.ts";

export type Upgrade = { label: string; about: string; choose(): void };

export const UPGRADES: Upgrade[] = [
  { label: "Fork", about: "Throw one more ember with every volley.", choose: () => hero.bolts++ },
  { label: "Haste", about: "Every weapon is ready 15% sooner.", choose: () => (hero.cooldown *= 0.85) },
  { label: "Boots", about: "Run faster. The dead are slow, but many.", choose: () => (hero.speed += 10) },
  { label: "Lodestone", about: "Gems and hearts fly to you from farther off.", choose: () => (hero.magnet += 28) },
  { label: "Feast", about: "Get back half of your health.", choose: () => heal(50) },
];

export function levelUp(offers: Upgrade[]): void {
  hero.xp -= xpNeeded();
  hero.level++;
  play("level", { volume: 0.6 });
  const layout = { y: 420, w: 132, h: 160, gap: 14, columns: 3, moveSound: "tick", chooseSound: "choose" };
  const menu = new Menu(shuffled(offers).slice(0, 3), Object.assign(layout, { choose: popScene }));
  menu.options.drawItem = ({ label, about }, { x, y, w, h }, isSelected) => {
    nineSlice(isSelected ? "lit-panel" : "panel", x, y, w, h);
    sprite(label, x + w / 2, y + 42, { scale: 2 });
    text(label, x + w / 2, y + 76, { align: "center", scale: 2, color: GOLD });
    text(about, x + w / 2, y + 108, { align: "center", width: w - 24 });
  };
  pushScene({
    update: () => menu.update(),
    draw() {
      rect(0, 0, 640, 360, 0xa0080618);
      text(`Level ${hero.level}`, 320, 62, { align: "center", scale: 3, color: GOLD });
      menu.draw();
    },
  });
  tween(layout, { y: 200 }, 0.35, "outBack");
}
