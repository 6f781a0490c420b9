// results.json holds what release 32c686d gave for the same steps. Replays need every bit of it to stay.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { crc32 } from "../../../runner/base/crc32.ts";
import { DeferredBackend } from "../../../runner/graphics/deferred/deferred-backend.ts";
import { startCart } from "../../support/machine.ts";

const read = (name) => readFileSync(new URL(`../../fixtures/released/swarm-v1/${name}`, import.meta.url), "utf8");

test("forces, fades and facing give the released bullets, sprites and digests", async () => {
  const [sprites, digests] = [[], []];
  const backend = new DeferredBackend();
  // The digest samples places and colours alone, so turns and scales are taken from the draws.
  backend.draw = (_, { ints }) => sprites.push(crc32(new Uint8Array(ints.buffer, ints.byteOffset, ints.byteLength)));
  const cart = await startCart(read("main.ts"), { backend });
  for (let frame = 0; frame < 14; frame++) {
    cart.machine.step(undefined, true);
    digests.push(cart.machine.drawStats.digest);
  }
  expect({ state: cart.call("state"), digests, sprites }).toEqual(JSON.parse(read("results.json")));
});
