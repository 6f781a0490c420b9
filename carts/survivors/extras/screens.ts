import { readSave } from "smelt";
import {
  type Box,
  bar,
  clamp,
  fade,
  glow,
  Menu,
  type MenuItem,
  music,
  nineSlice,
  popScene,
  pushScene,
  rect,
  type Scene,
  setScene,
  sprite,
  text,
  volume,
} from "smelt/kit";
import { clock, GOLD } from "../view.ts";
import { hero, KINDS, world } from "../world.ts";
import { night } from "./night.ts";
import { ranks } from "./weapons.ts";

const PALE = 0xffb0b4e0;

function drawButton({ label }: MenuItem, { x, y, w, h }: Box, isSelected: boolean): void {
  nineSlice(isSelected ? "lit-panel" : "panel", x, y, w, h);
  text(typeof label === "string" ? label : label(), x + w / 2, y + 7, {
    align: "center",
    color: isSelected ? GOLD : PALE,
  });
}

const LOOK = { w: 150, h: 24, gap: 4, drawItem: drawButton, moveSound: "tick", chooseSound: "choose" };

function slider(name: string, level: keyof typeof volume): MenuItem {
  return {
    label: () => `← ${name} ${Math.round(volume[level] * 10)} →`,
    adjust: (step) => (volume[level] = clamp(volume[level] + step / 10, 0, 1)),
  };
}

export function titleScene(game: Scene): Scene {
  const start = (flood: number) => (): void => {
    night.flood = flood;
    setScene(game);
  };
  const items = [
    { label: "Last the night", choose: start(0) },
    { label: "The flood: 5,000 at once", choose: start(5000) },
    slider("Music", "music"),
  ];
  const menu = new Menu(items, { ...LOOK, y: 222 });
  return {
    enter: () => music("title", { volume: 0.6 }),
    update: () => menu.update(),
    draw() {
      const time = performance.now() / 1000;
      sprite("title", 320, 180, { scale: 2 });
      for (let bat = 0; bat < 7; bat++) {
        const [x, y] = [
          ((time * (22 + bat * 3) + bat * 131) % 720) - 40,
          120 + bat * 9 + 12 * Math.sin(time + bat * 2),
        ];
        sprite("flier", x, y, { time: time + bat / 3 });
      }
      sprite("hero", 106, 253, { scale: 3, frame: 0 });
      glow(119, 259, 110 + 4 * Math.sin(time * 7), 0x70ff9840);
      for (let ember = 0; ember < 16; ember++) {
        const age = (time / 3 + ember * 0.618) % 1;
        rect(
          119 + age * (50 * Math.sin(ember * 5) + 9 * Math.sin(time * 2 + ember)),
          255 - age * 110,
          2,
          2,
          fade(GOLD, 1 - age),
        );
      }
      sprite("logo", 320, 72);
      menu.draw();
      const best = readSave("best", 0);
      if (best > 0) text(`Best ${best}`, 320, 270, { align: "center", color: GOLD });
      text("Arrows, W A S D or a stick to walk. The lantern does the rest.", 320, 342, {
        align: "center",
        color: PALE,
      });
    },
  };
}

export function pause(title: Scene): void {
  const items = [
    { label: "Go on", choose: popScene },
    slider("Music", "music"),
    slider("Sound", "sound"),
    { label: "Give up", choose: () => setScene(title) },
  ];
  const menu = new Menu(items, { ...LOOK, y: 204, cancel: popScene });
  pushScene({
    update: () => menu.update(),
    draw() {
      rect(0, 0, 640, 360, 0xa0080618);
      text("Paused", 320, 96, { align: "center", scale: 3, color: GOLD });
      menu.draw();
    },
  });
}

export function drawGear(): void {
  for (const [at, [label, rank]] of Object.entries(ranks).entries()) {
    sprite(label, 20 + at * 26, 340);
    text(rank, 33 + at * 26, 344, { align: "right" });
  }
  text(`${night.lamps.filter(({ isLit }) => isLit).length} of ${night.lamps.length} lamps`, 8, 28, { color: GOLD });
  text(night.notice.words, 320, 46, { align: "center", color: fade(GOLD, night.notice.opacity) });
  if (!night.reaper || night.reaper.hp <= 0) return;
  nineSlice("panel", 214, 304, 212, 16);
  bar(220, 310, 200, 4, night.reaper.hp / KINDS.reaper.hp, 0xffff4070);
  text("The Reaper", 320, 294, { align: "center" });
}

/** `slide` is how far the panel still has to come. */
export function drawResults(slide: number): void {
  rect(0, 0, 640, 360, fade(hero.hp > 0 ? 0x30ffb060 : 0xb0180410, 1 - slide / 200));
  nineSlice("lit-panel", 230, 144 + slide, 180, 108);
  const lit = night.lamps.filter(({ isLit }) => isLit).length;
  text("Lasted\nSlain\nLevel\nLamps lit", 250, 160 + slide, { color: PALE, lineSpacing: 2 });
  text([clock(), world.kills, hero.level, lit].join("\n"), 390, 160 + slide, { align: "right", lineSpacing: 2 });
}
