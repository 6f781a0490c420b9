import { readdirSync, readFileSync } from "node:fs";

const WORKLOADS = new URL("../../fixtures/workloads/", import.meta.url);

export const KERNELS = readFileSync(new URL("kernels.ts", WORKLOADS), "utf8");

/** The files of survivors, with so many enemies, and if `isFast` with the directive atop each and no other change. */
export function survivors(enemies: number, isFast: boolean): Map<string, Uint8Array> {
  const folder = new URL("survivors/", WORKLOADS);
  return new Map(
    readdirSync(folder).map((name) => {
      const bytes = readFileSync(new URL(name, folder));
      if (!name.endsWith(".ts")) return [name, new Uint8Array(bytes)];
      const text = bytes.toString().replace("ENEMY_COUNT = 500", `ENEMY_COUNT = ${enemies}`);
      return [name, new TextEncoder().encode(isFast ? `"use fast"; ${text}` : text)];
    }),
  );
}
