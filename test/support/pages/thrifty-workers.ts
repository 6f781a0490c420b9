// Tests share two cores, and an editor whose game is shown 60 times a second takes most of one while it only waits.
import { readFile } from "node:fs/promises";
import { packagePath } from "../../../runner/node/installation.ts";
import { serveSite } from "../../../runner/node/serve/server.ts";

/** The game still runs at its own speed, in three steps for each frame shown. */
const SLOW_DISPLAY = `{
  const request = requestAnimationFrame;
  self.requestAnimationFrame = (run) => setTimeout(() => request(run), 35);
}`;
/** The compiler's only long timer starts its warm-up, which no page here lives long enough to gain from. */
const NO_REHEARSAL = `{
  const setTimer = setTimeout;
  self.setTimeout = (run, ms) => (ms === 2000 ? 0 : setTimer(run, ms));
}`;

/** The text that a worker is given in place of its script, if any. */
async function scriptFor(path, { fullRate, checksTypes }) {
  // The type checker is most of the cost of an editor's page.
  if (path.endsWith("/typescript.worker.js")) return checksTypes ? undefined : "";
  const [, name] = /\/play\/(console|live-console|compiler)\.js$/.exec(path) ?? [];
  const prefix = name === "compiler" ? NO_REHEARSAL : name && !fullRate && SLOW_DISPLAY;
  return prefix
    ? `"use strict";${prefix}${await readFile(packagePath(`dist/site/play/${name}.js`), "utf8")}`
    : undefined;
}

/** As `serveSite`. Without `fullRate`, games are shown 20 times a second, and without `checksTypes`, the editor checks none. */
export function serveThriftySite({ handle, ...options } = {}, needs = {}) {
  return serveSite({
    port: 0,
    ...options,
    async handle(request, response, url) {
      if (await handle?.(request, response, url)) return true;
      const script = await scriptFor(url.pathname, needs);
      if (script !== undefined)
        response.writeHead(200, { "Content-Type": "text/javascript; charset=utf-8" }).end(script);
      return script !== undefined;
    },
  });
}
