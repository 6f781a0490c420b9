// The console's worker: it runs carts, so the page can end one that hangs.

import { expose } from "comlink";
import { ConsoleService } from "./console-service.ts";

expose(new ConsoleService((message, transfer) => self.postMessage(message, { transfer })));
