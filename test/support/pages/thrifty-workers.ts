// Tests share two cores, and an editor whose game is shown 60 times a second takes most of one while it only waits.
import { readFile } from "node:fs/promises";
import { packagePath } from "../../../runner/node/installation.ts";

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
const PREFIXES = { "console.js": SLOW_DISPLAY, "live-console.js": SLOW_DISPLAY, "compiler.js": NO_REHEARSAL };

/** A `handle` for the server, which serves the workers' real scripts with those lines before them. */
export async function serveThriftyWorkers(_request, response, url) {
  const [, name] = /\/play\/([\w-]+\.js)$/.exec(url.pathname) ?? [];
  if (!PREFIXES[name]) return false;
  const script = await readFile(packagePath("dist/site/play", name), "utf8");
  response
    .writeHead(200, { "Content-Type": "text/javascript; charset=utf-8" })
    .end(`"use strict";${PREFIXES[name]}${script}`);
  return true;
}
