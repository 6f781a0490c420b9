import { fileURLToPath } from "node:url";
import { decodeText, encodeText } from "../../runner/base/text.ts";
import { packCart } from "../../runner/formats/cart/cart.ts";
import { readCart } from "../../runner/node/cart-source/read-cart.ts";
import { serveSite } from "../../runner/node/serve/server.ts";
import { launchChromium } from "../../runner/node/webgl/chromium.ts";
import { SHELF_FOLDER, SHELF_INDEX } from "../../runner/site/shelf.ts";

const EDITS = 21;
/** As Chrome does on a machine with no GPU. The game is still drawn by WebGL. */
export const FLAGS = ["--disable-gpu-compositing"];
const SURVIVORS = fileURLToPath(new URL("../fixtures/workloads/survivors", import.meta.url));
/** Long enough for the type checker to finish, as it would while the author looks at the game. */
const REST_MS = 1200;
/** The first line of config.ts is edited, and the first frame that runs with its new value logs that. */
const MARK = "export const MARK = 10;\n";
const WATCH = 'import { MARK } from "./config";\nlet shown = 0;\n';
const LOG = "  draw();\n  if (shown !== MARK) console.log('mark', MARK);\n  shown = MARK;\n";

/** Times from an event to the frame that logs `window.awaited`. The worker reports once it has presented that. */
export const timerFrom = (event: string): string => `
  window.editTimes = [];
  let keyAt = 0;
  let hasLogged = false;
  addEventListener("${event}", (event) => (keyAt = event.timeStamp), true);
  window.Worker = class extends Worker {
    constructor(...args) {
      super(...args);
      this.addEventListener("message", ({ data }) => {
        if (data?.kind === "log") hasLogged ||= data.entries.some(({ text }) => text === window.awaited);
        if (data?.kind !== "report" || !hasLogged) return;
        hasLogged = false;
        window.awaited = undefined;
        editTimes.push(performance.now() - keyAt);
        window.onTimed?.();
      });
    }
  };`;

async function markedPack(): Promise<Uint8Array> {
  const cart = await readCart(SURVIVORS);
  const files = new Map(cart.files);
  const change = (path: string, edit: (text: string) => string): unknown =>
    files.set(path, encodeText(edit(decodeText(files.get(path) ?? new Uint8Array(), path))));
  change("config.ts", (text) => MARK + text);
  change("main.ts", (text) => WATCH + text.replace("  draw();\n", () => LOG));
  return packCart({ ...cart, files });
}

/** Milliseconds from a keystroke in the real editor until survivors, in play, has presented a frame with that edit. */
export async function benchLiveEdit(): Promise<number[]> {
  const [browser, server, pack] = await Promise.all([launchChromium(FLAGS), serveSite({ port: 0 }), markedPack()]);
  try {
    const page = await browser.newPage({ viewport: { width: 1280, height: 720 }, serviceWorkers: "block" });
    const { keyboard } = page;
    await page.addInitScript(timerFrom("keydown"));
    await page.route(`**/${SHELF_FOLDER}${SHELF_INDEX}`, (route) => route.fulfill({ json: [] }));
    await page.goto(server.url);
    await page.getByRole("treeitem").first().waitFor();
    await page.evaluate(`{
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([new Uint8Array(${JSON.stringify([...pack])})], "survivors.dtp"));
      document.querySelector(".code-view").dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
    }`);
    await page.getByText("mark 10").waitFor();
    await page.locator(".game-screen").click();
    await keyboard.press("z", { delay: 100 });
    await page.getByRole("treeitem", { name: "config.ts", exact: true }).click();
    await page.locator(".problems[aria-busy=false]").waitFor({ state: "attached", timeout: 90_000 });
    await page.locator(".code-view .view-line").first().click();
    for (let edit = 1; edit <= EDITS; edit++) {
      for (const key of ["Control+Home", "End", "ArrowLeft", "Shift+ArrowLeft"]) await keyboard.press(key);
      await page.waitForTimeout(REST_MS);
      await page.evaluate(`window.awaited = "mark 1${edit % 10}"`);
      await keyboard.press(`${edit % 10}`);
      await page.evaluate(`editTimes.length === ${edit} || new Promise((resolve) => (window.onTimed = resolve))`);
    }
    return await page.evaluate("editTimes");
  } finally {
    await Promise.all([browser.close(), server.close()]);
  }
}
