import { lstatSync } from "node:fs";
import { join, parse } from "node:path";
import type { Command } from "commander";
import { unfoldPackages } from "../../formats/cart-pack.ts";
import { isClutter } from "../../formats/cart-paths.ts";
import { packFiles, readPack } from "../../formats/dtp.ts";
import { FileError } from "../../formats/errors.ts";
import type { FileMap } from "../../formats/paths.ts";
import { readLimitedFile } from "../cart-source-folder.ts";
import { asFileError } from "../file-errors.ts";
import { writeFileSafely } from "../write-file.ts";
import { printErrorLine, printLine } from "./terminal.ts";

interface UnpackFlags {
  folder?: string;
  force?: boolean;
}

/** Throws unless the file can be written within `folder`, and loses nothing by it. */
function checkTarget(folder: string, path: string, files: FileMap, force: boolean): void {
  const steps = path.split("/");
  for (let depth = 1; depth <= steps.length; depth++) {
    const part = steps.slice(0, depth).join("/");
    const target = join(folder, part);
    const isLast = depth === steps.length;
    if (!isLast && files.has(part)) throw new FileError(target, "the pack has both a file and a folder of this name");
    const found = lstatSync(target, { throwIfNoEntry: false });
    if (!found) continue;
    if (found.isSymbolicLink())
      throw new FileError(target, "this is a symbolic link, which could lead out of the folder");
    if (isLast ? !found.isFile() : !found.isDirectory()) throw new FileError(target, `this is in the way of ${path}`);
    if (isLast && !force && Buffer.compare(readLimitedFile(target), files.get(path) ?? new Uint8Array()) !== 0) {
      throw new FileError(target, "a different file is already there. Choose another folder, or add --force");
    }
  }
}

async function unpack(source: string, { folder = parse(source).name, force = false }: UnpackFlags): Promise<void> {
  const stored = unfoldPackages(packFiles(readPack(readLimitedFile(source), source)), source);
  // Hidden files would let a stranger's pack plant .git/config or .vscode/tasks.json, which other programs obey.
  const files = new Map([...stored].filter(([path]) => !isClutter(path)));
  for (const path of stored.keys()) {
    if (!files.has(path) && !path.startsWith(".smelt/")) printErrorLine(`warning: left out the hidden file ${path}`);
  }
  try {
    for (const path of files.keys()) checkTarget(folder, path, files, force);
  } catch (error) {
    throw asFileError(error, folder);
  }
  for (const [path, bytes] of files) await writeFileSafely(join(folder, path), bytes);
  printLine(`Wrote ${files.size} ${files.size === 1 ? "file" : "files"} to ${folder}`);
}

export function addUnpackCommand(program: Command): void {
  program
    .command("unpack")
    .description("extract a pack's files, without the compiled code")
    .argument("<pack>", "a .dtp or .anm")
    .option("-f, --folder <folder>", "where to put them (default: the pack's name)")
    .option("--force", "replace files that differ")
    .action(unpack);
}
