import type { PatchStep } from "../../../sdk/protocol/live.ts";
import { Script } from "./script.ts";

/** Why an edit cannot be patched into a running cart. The message ends a sentence that starts "Replayed, because". */
export class NeedsReplay extends Error {}

export interface Step extends Pick<PatchStep, "scope"> {
  readonly script: Script;
}

/** The scripts that bring a running cart up to date, and what to tell the author. */
export class Patch {
  readonly steps: Step[] = [];
  readonly changed = new Set<string>();
  /** Constants whose old value start-up code has used too. */
  readonly usedAtStart = new Set<string>();

  /** Adds a script to run at the top level, or inside the class of that name. */
  step(text: string, scope = ""): Script {
    const script = new Script().write(text);
    this.steps.push({ scope, script });
    return script;
  }
}
