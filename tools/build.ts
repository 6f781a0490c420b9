// Usage: tsx tools/build.ts [target...]
import { buildTargets } from "./build/targets.ts";

await buildTargets(process.argv.slice(2));
