/** A name that a compiled program imports from "smelt", and its place in that program, counted from 1. */
export interface SdkImport {
  readonly name: string;
  readonly line: number;
  readonly column: number;
}

/** The first import from "smelt" whose name passes the test. */
export function findSdkImport(code: string, isWanted: (name: string) => boolean): SdkImport | undefined {
  for (const { index, 0: statement } of code.matchAll(/^import \{[^{}]*\} from "smelt"/gm)) {
    const found = [...statement.matchAll(/(?<=[{,]\s{1,8})[\w$]+/g)].find(([name]) => isWanted(name));
    if (!found) continue;
    const lines = code.slice(0, index + found.index).split("\n");
    return { name: found[0], line: lines.length, column: lines[lines.length - 1].length + 1 };
  }
  return undefined;
}
