// The console's worker for an editor. It is apart from main.ts so that players don't fetch a JavaScript parser
// or the debugger.

import { expose, proxy } from "comlink";
import { LiveEdits } from "../../console/live/live-edits.ts";
import { DEBUG_BINARY } from "../../engine/debug/hook-words.ts";
import type { Post } from "../protocol.ts";
import { ConsoleService } from "./console-service.ts";
import { DebugService } from "./debug-service.ts";

const post: Post = (message, transfer) => self.postMessage(message, { transfer });

expose(
  new ConsoleService(post, {
    binary: DEBUG_BINARY,
    createEdits: (game) => new LiveEdits(game),
    createDebugService: (loop) => proxy(new DebugService(loop)),
  }),
);
