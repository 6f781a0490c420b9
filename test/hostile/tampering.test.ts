import { expect, onTestFinished, test } from "vitest";
import { loadCart } from "../../runner/node/testing/index.ts";
import { load, looping } from "../support/carts/test-cart.ts";
import { startListener } from "../support/listener.ts";
import { FORGERIES, reachingFor } from "./carts.ts";

test.each(FORGERIES)("%s ends in a clear message, and the next cart runs", async (_, setUp, each, message) => {
  const running = loadCart(looping(setUp, each)).then((cart) => {
    onTestFinished(() => cart.dispose());
    cart.step(2);
  });
  await expect(running).rejects.toMatchObject({ name: "CartFault", message: expect.stringMatching(message) });
  expect((await load({ "main.ts": "console.log([1].map(String))" })).log).toEqual(['[ "1" ]']);
});

test("a cart's changes to prototypes stay in its own sandbox, through options, saves and exports", async () => {
  const cart = await load(
    looping(`const poison = JSON.parse('{ "__proto__": { "polluted": 1 }, "constructor": { "prototype": { "polluted": 1 } } }');
      try { new S.smSwarm(poison); } catch {}
      S.writeSave("__proto__", poison);
      Object.prototype.polluted = 1;
      export const state = poison;`),
  );
  cart.step(60);
  expect([Object.keys(cart.exports.state), Object.keys(cart.saves)]).toEqual([
    ["__proto__", "constructor"],
    ["__proto__"],
  ]);
  expect({}.polluted).toBeUndefined();
});

test("exports that are forged, or that hang when they are read, cannot take the host with them", async () => {
  const forge =
    'Array.prototype.toJSON = function () { return this[0] === "object" ? Object.assign(["object", { toString: 0 }, 1], { toJSON: null }) : this; };';
  const forged = await load(looping(`export const state = {}; ${forge}`));
  forged.step(60);
  expect(forged.exports).toEqual({ null: 1 });

  const trap = "export const state = new Proxy({}, { ownKeys() { for (;;); } });";
  const hanging = await load(looping(trap), { timeLimits: { frameMs: 200 } });
  expect(() => hanging.exports).toThrow(/endless loop/);
});

test("a save that is not JSON is refused, as it would make all the others unreadable", async () => {
  await expect(loadCart(looping('JSON.stringify = () => "{"; S.writeSave("a", 1);'))).rejects.toThrow(
    /writeSave: this is not JSON/,
  );
});

test("no way out of the sandbox leads to the host or the network", async () => {
  const { url, requests } = await startListener();
  const cart = await load(looping(`export const state: any = {}; ${reachingFor(`${url}from-the-cart`)}`));
  await fetch(`${url}from-the-test`);
  expect([cart.exports.state.reached, requests]).toEqual([[], ["/from-the-test"]]);
});
