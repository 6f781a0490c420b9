import { ALIGN_CENTER, ALIGN_LEFT, ALIGN_RIGHT, readSave, SETA, smEntity2D, smGamepad } from "smelt";
import { animation, font, sprite } from "./assets.ts";
import { lookAtScreen } from "./camera.ts";
import { CHEER_SECONDS } from "./fox.ts";
import type { Game } from "./game.ts";
import { fromLevel, type Point, things } from "./level.ts";
import { HEIGHT, snap, WIDTH } from "./screen.ts";

const WHITE = 0xffffffff;
const GOLD = 0xffffe070;
const LINE = 11;
const PANEL_HEIGHT = 70;

const pad = new smGamepad();
const signpost = sprite("sign");
const coin = animation("coin");
const panel = new smEntity2D(0, 0, 0, WIDTH, PANEL_HEIGHT);
panel.setColor(0xd02b1d3a);

let signs: (Point & { text: string })[];
fromLevel(() => {
  signs = things("sign").map(({ anchor, properties }) => ({ ...anchor, text: String(properties.text ?? "") }));
});

function write(x: number, y: number, align: number, text: string, colour = WHITE, scale = 1): void {
  font.setColor(colour);
  font.setScale(scale);
  font.render(x, y, 0.5, align, text.replace("$JUMP", pad.isConnected() ? "A" : "Space"));
}

export function drawSigns({ fox }: Game): void {
  for (const { x, y, text } of signs) {
    signpost.render(x, y);
    const opacity = Math.min((95 - Math.abs(fox.x - x)) / 25, 1);
    if (opacity <= 0) continue;
    const lines = text.split("\n");
    lines.forEach((line, row) => {
      const top = y - 24 - (lines.length - row) * LINE;
      write(x, top, ALIGN_CENTER, line, SETA(WHITE, opacity * 255));
    });
  }
}

function drawResults({ coins, coinsLeft, score, seconds, secondsHome }: Game): void {
  const middle = WIDTH / 2;
  const top = snap(HEIGHT - PANEL_HEIGHT * (1 - Math.max(1 - 2 * secondsHome, 0) ** 3));
  panel.render(0, top);
  write(middle, top + 4, ALIGN_CENTER, coinsLeft.length === 0 ? "Every coin!" : "Home at last!", GOLD, 2);
  write(
    middle,
    top + 28,
    ALIGN_CENTER,
    `${coins} of ${coins + coinsLeft.length} coins in ${seconds.toFixed(1)} seconds`,
  );
  write(middle, top + 40, ALIGN_CENTER, `Score ${score}    Best ${readSave("best", 0)}`);
  if (secondsHome > CHEER_SECONDS) write(middle, top + 55, ALIGN_CENTER, "$JUMP to play again", GOLD);
}

export function drawHud(game: Game): void {
  lookAtScreen();
  coin.render(13, 19);
  write(23, 8, ALIGN_LEFT, `${game.coins}/${game.coins + game.coinsLeft.length}`);
  write(WIDTH - 8, 8, ALIGN_RIGHT, String(game.score).padStart(5, "0"), GOLD);
  if (game.isHome) drawResults(game);
}
