// esbuild renames a class that mentions itself, and its own cure wraps every function in a call.
import type { AnyNode } from "acorn";
import { renamedClasses } from "../syntax/esbuild-output.ts";
import type { Insertion } from "../syntax/insertions.ts";
import type { SyntaxTree } from "../syntax/tree.ts";

const NAMING_BLOCK = 'static { if (this.name === "_';

/** A static block for each such class, which gives it its name back. */
export function classNamingBlocks(tree: SyntaxTree): Insertion[] {
  return renamedClasses(tree).map(({ name, node }) => ({
    at: node.body.start + 1,
    text: ` ${NAMING_BLOCK}${name}") ({}).constructor.defineProperty(this, "name", { value: "${name}" }); }`,
  }));
}

/** Whether a member of a class is such a block. */
export function isNamingBlock(code: string, member: AnyNode): boolean {
  return member.type === "StaticBlock" && code.startsWith(NAMING_BLOCK, member.start);
}
