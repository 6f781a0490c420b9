// A script, not a module: the build puts it before the SDK's modules, which all assign to these. A module's variable can
// be assigned only by that module, and as properties they made sprites a tenth slower. Carts cannot see them.
// biome-ignore-all lint/correctness/noUnusedVariables: the modules use them.

/** How many words of the command stream are filled. The host runs them before any call, so order is kept. */
var streamLength = 0;

/** The style tag of the last 2D sprite in the stream, or -1. */
var lastSpriteTag = -1;
