import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { SMK_RIGHT } from "smelt-console/test";
import { expect, test } from "vitest";
import { packagePath } from "../../../runner/node/installation.ts";
import { folderWith, load } from "../../support/carts/test-cart.ts";
import { linkPackages, runNode, SMELT, VITEST } from "../../support/processes.ts";

/** The fenced blocks of a page. `path` is the last file that the text before one names. */
function blocksOf(page) {
  const text = readFileSync(packagePath(page), "utf8").replaceAll("\r\n", "\n");
  return [...text.matchAll(/(.*?)^```(\w+)\n(.*?)^```$/gms)].map(([, before, language, code]) => ({
    language,
    code,
    path: before.match(/(?<=`)[\w/.]+\.ts(?=`)/g)?.at(-1),
  }));
}

test.each(["README.md", "docs/smelt.md"])(
  "the cart in %s moves its square while the right arrow is held",
  async (page) => {
    const { code } = blocksOf(page).find(({ language }) => language === "ts");
    const cart = await load({ "main.ts": code });
    cart.press(SMK_RIGHT);
    cart.step(30);
    const { x } = cart.exports.state;
    expect(x).toBeGreaterThan(32);
    expect([cart.pixel(x + 16, 256), cart.pixel(16, 256)]).toEqual([0xffffffff, 0xff000000]);
  },
);

test("the tutorial, followed to the letter, ends in a tested and exported game", async () => {
  let folder = folderWith();
  const printed = [];

  async function runCommand(line) {
    const [program, ...args] = line.replace(/\s*#.*/, "").split(" ");
    const command = [program, args[0]].join(" ");
    const nodeArgs = { "npx smelt": [SMELT, ...args.slice(1)], "npm test": [VITEST, "run"] }[command];
    if (program === "cd") folder = join(folder, args[0]);
    // Links stand in for the two commands that need a network; the editor has tests of its own.
    else if (command === "npm install" && args.length === 1) linkPackages(folder);
    else if (!nodeArgs) expect(command).toMatch(/^npm (install|start)$/);
    else {
      const result = await runNode(folder, nodeArgs);
      expect(result, line).toMatchObject({ code: 0 });
      printed.push(result.stdout);
    }
  }

  for (const { language, code, path } of blocksOf("docs/tutorial.md")) {
    if (language === "ts") writeFileSync(join(folder, path), code);
    else for (const line of code.trim().split("\n")) await runCommand(line);
  }
  expect(printed.join()).toMatch(/Tests +2 passed/);
  expect(readFileSync(join(folder, "dodge.html"), "utf8")).toContain("<title>dodge</title>");
  const tsc = packagePath("node_modules/typescript/bin/tsc");
  expect(await runNode(folder, [tsc, "-p", "test"])).toMatchObject({ code: 0, stdout: "" });
});
