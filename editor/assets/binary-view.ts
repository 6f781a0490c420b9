import { el, icon } from "../ui/dom.ts";
import { formatSize } from "../ui/format.ts";
import type { AssetContext, AssetView } from "./asset-view.ts";

/** For files that no tool knows. */
export function createBinaryView({ path, bytes }: AssetContext): AssetView {
  const size = el("p");
  const update = (current: Uint8Array): void => {
    size.textContent = `A binary file of ${formatSize(current.length)}. It is packed with the cart as it is.`;
  };
  update(bytes);
  const element = el("div", { className: "placeholder" }, icon("file-binary"), el("h2", {}, path), size);
  return { element, update, dispose: () => element.remove() };
}
