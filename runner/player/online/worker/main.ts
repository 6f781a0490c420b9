// The worker of an online match. It is apart from the console's, so that only those who play together fetch it.

import { expose } from "comlink";
import { MatchService } from "./match-service.ts";

expose(new MatchService((message, transfer) => self.postMessage(message, { transfer })));
