// npx tsx test/bench/long-play.ts headless|player [minutes] [enemies]
// The memory of the survivors game after each minute of play. It takes too long for `npm run bench`.
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { crc32 } from "../../runner/base/crc32.ts";
import { MIB } from "../../runner/base/limits.ts";
import { encodeText } from "../../runner/base/text.ts";
import { DEFAULT_START } from "../../runner/console/options.ts";
import { Timeline } from "../../runner/console/timeline/timeline.ts";
import { cartFromFiles, openCart } from "../../runner/formats/cart/cart.ts";
import { decodeReplay, encodeReplay } from "../../runner/formats/replay/replay.ts";
import { readCart } from "../../runner/node/cart-source/read-cart.ts";
import { createHeadlessMachine } from "../../runner/node/headless.ts";
import { SMK_DOWN, SMK_LEFT, SMK_RIGHT, SMK_UP, SMK_Z } from "../../sdk/protocol/keys.ts";
import { unpackValue } from "../../sdk/protocol/values.ts";
import { inBrowser } from "./browser.ts";
import { settledMemory } from "./memory.ts";
import { packOf } from "./scenes.ts";

const MINUTE = 3600;
const WALK = [SMK_RIGHT, SMK_DOWN, SMK_LEFT, SMK_UP];
const LEG_FRAMES = 90;

/** Walks in a square. Z starts the game, takes an upgrade, and starts again after a death. */
function inputOf(frame) {
  const key = (key, down) => ({ type: "key", key, down });
  const leg = frame / LEG_FRAMES;
  const turn = Number.isInteger(leg) ? [key(WALK[(leg + 3) % 4], false), key(WALK[leg % 4], true)] : [];
  return { events: frame % 10 === 5 ? [...turn, key(SMK_Z, true), key(SMK_Z, false)] : turn };
}

function report(figures) {
  console.log(JSON.stringify(figures, (_, value) => (typeof value === "number" ? Number(value.toFixed(1)) : value)));
}

/** The same in both places if they played the same game. */
function digestOf({ checks }) {
  return crc32(encodeText(JSON.stringify(checks.map(({ frame, drawing }) => [frame, drawing]))));
}

async function playHeadless(pack, replay) {
  const machine = await createHeadlessMachine(openCart(pack, "survivors"), { timeLimits: { frameMs: 600_000 } });
  machine.start();
  const timeline = new Timeline(machine, { replay });
  while (timeline.hasFuture) {
    while (machine.stepBatch(() => timeline.stepRecorded() && timeline.frame % MINUTE !== 0));
    const { world } = unpackValue(machine.readExports("state", { maxValues: 5000, maxDepth: 3, runGetters: false }));
    const { usedBytes, touchedBytes, collections } = machine.memoryStats;
    const { heapUsed, arrayBuffers, rss } = await settledMemory();
    report({
      frame: timeline.frame,
      game: { seconds: world.time, kills: world.kills, hp: world.player?.hp, level: world.player?.level },
      mib: {
        used: usedBytes / MIB,
        touched: touchedBytes / MIB,
        host: (heapUsed + arrayBuffers) / MIB,
        ofWhichRewind: timeline.rewindBytes / MIB,
        rss: rss / MIB,
      },
      collections,
    });
  }
  report({ digest: digestOf(timeline.toReplay()) });
  machine.dispose();
}

async function drop(page, name, bytes) {
  const script = `{ const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([Uint8Array.from(${JSON.stringify([...bytes])})], ${JSON.stringify(name)}));
    document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true })); }`;
  await page.evaluate(script);
}

async function residentMib(session, type) {
  const { processInfo } = await session.send("SystemInfo.getProcessInfo");
  const ids = processInfo.filter((info) => info.type === type).map((info) => info.id);
  const sizes = execFileSync("ps", ["-o", "rss=", "-p", ids.join()], { encoding: "utf8" }).trim().split(/\s+/);
  return Math.max(...sizes.map(Number)) / 1024;
}

async function playInPlayer(pack, replay) {
  await inBrowser(async (page, siteUrl) => {
    page.setDefaultTimeout(3_600_000);
    const session = await page.context().browser().newBrowserCDPSession();
    const timeline = page.getByLabel("Timeline");
    const press = (name) => page.getByRole("button", { name, exact: true }).click();
    await page.goto(`${siteUrl}play/`);
    await drop(page, "survivors.dtp", pack);
    await page.locator('.smelt-player[data-status="running"]').waitFor();
    // On a busy machine, a running game can make the second Pause come before the replay has started.
    await press("Pause");
    await drop(page, "survivors.smreplay", encodeReplay(replay));
    await page.locator(`.scrub[max="${replay.frames.length}"]`).waitFor();
    await press("Pause");
    for (let frame = MINUTE; frame <= replay.frames.length; frame += MINUTE) {
      await timeline.fill(String(frame));
      await timeline.blur();
      await page.getByText(`frame ${frame}`).waitFor({ state: "attached" });
      report({ frame, rss: { page: await residentMib(session, "renderer"), gpu: await residentMib(session, "GPU") } });
    }
    await press("More");
    const [download] = await Promise.all([page.waitForEvent("download"), press("Save replay")]);
    const bytes = Buffer.concat(await (await download.createReadStream()).toArray());
    const status = await page.locator(".smelt-player").getAttribute("data-status");
    report({ status, digest: digestOf(decodeReplay(bytes, "saved")) });
    if (process.env.SCREENSHOT) await page.screenshot({ path: process.env.SCREENSHOT });
  });
}

const [place, minutes = "10", enemies = "500"] = process.argv.slice(2);
const files = new Map(
  (await readCart(fileURLToPath(new URL("../fixtures/workloads/survivors", import.meta.url)))).files,
);
const config = new TextDecoder().decode(files.get("config.ts"));
files.set("config.ts", encodeText(config.replace("ENEMY_COUNT = 500", `ENEMY_COUNT = ${Number(enemies)}`)));
const pack = await packOf(cartFromFiles(files, "survivors"));
const { hash, manifest } = openCart(pack, "survivors");
const frames = Array.from({ length: Number(minutes) * MINUTE }, (_, frame) => inputOf(frame));
const replay = { cart: { hash, title: manifest.title }, start: DEFAULT_START, frames, checks: [] };
await (place === "player" ? playInPlayer : playHeadless)(pack, replay);
