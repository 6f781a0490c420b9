const ESCAPES: Readonly<Record<string, string>> = { $$: "$", "\\n": "\n", "\\t": "\t", "\\\\": "\\" };

/** What takes the place of a regular expression's match. `groups` begins with the whole match. */
export function expandReplacement(template: string, groups: readonly (string | undefined)[]): string {
  return template.replace(/\$(?:\$|&|\d\d?)|\\[nt\\]/g, (token) => {
    if (token in ESCAPES) return ESCAPES[token];
    // As in JavaScript, $10 is the first group and a zero unless there are ten.
    const digits = token === "$&" ? "0" : token.slice(1, Number(token.slice(1)) < groups.length ? 3 : 2);
    return Number(digits) < groups.length ? (groups[Number(digits)] ?? "") + token.slice(digits.length + 1) : token;
  });
}
