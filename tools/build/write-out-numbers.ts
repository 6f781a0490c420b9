import { readFile } from "node:fs/promises";
import { type Plugin, transform } from "esbuild";

const NAMED_NUMBER = /^const ([A-Z][A-Z_]*) = (\d+(?:\.\d+)?);$/gm;

/**
 * Puts each of a file's own named numbers where it is used. In the sandbox, reading a variable takes several loads, which
 * fast code repeats after every call. esbuild does this itself only in files that import nothing.
 */
export const writeOutNumbers: Plugin = {
  name: "write-out-numbers",
  setup(build): void {
    build.onLoad({ filter: /\.ts$/ }, async ({ path }) => {
      const source = await readFile(path, "utf8");
      const define = Object.fromEntries([...source.matchAll(NAMED_NUMBER)].map(([, name, value]) => [name, value]));
      const { code } = await transform(source.replace(NAMED_NUMBER, ""), { loader: "ts", define, sourcefile: path });
      return { contents: code, loader: "js" };
    });
  },
};
