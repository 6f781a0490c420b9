import type { AssetCommand, AssetContext, AssetView } from "./asset-view.ts";
import { createBinaryView } from "./binary-view.ts";

/** Chooses the view for a file that is not text. If this throws, the tab shows the error's message. */
export function createAssetView(context: AssetContext): AssetView {
  return createBinaryView(context);
}

/** Listed in the file tree's New menu and among the commands. */
export const ASSET_COMMANDS: readonly AssetCommand[] = [];
