import type { RgbaImage } from "../../../runner/formats/image/rgba-image.ts";
import { WHITE } from "../../../runner/formats/map/model.ts";
import type { MapFile } from "../../../runner/formats/map/read.ts";
import { gridsOf, LayerView } from "../../../runner/formats/map/view/layer-view.ts";
import { Region } from "../../../runner/formats/map/view/region.ts";
import { el } from "../../../runner/web/dom.ts";
import { multiplyColours } from "../../../sdk/protocol/colours.ts";
import { canvasOf, contextOf } from "../image/canvas.ts";

/** Of a larger map, the preview shows the top left. */
export const MAX_PREVIEW_SIDE = 4096;
const MAX_STAMPS = 500_000;

function cssColour(colour: number): string {
  return `#${(((colour << 8) | (colour >>> 24)) >>> 0).toString(16).padStart(8, "0")}`;
}

export function imageOf(canvas: HTMLCanvasElement): RgbaImage {
  const { width, height } = canvas;
  return { width, height, data: new Uint8Array(contextOf(canvas).getImageData(0, 0, width, height).data.buffer) };
}

function tinted(image: RgbaImage, colour: number): HTMLCanvasElement {
  const levels = [16, 8, 0].map((shift) => ((colour >>> shift) & 255) / 255);
  return canvasOf(
    colour === WHITE ? image : { ...image, data: image.data.map((level, at) => level * (levels[at & 3] ?? 1)) },
  );
}

/** The visible layers on the map's background colour, without parallax. */
export function pictureOfMap({ map, images }: MapFile): RgbaImage {
  const [width, height] = [map.data.width, map.data.height].map((side) =>
    Math.max(1, Math.min(MAX_PREVIEW_SIDE, Math.ceil(side))),
  );
  const canvas = el("canvas", { width, height });
  const context = contextOf(canvas);
  context.imageSmoothingEnabled = false;
  context.fillStyle = cssColour(map.data.backgroundColor);
  context.fillRect(0, 0, width, height);
  const sources = new Map<string, HTMLCanvasElement>();
  const totals: { visible: boolean; opacity: number; color: number; x: number; y: number }[] = [];
  let stamps = 0;
  for (const layer of map.layers) {
    const { look } = layer;
    const outer = totals[layer.parent] ?? { visible: true, opacity: 1, color: WHITE, x: 0, y: 0 };
    const [x, y] = [outer.x + look.offsetX, outer.y + look.offsetY];
    const [opacity, color] = [outer.opacity * look.opacity, multiplyColours(outer.color, look.color)];
    const visible = outer.visible && look.visible;
    totals.push({ visible, opacity, color, x, y });
    const region = Region.within([
      [1, 0, x],
      [-1, 0, width - x],
      [0, 1, y],
      [0, -1, height - y],
    ]);
    if (!visible || !region || stamps > MAX_STAMPS) continue;
    new LayerView(map, layer).draw(gridsOf(layer), region, 0, ({ picture, place }, left, top, colour) => {
      if (stamps++ > MAX_STAMPS) return;
      const shade = multiplyColours(colour, color);
      const opaque = (shade | 0xff000000) >>> 0;
      context.globalAlpha = (opacity * (shade >>> 24)) / 255;
      context.setTransform(place[0], place[1], place[2], place[3], place[4] + x + left, place[5] + y + top);
      if (!picture) {
        context.fillStyle = cssColour(opaque);
        context.fillRect(0, 0, 1, 1);
        return;
      }
      const key = `${picture.image} ${opaque}`;
      const source = sources.get(key) ?? tinted(images[picture.image], opaque);
      sources.set(key, source);
      context.drawImage(source, picture.x, picture.y, picture.w, picture.h, 0, 0, 1, 1);
    });
  }
  return imageOf(canvas);
}
