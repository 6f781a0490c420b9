// Tells which of QuickJS's functions the directive covers.
import type { Bytecode } from "../../engine/fast/bytecode.ts";

/** Wherever it stands as a statement: a live edit's check may come before it, and a needless yes costs nothing. */
const DIRECTIVE = /[{;]\s*(["'])use fast\1/g;
const decoder = new TextDecoder("latin1");

function directivesIn({ source }: Bytecode): number {
  return decoder.decode(source).match(DIRECTIVE)?.length ?? 0;
}

/** Visits the function and all inside it, and says of each whether it or one around it has the directive. */
export function forEachFunction(root: Bytecode, visit: (bytecode: Bytecode, isCovered: boolean) => void): void {
  const pending = [{ bytecode: root, isCovered: false, directives: directivesIn(root) }];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { bytecode, directives } = next;
    const hasSource = bytecode.source.length > 0;
    const isPlain = next.isCovered || (hasSource && directives === 0);
    const inner = bytecode.innerFunctions.map((each) => ({
      bytecode: each,
      directives: isPlain ? 0 : directivesIn(each),
    }));
    const isCovered = next.isCovered || directives > inner.reduce((sum, each) => sum + each.directives, 0);
    visit(bytecode, isCovered);
    for (const each of inner) pending.push({ ...each, isCovered });
  }
}
