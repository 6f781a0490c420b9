import { createHash } from "node:crypto";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { DEBUG_BINARY } from "../../../runner/engine/debug/hook-words.ts";
import { writePack } from "../../../runner/formats/archive/dtp.ts";
import {
  EXPORT_TEMPLATE,
  escapeHtml,
  fillTemplate,
  ONLINE_EXPORT_TEMPLATE,
} from "../../../runner/formats/cart/exported-page.ts";
import { FEATURES_FOLDER } from "../../../runner/formats/cart/feature-paths.ts";
import { OFFLINE_TEMPLATE } from "../../../runner/formats/export/offline.ts";
import { packageVersion } from "../../../runner/node/installation.ts";
import { noticesFor } from "../../notices/notices.ts";
import { bundle, recordedPackages } from "../bundle.ts";
import { fromRoot, type Target } from "../target.ts";
import { PAGE_OPTIONS, player } from "./player.ts";

interface Template {
  readonly file: string;
  readonly entry: string;
  /** The names under which its script and its workers are bundled. */
  readonly part: string;
  readonly workerParts: readonly string[];
  readonly workers: readonly string[];
}

const TEMPLATES: readonly Template[] = [
  {
    file: EXPORT_TEMPLATE,
    entry: "main.ts",
    part: "export-page",
    workerParts: ["playing-workers"],
    workers: ["console", "gif"],
  },
  {
    file: ONLINE_EXPORT_TEMPLATE,
    entry: "online-main.ts",
    part: "online-export-page",
    workerParts: ["playing-workers", "match-worker"],
    workers: ["console", "gif", "match"],
  },
];

/** The workers and the firmware, in a pack. Features are added to each page, as its cart needs them. */
function packConsole(workers: readonly string[]): Uint8Array {
  const names = readdirSync(fromRoot("dist/site/firmware")).filter(
    (name) => name !== FEATURES_FOLDER && name !== DEBUG_BINARY,
  );
  const firmware = names.map((name) => `firmware/${name}`);
  const paths = [...workers.map((name) => `play/${name}.js`), ...firmware];
  return writePack(new Map(paths.map((path) => [path, readFileSync(fromRoot(`dist/site/${path}`))])), { gzip: true });
}

/** Only this script runs, and nothing can be fetched. Each export adds where its workers and pictures may come from. */
function policyFor(script: string): string {
  const hash = createHash("sha256").update(script).digest("base64");
  return [
    "default-src 'none'",
    `script-src 'sha256-${hash}' 'wasm-unsafe-eval'`,
    "style-src 'unsafe-inline'",
    "base-uri 'none'",
    "form-action 'none'",
  ].join("; ");
}

async function writeTemplate({ file, entry, part, workers, workerParts }: Template): Promise<void> {
  const entryPoints = [fromRoot(`runner/player/export/${entry}`)];
  const [{ text: script }] = await bundle(part, {
    ...PAGE_OPTIONS,
    entryPoints,
    format: "iife",
    write: false,
  });
  // esbuild escapes "</script". The first would upset the HTML parser, and the others are filled in later.
  if (/<!--|\{\{(title|cart|features|featureNotices|sources|links|tools)\}\}/.test(script))
    throw new Error("The export's script cannot be put in a page.");
  const page = fillTemplate(readFileSync(fromRoot("runner/player/export/template.html"), "utf8"), {
    policy: policyFor(script),
    version: packageVersion(),
    notices: escapeHtml(noticesFor("This page", recordedPackages([part, ...workerParts, "sdk", "firmware"]))),
    console: Buffer.from(packConsole(workers)).toString("base64"),
    script: `<script>${script}</script>`,
  });
  writeFileSync(fromRoot(`dist/site/${file}`), page);
}

/** The page that `smelt export` and the editor put a cart into, and the service worker that keeps it. */
export const exportTemplate: Target = {
  name: "export",
  sources: ["runner", "sdk", "tools/notices", "LICENSE"],
  needs: [player],
  async build(): Promise<void> {
    await Promise.all(TEMPLATES.map(writeTemplate));
    const [worker] = await bundle("offline-worker", {
      ...PAGE_OPTIONS,
      entryPoints: [fromRoot("runner/player/offline/worker.ts")],
      format: "iife",
      write: false,
    });
    writeFileSync(fromRoot(`dist/site/${OFFLINE_TEMPLATE}`), worker.text);
  },
};
