import { cpSync, rmSync } from "node:fs";
import type { BuildOptions } from "esbuild";
import { api } from "../api.ts";
import { bundle } from "../bundle.ts";
import { monacoLibraries } from "../libraries/monaco-libraries.ts";
import { fromRoot, type Target } from "../target.ts";
import { exportTemplate } from "./export-template.ts";
import { player } from "./player.ts";
import { shelf } from "./shelf.ts";

const OPTIONS: BuildOptions = {
  absWorkingDir: fromRoot("."),
  outdir: fromRoot("dist/site/editor"),
  bundle: true,
  minify: true,
  target: ["es2023", "chrome120", "firefox125", "safari17.2"],
};

/** The editor: the site's front page. */
export const editor: Target = {
  name: "editor",
  sources: ["editor", "runner", "sdk/protocol", "carts/visualiser/song"],
  needs: [api, player, exportTemplate, shelf],
  async build(): Promise<void> {
    rmSync(fromRoot("dist/site/editor"), { recursive: true, force: true });
    const page = bundle("editor", {
      ...OPTIONS,
      entryPoints: { main: "editor/main.ts", styles: "editor/styles/index.css" },
      format: "esm",
      splitting: true,
      loader: { ".ttf": "file", ".woff": "file", ".woff2": "file" },
    });
    const workers = bundle("editor-workers", {
      ...OPTIONS,
      entryPoints: {
        "editor.worker": "monaco-editor/editor/editor.worker",
        "json.worker": "monaco-editor/languages/features/json/json.worker",
        "typescript.worker": "monaco-editor/languages/features/typescript/ts.worker",
      },
      format: "iife",
      plugins: [monacoLibraries],
    });
    await Promise.all([page, workers]);
    cpSync(fromRoot("editor/index.html"), fromRoot("dist/site/index.html"));
  },
};
