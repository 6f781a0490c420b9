import { api } from "./api.ts";
import { features } from "./features.ts";
import { firmware } from "./firmware.ts";
import { node } from "./node.ts";
import { notices } from "./notices.ts";
import { cartPackages } from "./site/cart-packages.ts";
import { editor } from "./site/editor.ts";
import { exportTemplate } from "./site/export-template.ts";
import { offline } from "./site/offline.ts";
import { player } from "./site/player.ts";
import { shelf } from "./site/shelf.ts";
import { buildIfStale, type Target } from "./target.ts";
import { types } from "./types.ts";
import { webgl } from "./webgl.ts";

const TARGETS: readonly Target[] = [
  firmware,
  features,
  webgl,
  node,
  types,
  api,
  player,
  exportTemplate,
  cartPackages,
  shelf,
  editor,
  notices,
  offline,
];

/** Brings the named parts of dist/ up to date; with no names, all of it. */
export async function buildTargets(names: readonly string[] = []): Promise<void> {
  const known = TARGETS.map((target) => target.name);
  const unknown = names.find((name) => !known.includes(name));
  if (unknown) throw new Error(`There is no build target "${unknown}". Choose from ${known.join(", ")}.`);
  for (const target of TARGETS) {
    if (names.length === 0 || names.includes(target.name)) await buildIfStale(target);
  }
}
