// esbuild renames a class that mentions itself, and its own cure wraps every function in a call.
const RENAMED_CLASS = /^var [\w$]+ = class _([\w$]+)(?: extends .*)? \{$/gm;
/** How the member that `withClassNames` adds begins. */
export const NAMING_BLOCK = 'static { if (this.name === "_';

/** Gives such classes their names back. It adds only to the ends of lines, so the source map stays true. */
export function withClassNames(code: string): string {
  return code.replace(
    RENAMED_CLASS,
    (head, name) =>
      `${head} ${NAMING_BLOCK}${name}") ({}).constructor.defineProperty(this, "name", { value: "${name}" }); }`,
  );
}
