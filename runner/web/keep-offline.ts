import { OFFLINE_WORKER } from "../formats/export/offline.ts";

/** Has the browser keep the page's files, and look for newer ones now and whenever the connection is back. */
export async function keepOffline(): Promise<void> {
  try {
    const registration = await navigator.serviceWorker.register(OFFLINE_WORKER);
    const update = (): Promise<unknown> => registration.update().catch(() => {});
    addEventListener("online", update);
    await update();
  } catch {
    // Without HTTPS, and in some frames and private windows, the page simply needs its server.
  }
}
