import { encodeBase64 } from "../../base/base64.ts";
import { ConsoleError } from "../../base/errors.ts";
import { plainText } from "../../base/plain-text.ts";

/** In the site: an exported page that lacks only its cart. */
export const EXPORT_TEMPLATE = "play/export-template.txt";

const ENTITIES: Readonly<Record<string, string>> = { "&": "&amp;", "<": "&lt;", ">": "&gt;" };

/** For the text of an element; not for an attribute. */
export function escapeHtml(text: string): string {
  return text.replace(/[&<>]/g, (character) => ENTITIES[character]);
}

/** Replaces each {{name}} that has a value, in one pass, so that no value is ever read as a template. */
export function fillTemplate(template: string, values: Readonly<Record<string, string>>): string {
  const missing = Object.keys(values).find((name) => !template.includes(`{{${name}}}`));
  if (missing) throw new ConsoleError(`The template for exports is damaged: it has no place for the ${missing}`);
  return template.replace(/\{\{(\w+)\}\}/g, (place, name: string) =>
    Object.hasOwn(values, name) ? values[name] : place,
  );
}

/** One HTML file that plays `pack`, a .dtp with compiled code. */
export function exportedPage(template: string, title: string, pack: Uint8Array): string {
  return fillTemplate(template, { title: escapeHtml(plainText(title)), cart: encodeBase64(pack) });
}
