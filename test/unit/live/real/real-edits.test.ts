import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { decodeText } from "../../../../runner/base/text.ts";
import { readCart } from "../../../../runner/node/cart-source/read-cart.ts";
import { loadCart, SMK_ENTER, SMK_RIGHT } from "../../../../runner/node/testing/index.ts";
import { keystrokes, replaced } from "../../../support/live.ts";
import { PLATFORMER, STARFALL, SURVIVORS } from "./edits.ts";

const GAMES = { survivors: SURVIVORS, platformer: PLATFORMER, starfall: STARFALL };
const FRAMES = { survivors: 90, platformer: 40, starfall: 220 };

async function sourcesOf({ folder, setUp, imports, prelude, play, edits }) {
  const { files } = await readCart(folder);
  const texts = [...files].map(([path, bytes]) => [path, /\.(ts|tmx)$/.test(path) ? decodeText(bytes, path) : bytes]);
  const sources = replaced(Object.fromEntries(texts.filter(([path]) => !path.startsWith("test/"))), setUp);
  const probe = `${imports.map((path) => `import * as ${path.split("/").at(-1)} from "./${path}.ts";`).join("\n")}
    export function probe(nth) { ${prelude} switch (nth) { ${edits.map(([, , code], nth) => `case ${nth}: return ${code};`).join("\n")} } return ${play}; }`;
  return { ...sources, "probe.ts": probe, "main.ts": `${sources["main.ts"]}\nexport { probe } from "./probe.ts";` };
}

test("there are over 60 edits, of which over 90% keep the game with no replay", () => {
  const all = Object.values(GAMES).flatMap(({ edits }) => edits);
  expect(all.length).toBeGreaterThan(60);
  expect(all.filter((edit) => edit[4] === "needs-replay").length / all.length).toBeLessThan(0.1);
});

describe.each(Object.entries(GAMES))("%s", (name, game) => {
  let cart;
  let sources;
  let start;

  beforeAll(async () => {
    sources = await sourcesOf(game);
    cart = await loadCart(sources, { seed: 3 });
    await cart.edit({});
    cart.tap(SMK_ENTER);
    cart.step(FRAMES[name]);
    cart.press(SMK_RIGHT);
    cart.step(5);
    start = cart.snapshot();
  }, 60_000);
  afterAll(() => cart.dispose());

  test.for(game.edits.map((edit, nth) => [edit[0], nth]))("%s", { timeout: 60_000 }, async ([, nth]) => {
    const [, replacements, , expected, outcome = "patched"] = game.edits[nth];
    const played = () => [cart.frame, cart.call("probe", -1)];
    // The game runs between the keys of an edit in one place. In several, the first would rightly have its effect early.
    const pause = replacements.length === 2 ? 1 : 0;

    cart.restore(start);
    let [edited, frames, typedReport] = [sources, -pause, undefined];
    for (let at = 0; at < replacements.length; at += 2) {
      const next = replaced(edited, replacements.slice(at, at + 2));
      const path = Object.keys(next).find((each) => next[each] !== edited[each]);
      for (const text of path in edited ? keystrokes(edited[path], next[path]) : [next[path]]) {
        cart.step(frames < 0 ? 0 : pause);
        frames += pause;
        typedReport = await cart.edit({ [path]: text });
        expect(typedReport.outcome).not.toMatch(/replayed|restarted/);
      }
      edited = next;
    }
    cart.step();
    const typed = [played(), cart.stats, cart.call("probe", nth)];

    cart.restore(start);
    cart.step(frames);
    const [before, unedited] = [played(), cart.snapshot()];
    expect(cart.call("probe", nth)).not.toEqual(expected);
    cart.restore(unedited);
    const report = await cart.edit(edited);
    expect(report.outcome, report.detail).toBe(outcome);
    expect(typedReport.outcome, typedReport.detail).toBe(outcome);
    expect(played()).toEqual(before);
    cart.step();
    expect([played(), cart.stats, cart.call("probe", nth)]).toEqual(typed);
    expect(typed[2]).toEqual(expected);
  });
});
