import { pathToFileURL } from "node:url";
import { parse } from "@babel/parser";
import type { Statement } from "@babel/types";
import type { Plugin } from "esbuild";

/** The types stay, as `toLocaleString` and others name them. */
function withoutIntlValues(declarations: string): string {
  if (!declarations.includes("namespace Intl")) return declarations;
  const { program } = parse(declarations, { plugins: [["typescript", { dts: true }]], errorRecovery: true });
  const members = program.body.flatMap((node): Statement[] => {
    if (node.type !== "TSModuleDeclaration" || node.body?.type !== "TSModuleBlock") return [];
    return node.id.type === "Identifier" && node.id.name === "Intl" ? node.body.body : [];
  });
  const values = members.filter(({ type }) => type !== "TSInterfaceDeclaration" && type !== "TSTypeAliasDeclaration");
  return values.reduceRight((text, { start, end }) => text.slice(0, start ?? 0) + text.slice(end ?? 0), declarations);
}

/** A cart has no Intl, and no choice of `lib` leaves that out. So the editor's copy of TypeScript's libraries does. */
export const monacoLibraries: Plugin = {
  name: "monaco-libraries",
  setup(build): void {
    build.onLoad({ filter: /monaco-editor.*[\\/]typescript[\\/]lib[\\/]lib\.js$/ }, async ({ path }) => {
      const { libFileMap }: { libFileMap: Record<string, string> } = await import(pathToFileURL(path).href);
      const files = Object.entries(libFileMap).map(([name, text]) => [name, withoutIntlValues(text)]);
      return { contents: `export const libFileMap = ${JSON.stringify(Object.fromEntries(files))};` };
    });
  },
};
