// An edited class is compiled again, and the living one takes over its constructor and its changed members.
import type { Span } from "../../syntax/span.ts";
import type { Version } from "../match/version.ts";
import type { CartClass, Member } from "../outline/types.ts";
import type { Script } from "../script.ts";
import type { Side } from "./fields.ts";

function codeOf({ wording }: Version, { key, part, isStatic }: Member): string {
  return `[${wording.key(key)}[0], "${part}", ${isStatic}]`;
}

/** Returns whether there was anything to do. */
export function updateClass(
  script: Script,
  slot: string,
  name: string,
  before: Version,
  old: CartClass,
  { version, emitter }: Side,
  next: CartClass,
  isRenamed: boolean,
): boolean {
  const textsOf = (side: Version, { members }: CartClass): Map<string, string> =>
    new Map(members.map((each) => [codeOf(side, each), side.wording.text(each)]));
  const [olds, news] = [textsOf(before, old), textsOf(version, next)];
  const changed = next.members.filter((each) => olds.get(codeOf(version, each)) !== news.get(codeOf(version, each)));
  const removed = [...olds.keys()].filter((code) => !news.has(code));
  const makingOf = (side: Version, { base, construction }: CartClass): string =>
    [...(base ? [base] : []), ...construction].map((each: Span) => side.wording.text(each)).join("\n");
  if (changed.length + removed.length === 0 && makingOf(before, old) === makingOf(version, next) && !isRenamed)
    return false;
  script.write(`__live.updateClass(${slot}, ({ ${JSON.stringify(name)}: class `);
  if (next.base) emitter.copy(script.write("extends ("), next.base).write(") ");
  script.write("{\n");
  for (const part of [...next.construction, ...changed]) emitter.copy(script, part).write(";\n");
  script.write(
    `} })[${JSON.stringify(name)}], [${changed.map((each) => codeOf(version, each)).join(", ")}], [${removed.join(", ")}]);\n`,
  );
  return true;
}
