import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { devNull, tmpdir } from "node:os";
import { join } from "node:path";
import { packagePath } from "../../runner/node/installation.ts";
import type { Figures } from "./sampling.ts";

/** The first 30 s of the demo tune. */
const FRAMES = 1800;
const VIEWS: Readonly<Record<string, readonly string[]>> = {
  Flat: ["-o", "flat=true"],
  Highway: [],
  Horizontal: ["-o", "horizontal=true"],
  Spectrum: ["-o", "usespectrum=true"],
};
const DISCARD = ["--receiver", `dd of=${devNull} bs=4096k`];

/** Of the whole command, from its start to its end. */
function framesPerSecond(flags: readonly string[], folder: string): number {
  const command = [packagePath("runner/node/smelt.js"), "render", packagePath("dist/site/carts/visualiser.dtp")];
  const startedAt = performance.now();
  execFileSync(process.execPath, [...command, "--frames", String(FRAMES), ...flags], { cwd: folder, stdio: "pipe" });
  return FRAMES / ((performance.now() - startedAt) / 1000);
}

/** How fast `smelt render` makes each view at 800 x 600: raw frames, and with the default receiver an MP4 with sound. */
export async function benchVideo(): Promise<Figures> {
  const folder = mkdtempSync(join(tmpdir(), "smelt-bench-"));
  const figures: Figures = {};
  try {
    for (const [view, flags] of Object.entries(VIEWS)) {
      figures[`video${view}RawFps`] = framesPerSecond([...flags, ...DISCARD], folder);
      figures[`video${view}Mp4Fps`] = framesPerSecond(flags, folder);
    }
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
  return figures;
}
