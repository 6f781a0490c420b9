import { ConsoleError } from "../base/errors.ts";
import type { Excerpt } from "./excerpt.ts";

/** A mistake in the author's files. Lines and columns count from 1. */
export interface CompileProblem extends Excerpt {
  readonly message: string;
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

/** Something about the author's code that is worth knowing, and no mistake. */
export type CompileHint = Pick<CompileProblem, "message" | "file" | "line" | "column">;

export function describeProblem({ file, line, column, message }: CompileHint): string {
  return `${file}:${line}:${column}: ${message}`;
}

export class CompileError extends ConsoleError {
  override name = "CompileError";

  constructor(readonly problems: readonly CompileProblem[]) {
    super(problems.map(describeProblem).join("\n"));
  }
}

export class CompilerTimeout extends ConsoleError {
  constructor(limitMs: number) {
    super(`Compiling took over ${limitMs / 1000} s. Is some of the cart's code generated, and nested very deeply?`);
  }
}
