import { fetchBytes } from "../runner/web/fetch.ts";

/** The folder that the editor is served from, which may be any sub-path. */
export const SITE = new URL(".", location.href);

export function firmwareUrl(path: string): URL {
  return new URL(`firmware/${path}`, SITE);
}

export function fetchFirmware(path: string): Promise<Uint8Array<ArrayBuffer>> {
  return fetchBytes(firmwareUrl(path));
}

/** Reads one of the site's own JSON files, whose shape the build guarantees. */
export async function fetchJson<T>(path: string): Promise<T> {
  return new Response(await fetchBytes(new URL(path, SITE))).json();
}
