// The page's share links. This is fetched only when one is made or followed.

import { messageOf } from "../../base/errors.ts";
import type { Cart } from "../../formats/cart/cart.ts";
import { adviceOn, readShareLink, SHARED_NAME, shareLinkOf } from "../../formats/cart/share-link.ts";
import { copyField } from "../clipboard.ts";
import type { Picked } from "../dropped-files.ts";
import { button, element } from "../view/dom.ts";

export function pickSharedCart(link: string): Picked {
  return { name: SHARED_NAME, source: readShareLink(link) };
}

function offer(link: string): HTMLElement[] {
  const field = element("input", { readonly: "", value: link, "aria-label": "Link" });
  const copy: HTMLElement = button({ class: "primary", autofocus: "" }, () => copyField(field, copy), "Copy");
  field.addEventListener("focus", () => field.select());
  return [element("p", {}, adviceOn(link)), field, copy];
}

function contentFor(cart: Cart): HTMLElement[] {
  try {
    return offer(shareLinkOf(cart, new URL(location.href)));
  } catch (error) {
    return [element("p", { role: "alert" }, messageOf(error))];
  }
}

export function showShareDialog(cart: Cart, onClose: () => void): void {
  const close = button({}, () => dialog.close(), "Close");
  const heading = element("h3", {}, "Share a link");
  const dialog = element(
    "dialog",
    { class: "choices", "aria-label": "Share a link" },
    heading,
    ...contentFor(cart),
    close,
  );
  dialog.addEventListener("close", () => {
    dialog.remove();
    onClose();
  });
  document.body.appendChild(dialog).showModal();
}
