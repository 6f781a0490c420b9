import { fetchBytes } from "../runner/web/fetch.ts";

/** The folder that the editor is served from, which may be any sub-path. */
export const SITE = new URL(".", location.href);

/** Reads one of the site's own JSON files, whose shape the build guarantees. */
export async function fetchJson<T>(path: string): Promise<T> {
  return new Response(await fetchBytes(new URL(path, SITE))).json();
}
