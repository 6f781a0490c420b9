// Points every compiled copy of an edited closure at its new code, and notes the copies that cannot follow.
import type { Emitter } from "../emitter.ts";
import type { CartFunction } from "../outline/types.ts";
import type { Script } from "../script.ts";
import type { Site, Trace } from "../sites.ts";

export interface Redirects {
  readonly sites: Site[];
  /** By site: why a replay is needed, if a function from there is still held. Most such closures are long dead. */
  readonly doubts: Map<number, string>;
}

/** Whether the hook passes on its arguments as they came, or the variables that its parameters declare. */
function wayOf({ hook }: Site, next: CartFunction, { version }: Emitter): "arguments" | "variables" | undefined {
  if (!hook || !next.isPortable || !next.captures.every((name) => hook.offers.includes(name))) return undefined;
  if (!hook.offersThis && /\bthis\b/.test(version.wording.text(next))) return undefined;
  const head = version.headOf(next);
  if (head === hook.head) return "variables";
  const isSameKind = head.split("(")[0] === hook.head.split("(")[0];
  return isSameKind && !next.hasRest && next.parameterCount <= hook.plainParameters ? "arguments" : undefined;
}

export function redirectSites(
  script: Script,
  olds: readonly Site[],
  emitter: Emitter,
  before: Emitter["version"],
  trace: Trace,
): Redirects {
  const { version } = emitter;
  const doubts = new Map<number, string>();
  const groups = new Map<string, { next: CartFunction; takesArguments: boolean; sites: Site[] }>();
  const sites = olds.map((site): Site => {
    const next = version.byIdentity.get(site.identity);
    if (!next) {
      // What holds a deleted row keeps it, functions and all. A deleted function's own slot would count as a holder.
      const former = before.byIdentity.get(site.identity);
      const mayStay =
        site.home === "value"
          ? !version.identities.unsure.has(site.identity)
          : site.home === "named" && (former?.label.length ?? 1) === 1;
      if (former && !mayStay)
        doubts.set(
          site.id,
          `${before.labelOf(former)} is gone or cannot be told from others, and the game still holds it`,
        );
      return site;
    }
    const text = version.headOf(next) + version.wording.text(next.body);
    if (text === site.text) return site;
    const isEdited = version.ownTextOf(next) !== site.ownText;
    const way = wayOf(site, next, emitter);
    if (isEdited && (next.isAsync || next.isGenerator) && trace.hasRun(site.identity))
      doubts.set(site.id, `${version.labelOf(next)} may be part-way through its old code`);
    else if (isEdited && !way) doubts.set(site.id, `the game still holds an old copy of ${version.labelOf(next)}`);
    if (!way) return site;
    const key = `${site.identity} ${way}`;
    const group = groups.get(key) ?? { next, takesArguments: way === "arguments", sites: [] };
    groups.set(key, group);
    group.sites.push(site);
    return { ...site, text, ownText: version.ownTextOf(next) };
  });
  for (const { next, takesArguments, sites: group } of groups.values()) {
    script.write(`__live.redirect(${JSON.stringify(group.map(({ id, hook }) => [id, hook?.offers]))}, `);
    emitter.replacement(script, next, takesArguments).write(");\n");
  }
  return { sites, doubts };
}
