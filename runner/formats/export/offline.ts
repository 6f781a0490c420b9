/** In the site: the service worker's code, which lacks only its list. */
export const OFFLINE_TEMPLATE = "play/offline-template.txt";
/** Beside the index.html that it keeps. Browsers remember this name, so it must stay. */
export const OFFLINE_WORKER = "offline.js";

/** What a service worker keeps. */
export interface OfflineList {
  /** Changes when any of the files does, which is how browsers notice a new version. */
  readonly version: string;
  /** From the worker's folder. */
  readonly paths: readonly string[];
}

export function offlineWorker(template: string, list: OfflineList): string {
  return `const OFFLINE = ${JSON.stringify(list)};\n${template}`;
}
