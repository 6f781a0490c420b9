// Importing the whole package would bring eighty more languages. Its editing features all come with TypeScript anyway.
import "monaco-editor/features/register.all";
import "monaco-editor/languages/definitions/ini/register";
import "monaco-editor/languages/definitions/javascript/register";
import "monaco-editor/languages/definitions/markdown/register";
import "monaco-editor/languages/definitions/typescript/register";
import "monaco-editor/languages/features/json/register";

export * as monaco from "monaco-editor/editor/editor.api";
export * as typescript from "monaco-editor/languages/features/typescript/register";

globalThis.MonacoEnvironment = {
  getWorker(_id: string, label: string): Worker {
    const name = label === "typescript" || label === "json" ? label : "editor";
    return new Worker(`editor/${name}.worker.js`, { name: label });
  },
};
