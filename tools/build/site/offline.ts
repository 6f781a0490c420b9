import { createHash } from "node:crypto";
import { readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join, sep } from "node:path";
import { OFFLINE_TEMPLATE, OFFLINE_WORKER, offlineWorker } from "../../../runner/formats/export/offline.ts";
import { notices } from "../notices.ts";
import { fromRoot, type Target } from "../target.ts";

const SITE = fromRoot("dist/site");

/** The service worker that keeps the whole site, so that the editor opens without a connection. It comes last. */
export const offline: Target = {
  name: "offline",
  sources: notices.sources,
  needs: [notices],
  async build(): Promise<void> {
    const paths = readdirSync(SITE, { recursive: true, encoding: "utf8" })
      .filter((path) => path !== OFFLINE_WORKER && statSync(join(SITE, path)).isFile())
      .map((path) => path.replaceAll(sep, "/"))
      .sort();
    const hash = createHash("sha256");
    for (const path of paths) hash.update(path).update(readFileSync(join(SITE, path)));
    const template = readFileSync(join(SITE, OFFLINE_TEMPLATE), "utf8");
    writeFileSync(join(SITE, OFFLINE_WORKER), offlineWorker(template, { version: hash.digest("hex"), paths }));
  },
};
