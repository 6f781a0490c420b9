import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

/** One part of dist/, rebuilt when a file under `sources` changes. */
export interface Target {
  readonly name: string;
  readonly sources: readonly string[];
  readonly needs?: readonly Target[];
  build(): Promise<void>;
}

export function fromRoot(path: string): string {
  return fileURLToPath(new URL(`../../${path}`, import.meta.url));
}

function describeFiles(path: string): string[] {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats) return [];
  if (!stats.isDirectory()) return [`${path} ${stats.size} ${stats.mtimeMs}`];
  return readdirSync(path).flatMap((name) => describeFiles(join(path, name)));
}

function stampOf(target: Target): string {
  const files = [...target.sources, "tools/build", "package.json"].map(fromRoot).flatMap(describeFiles);
  return createHash("sha1").update(files.join("\n")).digest("hex");
}

export async function buildIfStale(target: Target): Promise<void> {
  for (const need of target.needs ?? []) await buildIfStale(need);
  const stampFile = fromRoot(`dist/.stamps/${target.name}`);
  const stamp = stampOf(target);
  if (existsSync(stampFile) && readFileSync(stampFile, "utf8") === stamp) return;
  await target.build();
  mkdirSync(fromRoot("dist/.stamps"), { recursive: true });
  writeFileSync(stampFile, stamp);
}
