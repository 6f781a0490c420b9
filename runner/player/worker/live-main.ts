// The console's worker for an editor. It is apart from main.ts so that players don't fetch a JavaScript parser.

import { expose } from "comlink";
import { LiveEdits } from "../../console/live/live-edits.ts";
import type { Post } from "../protocol.ts";
import { ConsoleService } from "./console-service.ts";

const post: Post = (message, transfer) => self.postMessage(message, { transfer });

expose(new ConsoleService(post, (game) => new LiveEdits(game)));
