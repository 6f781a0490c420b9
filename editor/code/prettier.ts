// Only ever imported on demand, as Prettier is large.
import type { Options } from "prettier";
import * as babel from "prettier/plugins/babel";
import * as estree from "prettier/plugins/estree";
import { format } from "prettier/standalone";
import { FileError, messageOf } from "../../runner/base/errors.ts";
import type { FileMap } from "../../runner/base/paths.ts";
import { readJsonObject } from "../../runner/formats/cart/manifest.ts";

const PACKAGE_PATH = "package.json";
/** The examples' own width. */
const DEFAULTS: Options = { printWidth: 120 };
/** The formatter runs on the page's own thread. */
const [MAX_LENGTH, MAX_TAB_WIDTH] = [500_000, 16];

/** What package.json has under "prettier". Prettier checks the values. */
function statedOptions(files: FileMap): Options {
  const bytes = files.get(PACKAGE_PATH);
  const stated = bytes && readJsonObject(bytes, PACKAGE_PATH).prettier;
  return typeof stated === "object" ? { ...stated } : {};
}

/** A script, tidied. Its line ends stay, and so does its use of tabs unless package.json says otherwise. */
export async function formatScript(path: string, text: string, files: FileMap): Promise<string> {
  if (text.length > MAX_LENGTH) throw new FileError(path, `the formatter takes ${MAX_LENGTH} characters at most`);
  const options = { ...DEFAULTS, useTabs: /^\t/m.test(text) && !/^ {2}/m.test(text), ...statedOptions(files) };
  if (Number(options.tabWidth) > MAX_TAB_WIDTH)
    throw new FileError(PACKAGE_PATH, `"tabWidth" is ${MAX_TAB_WIDTH} at most`);
  const parser = /ts$/i.test(path) ? "babel-ts" : "babel";
  try {
    return await format(text, { ...options, parser, filepath: path, plugins: [babel, estree], endOfLine: "auto" });
  } catch (error) {
    // The rest of the message is an excerpt of the code.
    throw new FileError(path, `it was not formatted: ${messageOf(error).split("\n")[0]}`);
  }
}
