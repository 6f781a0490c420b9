import { statSync } from "node:fs";
import { extname, relative, resolve } from "node:path";
import type { Command } from "commander";
import { FileError } from "../../../base/errors.ts";
import type { FileMap } from "../../../base/paths.ts";
import { isPack, writePack } from "../../../formats/archive/dtp.ts";
import { pictureWithPack } from "../../../formats/archive/pack-picture.ts";
import { type Cart, NotACartError, packCart, withoutTests } from "../../../formats/cart/cart.ts";
import { isScript } from "../../../formats/cart/cart-paths.ts";
import { readAnm, readBitmapFont } from "../../../formats/sprites/anm.ts";
import { Folder, readLimitedFile, stopAtError } from "../../cart-source/folder.ts";
import { readCart } from "../../cart-source/read-cart.ts";
import { writeFileSafely } from "../../disk/write-file.ts";
import { thumbnailOf } from "../../thumbnail.ts";
import { outputStem } from "../arguments.ts";
import { compileToShip } from "../compile-to-ship.ts";
import { checkOutputs } from "../outputs.ts";
import { printLine, UsageError, printWarning as warn } from "../terminal.ts";

interface PackFlags {
  file?: string;
  tests: boolean;
  compile: boolean;
}

/** Warns of a content.meta that suits neither sprites nor a font. The pack is made anyway, as it may have other uses. */
function checkSheet(files: FileMap, name: string): void {
  const complaints = [readAnm, readBitmapFont].flatMap((read) => {
    try {
      read(files, name, warn);
      return [];
    } catch (error) {
      if (error instanceof FileError) return [error.message];
      throw error;
    }
  });
  if (complaints.length < 2) return;
  const [asSprites, asFont] = complaints;
  warn(asSprites === asFont ? asSprites : `${asSprites}\n  Nor is it a bitmap font: ${asFont}`);
}

function isPicture(output: string): boolean {
  return extname(output).toLowerCase() === ".png";
}

async function packCode(cart: Cart, output: string, { tests, compile }: PackFlags): Promise<Uint8Array> {
  for (const message of cart.warnings ?? []) warn(message);
  const shipped = tests ? cart : withoutTests(cart);
  const program = compile ? await compileToShip(shipped) : undefined;
  const pack = packCart(shipped, program);
  return isPicture(output) ? pictureWithPack(await thumbnailOf(shipped, program, warn), pack) : pack;
}

async function packBytes(source: string, output: string, flags: PackFlags): Promise<Uint8Array> {
  const isFolder = statSync(source, { throwIfNoEntry: false })?.isDirectory();
  const outputPath = relative(source, output).replaceAll("\\", "/").normalize("NFC");
  const plainFiles = (): FileMap =>
    new Folder(source).readAll({ wanted: (path) => path !== outputPath, onError: stopAtError });
  if (extname(output).toLowerCase() === ".anm") {
    if (!isFolder) throw new FileError(source, "an .anm is made from a folder, and there is none of this name");
    const files = plainFiles();
    checkSheet(files, source);
    return writePack(files, { gzip: false, name: source });
  }
  try {
    return await packCode(await readCart(source, { without: output }), output, flags);
  } catch (error) {
    if (!(error instanceof NotACartError && isFolder && error.entries.length > 0) || isPicture(output)) throw error;
    warn(`${source} has no code, so this is a pack of assets and not a cart`);
    return writePack(plainFiles(), { gzip: true, name: source });
  }
}

async function pack(source: string, flags: PackFlags): Promise<void> {
  const output = flags.file ?? `${outputStem(source)}.dtp`;
  if (resolve(output) === resolve(source) || isScript(output)) {
    throw new UsageError(`${output} is not a name for the pack. Choose another with -f, such as -f game.dtp`);
  }
  checkOutputs([{ flag: "-f", path: output, extensions: [".dtp", ".anm", ".png"] }], []);
  if (isPicture(output) && statSync(output, { throwIfNoEntry: false })?.isFile() && !isPack(readLimitedFile(output))) {
    throw new UsageError(`-f ${output}: this would replace a picture that is not a cart. Choose another name.`);
  }
  const bytes = await packBytes(source, output, flags);
  await writeFileSafely(output, bytes);
  printLine(`Wrote ${output} (${bytes.length} bytes)`);
}

export function addPackCommand(program: Command): void {
  program
    .command("pack")
    .description("pack a cart into a .dtp or a picture, or a folder of sprites into an .anm")
    .argument("<folder>", "a folder; for a cart, also a .ts entry file, a .zip or a .dtp")
    .option(
      "-f, --file <out.dtp>",
      "where to write (default: <folder>.dtp); a .png is the cart's thumbnail with the pack inside; an .anm takes the folder as it is",
    )
    .option("--no-tests", "leave out the cart's tests, replays and golden images")
    .option("--no-compile", "store sources only; the player then compiles them")
    .action(pack);
}
