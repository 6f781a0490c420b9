import { randomBytes } from "node:crypto";
import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { ConsoleError } from "../../../runner/base/errors.ts";
import { cartFromFiles, openCart } from "../../../runner/formats/cart/cart.ts";
import { adviceOn, readShareLink, shareLinkOf } from "../../../runner/formats/cart/share-link.ts";
import { filesOf } from "../../support/machine.ts";

const PLAYER = new URL("https://games.example/console/play/?cart=old.dtp#old");
const FILES = { "cart.json": '{ "title": "星" }', "main.ts": 'console.log("é");' };
const linkOf = (files) => shareLinkOf(cartFromFiles(filesOf(files), "game"), PLAYER);
const filesIn = (link) => openCart(readShareLink(link), "link").files;
const LINK = linkOf(FILES);
const FRAGMENT_AT = LINK.indexOf("=") + 1;

test("a link carries any bytes in its fragment, and leaves tests behind", () => {
  fc.assert(
    fc.property(fc.uint8Array({ maxLength: 20_000, size: "max" }), (data) => {
      const link = linkOf({ ...FILES, data, "test/a.test.ts": "" });
      expect(link).toMatch(/^https:\/\/games\.example\/console\/play\/#cart=1\.\d+\.[\w-]+$/);
      expect(Buffer.from(filesIn(link).get("data")).equals(data)).toBe(true);
      expect([...filesIn(link).keys()]).toEqual(["cart.json", "data", "main.ts"]);
    }),
    { numRuns: 20 },
  );
});

test("a link of version 1 still opens", () => {
  expect(filesIn(readFileSync(new URL("../../fixtures/released/share-link-v1.txt", import.meta.url), "utf8"))).toEqual(
    filesOf(FILES),
  );
});

test("line breaks and punctuation from a message do no harm", () => {
  const folded = (gap) => LINK.slice(0, 70) + gap + LINK.slice(70);
  for (const link of [`${LINK}.`, `(${LINK}), and more`, `\ufeff${LINK}\r\n`, folded("\r\n  "), folded("%20")]) {
    expect(filesIn(link)).toEqual(filesOf(FILES));
  }
});

test("a link that is cut anywhere says so", () => {
  for (let end = FRAGMENT_AT; end < LINK.length; end++) {
    expect(() => readShareLink(LINK.slice(0, end))).toThrow(/^This link was cut short/);
  }
});

test("a changed character is reported, unless the cart is untouched by it", () => {
  for (let at = FRAGMENT_AT; at < LINK.length; at++) {
    for (const character of "A7%é") {
      let outcome;
      try {
        outcome = filesIn(LINK.slice(0, at) + character + LINK.slice(at + 1));
      } catch (error) {
        outcome = error;
      }
      if (outcome instanceof ConsoleError) expect(outcome.message).toMatch(/^This link (is|was)/);
      else expect(outcome).toEqual(filesOf(FILES));
    }
  }
});

test("a newer link, an overlong one and a cart that is too big are each explained", () => {
  expect(() => readShareLink("#cart=2.anything")).toThrow(/newer SMELT Console/);
  expect(() => readShareLink(`#cart=1.40000.${"A".repeat(40_000)}`)).toThrow(/damaged/);
  expect(() => linkOf({ ...FILES, "a.png": randomBytes(24_000) })).toThrow(/too big.*holds 32,000.*a\.png \(24 KiB\)/);
});

test("the sender is told when a link points at their own computer", () => {
  expect(adviceOn("http://127.0.0.1:7635/play/#cart=1")).toContain("this computer");
  expect(adviceOn(LINK)).not.toContain("this computer");
});

test("cleanEdges survives a link, and a pack whose cart.json is rewritten to name its entry", () => {
  const files = { "cart.json": '{ "cleanEdges": true }', "main.ts": "", "other.ts": "" };
  for (const entry of [undefined, "other.ts"]) {
    const link = shareLinkOf(cartFromFiles(filesOf(files), "game", entry), PLAYER);
    expect(openCart(readShareLink(link), "link").manifest).toMatchObject({
      cleanEdges: true,
      entry: entry ?? "main.ts",
    });
  }
});
