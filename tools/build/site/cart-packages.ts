import { cpSync, existsSync, readdirSync, readFileSync } from "node:fs";
import { basename } from "node:path";
import { recordPackages } from "../bundle.ts";
import { fromRoot, type Target } from "../target.ts";

const CARTS = readdirSync(fromRoot("carts"))
  .map((name) => `carts/${name}`)
  .filter((cart) => existsSync(fromRoot(`${cart}/package.json`)));

/** A cart imports only from its own folder, so this does what `npm install` would there, from our own packages. */
export const cartPackages: Target = {
  name: "cart-packages",
  sources: CARTS.map((cart) => `${cart}/package.json`),
  async build(): Promise<void> {
    for (const cart of CARTS) {
      const { dependencies = {} } = JSON.parse(readFileSync(fromRoot(`${cart}/package.json`), "utf8"));
      recordPackages(`cart-${basename(cart)}`, Object.keys(dependencies));
      for (const name of Object.keys(dependencies)) {
        const path = `node_modules/${name}`;
        cpSync(fromRoot(path), fromRoot(`${cart}/${path}`), { recursive: true, dereference: true });
      }
    }
  },
};
