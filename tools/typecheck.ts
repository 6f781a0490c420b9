// The SDK and the carts are checked apart from the host, because they must see neither DOM nor Node types.
import { runTsc } from "./build/tsc.ts";

const results: boolean[] = [".", "sdk", "carts"].map((project) => runTsc(["-p", project]));
process.exitCode = results.every(Boolean) ? 0 : 1;
