// The bundler's part in "use fast": it notes which code the directive covers, and tells the author what stays interpreted.
import type { AnyNode } from "acorn";
import { fullAncestor } from "acorn-walk";
import type { LineRange } from "../source-map.ts";
import { fileFinder, lazyModuleOf } from "../syntax/esbuild-output.ts";
import { Lines } from "../syntax/insertions.ts";
import { isFunction, type SyntaxTree } from "../syntax/tree.ts";

const DIRECTIVE = "use fast";
/** White space, a comment, or a directive. */
const PROLOGUE_PART = /\s+|(?:\/\/|#!).*|\/\*[\s\S]*?\*\/|(["'])([^"'\\\n]*)\1\s*;?/y;
const ALONE_ON_A_LINE = /^(["'])use fast\1;?[ \t]*\r?$/m;

const ADVICE = "Move its heavy work into a plain function";
const HINTS = {
  async: `"use fast" leaves an async function to the interpreter. ${ADVICE}`,
  generator: `"use fast" leaves a generator to the interpreter. ${ADVICE}`,
  eval: `"use fast" leaves a function that calls eval to the interpreter. ${ADVICE}`,
  loop: '"use fast" leaves a loop outside any function to the interpreter. If it is slow, move it into one',
  misplaced: '"use fast" does nothing here. To cover the file, put it above the imports and all other code',
} as const;

/** At a line and column of the bundle, or of the file that is named. They count from 1. */
export interface Hint {
  readonly file?: string;
  readonly line: number;
  readonly column: number;
  readonly message: string;
}

export function startsWithDirective(source: string): boolean {
  PROLOGUE_PART.lastIndex = 0;
  for (let part = PROLOGUE_PART.exec(source); part; part = PROLOGUE_PART.exec(source))
    if (part[2] === DIRECTIVE) return true;
  return false;
}

function hasDirective(node: AnyNode): boolean {
  if (!isFunction(node) || node.body.type !== "BlockStatement") return false;
  return node.body.body.some((each) => each.type === "ExpressionStatement" && each.directive === DIRECTIVE);
}

function isLoop({ type }: AnyNode): boolean {
  return /^(For|While|DoWhile)/.test(type);
}

/** Why the node keeps fast code with the interpreter, if it does. `around` ends with the node itself. */
function hintFor(node: AnyNode, around: readonly AnyNode[]): keyof typeof HINTS | undefined {
  const wrapper = lazyModuleOf(around[1] ?? node) && around.find(isFunction);
  if (isFunction(node) && node !== wrapper) return node.generator ? "generator" : node.async ? "async" : undefined;
  if (node.type === "CallExpression" && node.callee.type === "Identifier" && node.callee.name === "eval")
    return around.some(isFunction) ? "eval" : undefined;
  // A short loop that sets a table up needs no hint, so only nested ones get one.
  return isLoop(node) && !around.some(isFunction) && around.filter(isLoop).length === 2 ? "loop" : undefined;
}

/** esbuild drops a directive at the top of a file, and a live edit moves a closure away from one around it. */
export function findFastCode(
  tree: SyntaxTree,
  files: readonly string[],
  textOf: (file: string) => string,
): { files: string[]; lines: LineRange[]; hints: Hint[] } {
  const mentioning = files.filter((file) => textOf(file).includes(DIRECTIVE));
  if (mentioning.length === 0) return { files: [], lines: [], hints: [] };
  const fastFiles = new Set(mentioning.filter((file) => startsWithDirective(textOf(file))));
  const [fileAt, positions] = [fileFinder(tree), new Lines(tree.code)];
  const lines: [number, number][] = [];
  const hints: Hint[] = [];
  const inFastFiles = new Set<AnyNode>();
  for (const [index, statement] of tree.root.body.entries()) {
    if (!fastFiles.has(fileAt(statement.start))) continue;
    const [first, last] = [statement.start, statement.end].map((offset) => positions.positionOf(offset).line);
    if (inFastFiles.has(tree.root.body[index - 1])) lines[lines.length - 1][1] = last;
    else lines.push([first, last]);
    inFastFiles.add(statement);
  }
  fullAncestor(tree.root, (node, _state, around) => {
    if (hasDirective(node) && !inFastFiles.has(around[1]))
      lines.push([positions.positionOf(node.start).line + 1, positions.positionOf(node.end).line - 1]);
    const isSuspect = isFunction(node) || isLoop(node) || node.type === "CallExpression";
    const hint = isSuspect && hintFor(node, around);
    if (!hint || !(inFastFiles.has(around[1]) || around.some(hasDirective))) return;
    // A method's function starts at its parameters.
    const parent = around[around.length - 2];
    const isMethod = parent.type === "MethodDefinition" || (parent.type === "Property" && parent.method);
    hints.push({ ...positions.positionOf((isMethod ? parent : node).start), message: HINTS[hint] });
  });
  hints.sort((a, b) => a.line - b.line);
  for (const file of mentioning) {
    const stray = fastFiles.has(file) ? null : ALONE_ON_A_LINE.exec(textOf(file));
    const isInFunction = stray && /\{\s*$/.test(textOf(file).slice(Math.max(0, stray.index - 200), stray.index));
    if (stray && !isInFunction)
      hints.push({ file, ...new Lines(textOf(file)).positionOf(stray.index), message: HINTS.misplaced });
  }
  return { files: [...fastFiles], lines, hints };
}
