import { buildTargets } from "../../tools/build/targets.ts";

// SMELT_BUILD=firmware,node builds less, for a quick run of tests that need no browser.
export default function setup() {
  return buildTargets(process.env.SMELT_BUILD?.split(",").filter(Boolean));
}
