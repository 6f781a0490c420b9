import { expect, test } from "vitest";
import { openCart } from "../../../runner/formats/cart/cart.ts";
import { readShareLink } from "../../../runner/formats/cart/share-link.ts";
import { readSong } from "../../../runner/formats/song/read-song.ts";
import { useBrowser } from "../../support/pages/browser.ts";
import { authorAt, DESKTOP } from "../../support/pages/editor.ts";
import { colourOf, stateOf } from "../../support/pages/player.ts";

const browser = useBrowser();

const [COLUMNS, ROWS, TILE] = [9, 7, 16];
/** The pixel editor's first colour. */
const ORANGE = [0xff, 0x94, 0x40];

/** A box falls until the map stops it. The lines that load and use the assets are those that their tools offer. */
const gameWith = (loadMap, drawMap, playSong) => `import { loadMap, smGetInterface } from "smelt";
import { openScreen, rect, run, Walls } from "smelt/kit";
const sm = smGetInterface(3);
openScreen({ width: ${COLUMNS * TILE}, height: ${ROWS * TILE}, pixelArt: true });
sm.smSetFPS(20);
${loadMap}
const channel = ${playSong}
const walls = new Walls(levelMap);
const box = { x: 20, y: 0, w: 8, h: 8 };
export const state = { feet: 0, isPlaying: false };
await run(() => {
  walls.walk(box, 0, 8);
  ${drawMap}
  rect(box.x, box.y, box.w, box.h);
  Object.assign(state, { feet: Math.round(box.y + box.h), isPlaying: sm.smChannelGetPosf(channel) > 0 });
  sm.smWinTitle(JSON.stringify(state));
});`;

test("a whole game is made from a blank project, with its tile, map and tune, and opens from a share link", async () => {
  const page = await browser.newPage(DESKTOP);
  const [author, { keyboard, mouse }] = [authorAt(page), page];
  const shown = (selector) => page.locator(selector).filter({ visible: true });
  const offeredCode = () => shown(".code-bar code").allInnerTexts();
  async function drag(...places) {
    for (const [index, [x, y]] of places.entries()) {
      await mouse.move(x, y);
      if (index === 0) await mouse.down();
    }
    await mouse.up();
  }
  /** A small map lies in the middle of its view, at three times its size. */
  async function cell(column, row) {
    const { x, y, width, height } = await page.getByRole("application", { name: "Map." }).boundingBox();
    return [
      x + width / 2 + 3 * TILE * (column + 0.5 - COLUMNS / 2),
      y + height / 2 + 3 * TILE * (row + 0.5 - ROWS / 2),
    ];
  }
  await author.visitBlank(browser.url());
  await author.click("Pause");

  await author.command("New image");
  await author.answer("tiles");
  await page.getByRole("radio", { name: "Filled rectangle" }).click();
  const image = await shown(".surface").boundingBox();
  await drag(...[0.5, TILE - 0.5].map((at) => [image.x + (at * image.width) / 32, image.y + (at * image.height) / 32]));

  await author.command("New map");
  await page.getByLabel("Columns").fill(`${COLUMNS}`);
  await page.getByLabel("Rows", { exact: true }).fill(`${ROWS}`);
  await author.answer("level");
  await author.click("Tileset");
  await page.getByLabel("Collision").selectOption("Solid");
  await author.click("Map");
  await drag(await cell(0, 3), await cell(8, 3));
  const [loadMap, drawMap] = await offeredCode();

  await author.command("New song");
  await author.answer("tune");
  await page.getByRole("application", { name: "Piano roll" }).focus();
  for (const key of "zcbq") await keyboard.press(key);
  const [playSong] = await offeredCode();

  await author.open("main.ts");
  await keyboard.press("Control+A");
  await keyboard.insertText(gameWith(loadMap, drawMap, playSong));
  await expect
    .poll(() => page.locator(".edit-status:not([aria-busy]) strong").allInnerTexts())
    .toEqual([expect.stringMatching(/eplay|estart/)]);
  await keyboard.press("Control+Enter");
  await expect.poll(() => author.exported("feet")).toBe(3 * TILE);

  // The floor goes from under the box while the game runs, and a lower one catches it.
  await author.open("level.tmx");
  await drag(await cell(0, 5), await cell(2, 5));
  await keyboard.press("e");
  await drag(await cell(1, 3), await cell(4, 3));
  await expect.poll(() => author.exported("feet")).toBe(5 * TILE);
  await author.untilApplied("Assets swapped");
  await keyboard.press("Control+Z");
  await drag(await cell(1, 3));

  await author.command("Share a link");
  const link = await page.getByRole("dialog").getByRole("textbox").inputValue();
  const song = readSong(openCart(readShareLink(link), "link").files.get("tune.song"), "tune.song");
  expect(song.patterns[0].notes.map(({ key }) => key)).toEqual([60, 64, 67, 72]);
  await page.close();
  const friend = await browser.newPage();
  await friend.goto(link);
  await expect.poll(() => stateOf(friend)).toEqual({ feet: 5 * TILE, isPlaying: true });
  // The middle of the screen is the cell that Undo gave back.
  expect(await colourOf(friend)).toEqual(ORANGE);
});
