// What the sandbox runs before a cart, as the module "smelt".
import { serveHost } from "./bridge/requests.ts";
import { installGlobals } from "./globals/install.ts";

export * from "./index.ts";
export { liveRuntime as __live } from "./live/runtime.ts";

installGlobals();
serveHost();
