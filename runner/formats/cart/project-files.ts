// What in a project's folder, or in a zip of it, belongs to its cart.

import { FileError } from "../../base/errors.ts";
import type { FileMap } from "../../base/paths.ts";
import { decodeText } from "../../base/text.ts";
import { isPackageFile, isScript, isTestFile } from "./cart-paths.ts";
import { isFeatureModule } from "./feature-table.ts";

// Exported pages, rendered videos, and npm's lock files: the console can use none of them.
const BY_PRODUCT = /\.(html|mp4|webm|mkv|mov)$|(^|\/)(package-lock\.json|pnpm-lock\.yaml|yarn\.lock)$/i;
const IMPORT = /\b(?:from|import|require)\s*(?:\(\s*)?["'`]([^"'`\n]+)/g;

export function isByProduct(path: string): boolean {
  return BY_PRODUCT.test(path);
}

/** Whether a file or folder belongs to the cart whatever the cart imports. */
export function isOwnFile(path: string): boolean {
  return !isPackageFile(`${path}/`) && !isByProduct(path);
}

/** The text of the scripts that are not tests. One that cannot be read is the compiler's to report. */
export function scriptTexts(files: FileMap): string[] {
  return [...files].flatMap(([path, bytes]) => {
    try {
      return isScript(path) && !isTestFile(path) ? [decodeText(bytes, path)] : [];
    } catch (error) {
      if (error instanceof FileError) return [];
      throw error;
    }
  });
}

/** The package that a path leads into first, or that an import names. */
export function packageOf(path: string): string {
  return /^(?:.*?node_modules\/)?((?:@[^/]*\/)?[^/]*)/s.exec(path)?.[1] ?? "";
}

/** The packages that the scripts seem to import: a quick guess that errs towards too many. */
export function importedPackages(files: FileMap): Set<string> {
  const specifiers = scriptTexts(files).flatMap((text) => [...text.matchAll(IMPORT)].map(([, specifier]) => specifier));
  const isPackage = (specifier: string): boolean =>
    specifier !== "smelt" && !isFeatureModule(specifier) && (!specifier.startsWith(".") || isPackageFile(specifier));
  return new Set(specifiers.filter(isPackage).map(packageOf));
}
