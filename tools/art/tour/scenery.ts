// Pictures put together from the platformer's art.
import { box, Canvas, linear, Sheet, zoomed } from "../kit/index.ts";
import { cloudLayer, forestLayer, hillLayer, mountainLayer } from "../platformer/backdrop.ts";
import { addCreatures, standingFox } from "../platformer/creatures.ts";
import { addProps, home, tree } from "../platformer/props.ts";
import { ground } from "../platformer/tiles.ts";

const [WIDTH, HEIGHT] = [364, 180];
const SOIL = 156;

/** Three times the size, so that the pixels stay square when a sprite is filtered or turned. */
class LargeSheet extends Sheet {
  private readonly enlarged = new Map<Canvas, Canvas>();

  override sprite(name: string, picture: Canvas): this {
    return super.sprite(name, this.enlarge(picture));
  }

  override animation(name: string, frames: readonly Canvas[], duration: number): this {
    return super.animation(
      name,
      frames.map((frame) => this.enlarge(frame)),
      duration,
    );
  }

  private enlarge(picture: Canvas): Canvas {
    const large = this.enlarged.get(picture) ?? zoomed(picture, 3);
    this.enlarged.set(picture, large);
    return large;
  }
}

export function spriteSheet(): Sheet {
  const sheet = new LargeSheet(660);
  addCreatures(sheet);
  addProps(sheet);
  return sheet;
}

export function backdrop(): Canvas {
  return new Canvas(WIDTH, HEIGHT)
    .wash(linear([0, 0], [0, 120], 0xff58b4f0, 0xfffff0d4))
    .draw(cloudLayer(), 0, -6)
    .draw(mountainLayer(), 0, 30)
    .draw(hillLayer(), 0, 78)
    .draw(forestLayer(), 0, 96);
}

export function landscape(): Canvas {
  const picture = backdrop()
    .draw(tree(), 28, SOIL - 76)
    .draw(tree(), 296, SOIL - 76)
    .draw(home(), 210, SOIL - 66);
  for (let x = 0; x < WIDTH; x += 16) picture.draw(ground(4), x, SOIL).draw(ground(0), x, SOIL + 16);
  return picture.draw(standingFox(), 140, SOIL - 18);
}

/** Parts of the landscape with a white border, by file name. */
export function postcards(): Map<string, Uint8Array> {
  const whole = landscape();
  const views = { clouds: [130, 0], cottage: [178, 74], fox: [100, 80], orchard: [0, 72], peaks: [10, 4] };
  return new Map(
    Object.entries(views).map(([name, [left, top]]) => {
      const view = zoomed(new Canvas(136, 100).draw(whole, -left, -top), 2);
      return [
        `${name}.png`,
        new Canvas(300, 228)
          .fill(box(2, 2, 296, 224, 6), 0xfffffaf0)
          .draw(view, 14, 14)
          .png(),
      ];
    }),
  );
}
