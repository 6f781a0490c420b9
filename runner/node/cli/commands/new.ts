import { lstatSync, mkdirSync, realpathSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Command } from "commander";
import { FileError } from "../../../base/errors.ts";
import { asFileError } from "../../disk/file-errors.ts";
import { starterCartFiles, starterProjectFiles } from "../../starter/starter-project.ts";
import { printLine } from "../terminal.ts";

/** Returns the names of the project files that were there already. */
function writeStarter(folder: string): string[] {
  const isTaken = (path: string): boolean => lstatSync(join(folder, path), { throwIfNoEntry: false }) !== undefined;
  mkdirSync(folder, { recursive: true });
  const [cart, project] = [starterCartFiles, starterProjectFiles].map((make) => make(realpathSync(folder)));
  const clash = [...cart.keys()].find(isTaken);
  if (clash)
    throw new FileError(join(folder, clash), "it exists already, so nothing was written. Choose another folder");
  const kept = [...project.keys()].filter(isTaken);
  mkdirSync(join(folder, "test"), { recursive: true });
  for (const [path, contents] of [...cart, ...project]) {
    if (!kept.includes(path)) writeFileSync(join(folder, path), contents, { flag: "wx" });
  }
  return kept;
}

function makeCart(folder: string): void {
  let kept: string[];
  try {
    kept = writeStarter(folder);
  } catch (error) {
    throw asFileError(error, folder);
  }
  const steps = kept.includes("package.json")
    ? ["npm install --save-dev vitest@4 @types/node", "npx smelt edit .", "npx vitest run"]
    : ["npm install", "npm start", "npm test"];
  const purposes = ["get the tools", "edit the cart while it runs", "run its tests"];
  const width = Math.max(...steps.map((step) => step.length));
  printLine(
    `Made a cart in ${folder}${kept.length > 0 ? `, and kept your ${kept.join(" and ")}` : ""}. In that folder:\n`,
  );
  for (const [at, step] of steps.entries()) printLine(`  ${step.padEnd(width)}  # ${purposes[at]}`);
}

export function addNewCommand(program: Command): void {
  program
    .command("new")
    .description("make a small playable cart, with types and tests")
    .argument("<folder>", "where to put it; no file is ever overwritten")
    .action(makeCart);
}
