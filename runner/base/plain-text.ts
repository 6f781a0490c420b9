// Control characters other than tab and line feed, and the marks that reorder or break the text round them.
const UNSAFE = /[^\P{Cc}\t\n]|[\u2028-\u202e\u2066-\u2069]/gu;

function spell(character: string): string {
  const code = character.charCodeAt(0);
  return code > 0xff ? `\\u${code.toString(16)}` : `\\x${code.toString(16).padStart(2, "0")}`;
}

/** Spells out terminal escapes and control characters, so that a stranger's text is shown and never obeyed. */
export function plainText(text: string): string {
  return text.replaceAll("\r\n", "\n").replace(UNSAFE, spell);
}
