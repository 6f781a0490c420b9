// `npm run art [cart…]`: each folder here that is named after a cart has an index.ts whose `make()` gives its assets.
import { existsSync, mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { fromRoot } from "../build/target.ts";
import type { Assets } from "./kit/index.ts";

interface Generator {
  make(): Assets | Promise<Assets>;
}

const known: string[] = readdirSync(fromRoot("tools/art")).filter(
  (name) => name !== "kit" && existsSync(fromRoot(`tools/art/${name}/index.ts`)),
);
const asked: string[] = process.argv.slice(2);
const unknown: string | undefined = asked.find((name) => !known.includes(name));
if (unknown !== undefined) {
  console.error(`There is no art for ${JSON.stringify(unknown)}. The carts are: ${known.join(", ")}`);
  process.exit(2);
}

for (const cart of asked.length > 0 ? asked : known) {
  const generator: Generator = await import(`./${cart}/index.ts`);
  for (const [name, bytes] of Object.entries(await generator.make())) {
    const path = `carts/${cart}/${name}`;
    mkdirSync(dirname(fromRoot(path)), { recursive: true });
    writeFileSync(fromRoot(path), bytes);
    console.log(`${path}  ${bytes.length} bytes`);
  }
}
