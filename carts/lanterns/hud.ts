import { ALIGN_CENTER, SETA, smEntity2D, smTTFont } from "smelt";
import { pad } from "./controls.ts";
import { festival, lanterns, sheet } from "./lanterns.ts";
import { HEIGHT, WIDTH } from "./screen.ts";
import { walker } from "./walker.ts";

const CREAM = 0xfffff0d8;
const INK = 0xff201838;
const SHADE_HEIGHT = 150;
const KEYS = "Click, then look with the mouse  ·  W A S D or the arrows walk  ·  Space jumps";
const PAD = "Left stick or pad walks  ·  Right stick or a drag looks  ·  A jumps";
/** The instructions fade after this many metres. */
const LEARNED = 20;

const small = new smTTFont(14);
const large = new smTTFont(28);
const [lit, unlit] = ["sky-lantern", "unlit"].map((name) => {
  const { tex, rect } = sheet.getTextureInfo(name);
  const icon = new smEntity2D(tex, rect);
  icon.setCentre(rect.w / 2, rect.h / 2);
  return icon;
});
const shade = new smEntity2D(0, 0, 0, WIDTH, SHADE_HEIGHT);
shade.setColor(SETA(INK, 0));

function write(font: smTTFont, y: number, text: string, opacity: number): void {
  if (opacity <= 0) return;
  const alpha = 255 * Math.min(opacity, 1);
  font.updateString("%s", text);
  font.render(WIDTH / 2 + 1, y + 2, SETA(INK, alpha * 0.8), ALIGN_CENTER);
  font.render(WIDTH / 2, y, SETA(CREAM, alpha), ALIGN_CENTER);
}

export function drawHud(): void {
  const count = lanterns.filter(({ isLit }) => isLit).length;
  for (let index = 0; index < lanterns.length; index++) {
    (index < count ? lit : unlit).render(30 + index * 28, 32, 0, 0.65);
  }

  const goal = 1 - Math.max(...lanterns.map(({ secondsLit }) => secondsLit));
  const help = (LEARNED - walker.metresWalked) / 3;
  const ending = Math.min(festival.seconds, 10 - festival.seconds);
  const darkness = Math.min(Math.max(goal, help, ending), 1);
  if (darkness <= 0) return;
  for (const corner of [2, 3]) shade.setColor(SETA(INK, 220 * darkness), corner);
  shade.render(0, HEIGHT - SHADE_HEIGHT);
  write(large, HEIGHT - 96, "Light the seven lanterns", goal);
  write(small, HEIGHT - 42, pad.isConnected() ? PAD : KEYS, help);
  write(large, HEIGHT - 96, "The festival begins. Look up!", ending);
}
