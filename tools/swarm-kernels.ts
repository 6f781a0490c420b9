// Assembles the loops that swarms run in every frame into the console's source: `npm run kernels`.
// They are in WebAssembly's SIMD, whose arithmetic is exactly specified. Released replays depend on every bit of the
// results, so each step must keep its precision and its order.
import { writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import loadWabt from "wabt";
import { MEMORY_WORDS } from "../runner/console/devices/swarm/kernel-layout.ts";
import { fromRoot } from "./build/target.ts";
import { FORCES } from "./swarm-kernels/forces.ts";
import { MOTION } from "./swarm-kernels/motion.ts";
import { OVER_LIFE } from "./swarm-kernels/over-life.ts";
import { PACKING } from "./swarm-kernels/packing.ts";

export const KERNEL_FILE = fromRoot("runner/console/devices/swarm/kernel-code.ts");
const PAGE_WORDS = 16_384;

export async function kernelSource(): Promise<string> {
  const memory = `(memory (export "memory") ${Math.ceil(MEMORY_WORDS / PAGE_WORDS)})`;
  const kernels = [...MOTION, ...FORCES, ...OVER_LIFE, ...PACKING].join("\n");
  const module = (await loadWabt()).parseWat("kernels.wat", `(module ${memory} ${kernels})`);
  module.validate();
  const lines = Buffer.from(module.toBinary({}).buffer)
    .toString("base64")
    .replace(/.{116}/g, "$&\n");
  return `// Written by \`npm run kernels\` from tools/swarm-kernels.ts.\nexport const KERNEL_CODE = \`\n${lines}\`;\n`;
}

if (process.argv[1] === fileURLToPath(import.meta.url)) writeFileSync(KERNEL_FILE, await kernelSource());
