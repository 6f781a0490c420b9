// unicode-properties ships no types. This is the little of it that we use.
declare module "unicode-properties" {
  export function getCombiningClass(codePoint: number): string;
  export function getScript(codePoint: number): string;
  export function isMark(codePoint: number): boolean;
}
