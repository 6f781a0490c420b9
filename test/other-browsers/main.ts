// `npm run test:browsers [firefox] [webkit]`. Playwright drives only its own builds of these browsers, so here a page
// (checks.ts) works the site in a frame, and reports back. BROWSER_OUTPUT=1 shows what the browsers print, and
// ONLY=editor runs the checks with that word.

import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { buildSync } from "esbuild";
import { unzipSync } from "fflate";
import { encodeWav } from "../../runner/formats/sound/wav-encode.ts";
import { packagePath } from "../../runner/node/installation.ts";
import { serveSite } from "../../runner/node/serve/server.ts";
import { sendStaticFile } from "../../runner/node/serve/static-files.ts";
import { BROWSERS, Desktop } from "./browsers.ts";
import { ChromiumPeers } from "./online.ts";

const LIMIT_MS = 240_000;

/** Z turns it green, hums and saves. After X, it recurses deeper in each frame. */
const GAME = `import * as S from "smelt";
const sm = S.smGetInterface(S.SMELT_APILEVEL);
sm.smVidMode(64, 48, true);
sm.smNoSuspend(true);
sm.smInit();
const depthOf = (left: number): number => (left > 0 ? depthOf(left - 1) + 1 : 0);
const hum = sm.smSFXLoad("hum.wav");
export const state = { frame: 0, best: S.readSave("best", 0), depth: depthOf(100) };
let isDiving = false;
let colour = 0xffff0000;
sm.smUpdateFunc(() => {
  state.frame++;
  if (sm.smGetKeyState(S.SMK_Z) === S.SMKST_HIT) {
    S.writeSave("best", ++state.best);
    colour = 0xff00ff00;
    sm.smSFXPlay(hum, 100, 0, 1, true);
  }
  isDiving ||= sm.smGetKeyState(S.SMK_X) > 0;
  if (isDiving) state.depth = depthOf(state.depth + 10);
  sm.smRenderBegin2D();
  sm.smClrscr(colour);
  sm.smRenderEnd();
  sm.smWinTitle(JSON.stringify(state));
});
await sm.smMainLoop();
`;

/** What is served under /check/: the checks' page, the game as a pack, and the game as an app. */
function writeCheckFolder(root) {
  const at = (...parts) => join(root, "check", ...parts);
  for (const folder of ["game", "app"]) mkdirSync(at(folder), { recursive: true });
  const hum = Float32Array.from({ length: 4410 }, (_, index) => Math.sin((index * Math.PI) / 49) / 2);
  writeFileSync(at("game/hum.wav"), encodeWav({ sampleRate: 44_100, left: hum, right: hum }));
  writeFileSync(at("game/main.ts"), GAME);
  const smelt = (...args) =>
    execFileSync(process.execPath, [packagePath("runner/node/smelt.js"), ...args], { cwd: at() });
  smelt("pack", "game", "-f", "game.png");
  smelt("export", "game", "-f", "app.zip");
  for (const [path, bytes] of Object.entries(unzipSync(readFileSync(at("app.zip")))))
    writeFileSync(at("app", path), bytes);
  buildSync({ entryPoints: [packagePath("test/other-browsers/checks.ts")], format: "esm", outfile: at("checks.js") });
  writeFileSync(
    at("index.html"),
    '<!doctype html><body style="margin: 0"><script type="module" src="checks.js"></script>',
  );
}

/** Gives each check's outcome. */
async function runIn(name, root) {
  const outcomes = [];
  const over = new AbortController();
  let isAppDown = false;
  const peers = new ChromiumPeers();
  const server = await serveSite({
    port: 0,
    async handle(request, response, url) {
      if (url.pathname === "/report") {
        const { check, outcome, detail = "" } = JSON.parse(await text(request));
        if (check) console.log(`${name}: ${outcome}: ${check}${detail && ` (${detail})`}`);
        if (check) outcomes.push(outcome);
        else over.abort("done");
      } else if (url.pathname.startsWith("/peers/")) response.write(await peers.answer(url, request));
      else if (url.pathname === "/take-app-down") isAppDown = true;
      else if (isAppDown && url.pathname.startsWith("/check/app/")) response.destroy();
      else if (url.pathname.startsWith("/check/")) await sendStaticFile(root, request, response, url);
      else return false;
      response.end();
      return true;
    },
  });
  const home = mkdtempSync(join(root, `${name}-`));
  const desktop = new Desktop(home);
  const timer = setTimeout(() => over.abort("it did not finish in time"), LIMIT_MS);
  const interrupt = () => over.abort("it was interrupted");
  process.once("SIGINT", interrupt).once("SIGTERM", interrupt);
  try {
    await desktop.open();
    BROWSERS[name](desktop, home, `${server.url}check/?${new URLSearchParams({ only: process.env.ONLY ?? "" })}`).on(
      "close",
      () => over.abort("the browser quit"),
    );
    if (!over.signal.aborted) await once(over.signal, "abort");
  } finally {
    clearTimeout(timer);
    await Promise.all([desktop.stop(), server.close(), peers.close()]);
  }
  if (over.signal.reason === "done") return outcomes;
  console.log(`${name}: failed: ${over.signal.reason}`);
  return [...outcomes, "failed"];
}

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(BROWSERS);
const unknown = names.find((name) => !(name in BROWSERS));
if (unknown) throw new Error(`There is no browser "${unknown}". Choose from ${Object.keys(BROWSERS).join(", ")}.`);
const root = mkdtempSync(join(tmpdir(), "smelt-browsers-"));
try {
  writeCheckFolder(root);
  const outcomes = [];
  for (const name of names) outcomes.push(...(await runIn(name, root)));
  const count = (wanted) => outcomes.filter((outcome) => outcome === wanted).length;
  console.log(`${count("passed")} passed, ${count("failed")} failed, ${count("skipped")} skipped`);
  process.exitCode = count("failed") > 0 ? 1 : 0;
} finally {
  rmSync(root, { recursive: true, force: true, maxRetries: 5 });
}
