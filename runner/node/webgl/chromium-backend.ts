import type { Browser, Page } from "playwright-core";
import { ConsoleError, messageOf } from "../../base/errors.ts";
import { MIB } from "../../base/limits.ts";
import type { Machine } from "../../console/machine.ts";
import { blankImage, makeOpaque, type RgbaImage } from "../../formats/image/rgba-image.ts";
import type { Surface } from "../../graphics/backend.ts";
import { MirroredBackend } from "../../graphics/mirrored-backend.ts";
import { packagePath } from "../installation.ts";
import { launchChromium } from "./chromium.ts";
import { Recorder } from "./recorder.ts";

/** Well under the size of one DevTools message. */
const PIECE_BYTES = 8 * MIB;

async function inChromium<T>(work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    throw new ConsoleError(`Drawing in Chromium failed: ${messageOf(error).split("\n")[0]}`);
  }
}

/**
 * Draws with WebGL2 in headless Chromium, for a machine that runs in Node. The cart's own reads are answered in
 * software, as in the player, so it runs just as it does without this. Chromium's pixels come from `screenOf`.
 */
export class ChromiumBackend extends MirroredBackend<Recorder> {
  /** Starts a browser, which `close` ends. */
  static async launch(): Promise<ChromiumBackend> {
    const browser = await launchChromium();
    try {
      return await ChromiumBackend.open(browser, () => browser.close());
    } catch (error) {
      await browser.close();
      throw error;
    }
  }

  /** Uses a new page of a running browser. */
  static async open(browser: Browser, close?: () => Promise<void>): Promise<ChromiumBackend> {
    const page = await browser.newPage();
    await page.addScriptTag({ path: packagePath("dist/webgl/page.js") });
    if (!(await page.evaluate(() => smeltDrawing.start()))) {
      throw new ConsoleError("This Chromium has no WebGL2. Leave out --webgl, or set CHROME_BIN to another browser.");
    }
    return new ChromiumBackend(page, close ?? (() => page.close()));
  }

  private constructor(
    readonly page: Page,
    readonly close: () => Promise<void>,
  ) {
    super(new Recorder());
  }

  /** Await this between frames, so that drawing does not pile up in memory. */
  async keepUp(): Promise<void> {
    if (this.shown.waitingBytes > PIECE_BYTES) await this.send();
  }

  /** The machine's screen as Chromium drew it, opaque. */
  async screenOf(machine: Machine): Promise<RgbaImage> {
    return makeOpaque(await this.readFromGpu(machine.screenSurface));
  }

  async readFromGpu(surface: Surface): Promise<RgbaImage> {
    const id = this.shown.surfaceId(surface);
    await this.send();
    return inChromium(async () => {
      const image = blankImage(surface.width, surface.height);
      await this.page.evaluate((id) => smeltDrawing.read(id), id);
      for (let at = 0; at < image.data.length; at += PIECE_BYTES) {
        const piece = await this.page.evaluate(([at, length]) => smeltDrawing.getBytes(at, length), [at, PIECE_BYTES]);
        image.data.set(Buffer.from(piece, "base64"), at);
      }
      return image;
    });
  }

  private send(): Promise<void> {
    const { operations, bytes } = this.shown.take();
    return inChromium(async () => {
      await this.page.evaluate((length) => smeltDrawing.expectBytes(length), bytes.length);
      for (let at = 0; at < bytes.length; at += PIECE_BYTES) {
        const piece = bytes.toString("base64", at, at + PIECE_BYTES);
        await this.page.evaluate(({ at, piece }) => smeltDrawing.putBytes(at, piece), { at, piece });
      }
      await this.page.evaluate((json) => smeltDrawing.run(json), JSON.stringify(operations));
    });
  }
}
