import type { RgbaImage } from "../../formats/image/rgba-image.ts";
import { type SiteServer, serveSite } from "../serve/server.ts";

// It asks for a frame only once it has drawn the last, so a slow browser skips frames and never holds the render up.
const PAGE = `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<title>smelt render</title>
<link rel="icon" href="data:,">
<style>
  body { display: grid; grid-template-rows: minmax(0, 1fr) auto; height: 100vh; margin: 0; background: #0b0c10; }
  canvas { width: 100%; height: 100%; object-fit: scale-down; }
  p { margin: 0; padding: 12px; background: #171920; color: #eceef3; font: 14px system-ui, sans-serif; text-align: center; }
</style>
<canvas></canvas>
<p>Starting</p>
<script type="module">
  const [canvas, caption] = document.querySelectorAll("canvas, p");
  try {
    for (;;) {
      const response = await fetch("frame");
      const { width, height, text } = JSON.parse(response.headers.get("Frame"));
      const pixels = new Uint8ClampedArray(await response.arrayBuffer());
      Object.assign(canvas, { width, height }).getContext("2d").putImageData(new ImageData(pixels, width), 0, 0);
      caption.textContent = text;
      await new Promise((resolve) => setTimeout(requestAnimationFrame, 20, resolve));
    }
  } catch {
    caption.textContent = "The render has ended.";
  }
</script>
</html>`;

/** Serves a page to this machine that keeps showing the latest frame, with a caption in ASCII. */
export function servePreview(latest: () => { readonly image: RgbaImage; readonly text: string }): Promise<SiteServer> {
  return serveSite({
    port: 0,
    async handle(_request, response, { pathname }): Promise<boolean> {
      if (pathname === "/frame") {
        const { image, text } = latest();
        const { width, height, data } = image;
        response.writeHead(200, { Frame: JSON.stringify({ width, height, text }) }).end(data);
      } else response.writeHead(200, { "Content-Type": "text/html" }).end(PAGE);
      return true;
    },
  });
}
