import { currentTheme, themeChanged } from "../ui/theme.ts";
import { monaco } from "./monaco.ts";

const TOKEN_COLOURS: Readonly<Record<string, string>> = {
  comment: "--code-comment",
  keyword: "--code-keyword",
  string: "--code-string",
  "string.key.json": "--code-type",
  "string.value.json": "--code-string",
  number: "--code-number",
  "number.hex": "--code-number",
  "type.identifier": "--code-type",
};

const EDITOR_COLOURS: Readonly<Record<string, string>> = {
  "editor.background": "--background",
  "editor.foreground": "--text",
  "editor.lineHighlightBackground": "--surface",
  "editor.lineHighlightBorder": "--surface",
  "editorCursor.foreground": "--accent",
  "editorLineNumber.foreground": "--faint",
  "editorLineNumber.activeForeground": "--text",
  "editorIndentGuide.background1": "--border",
  "editorWidget.background": "--raised",
  "editorWidget.border": "--border",
  "editorBracketHighlight.foreground1": "--muted",
  "editorBracketHighlight.foreground2": "--muted",
  "editorBracketHighlight.foreground3": "--muted",
  focusBorder: "--accent",
};

/** Gives Monaco the page's colours, so that they are written in the style sheet alone. */
function matchPage(): void {
  const style = getComputedStyle(document.documentElement);
  // The minifier shortens #ffffff to #fff, which Monaco's token rules refuse.
  const colour = (name: string): string =>
    style
      .getPropertyValue(name)
      .trim()
      .replace(/^#(.)(.)(.)$/, "#$1$1$2$2$3$3");
  monaco.editor.defineTheme("smelt", {
    base: currentTheme() === "dark" ? "vs-dark" : "vs",
    inherit: true,
    rules: Object.entries(TOKEN_COLOURS).map(([token, name]) => ({ token, foreground: colour(name) })),
    colors: Object.fromEntries(Object.entries(EDITOR_COLOURS).map(([part, name]) => [part, colour(name)])),
  });
  monaco.editor.setTheme("smelt");
}

export function followPageTheme(): void {
  themeChanged.listen(matchPage);
  matchPage();
}
