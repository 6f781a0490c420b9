// The page's share links. This is fetched only when one is made or followed.

import { messageOf } from "../../base/errors.ts";
import type { Cart } from "../../formats/cart/cart.ts";
import { adviceOn, readShareLink, SHARED_NAME, shareLinkOf } from "../../formats/cart/share-link.ts";
import { button, copyField, el } from "../../web/dom.ts";
import type { Picked } from "../../web/dropped-files.ts";

export function pickSharedCart(link: string): Picked {
  return { name: SHARED_NAME, source: readShareLink(link) };
}

function offer(link: string): HTMLElement[] {
  const field = el("input", { readOnly: true, value: link, ariaLabel: "Link" });
  const copy: HTMLElement = button("Copy", () => copyField(field, copy), "primary");
  copy.autofocus = true;
  field.addEventListener("focus", () => field.select());
  return [el("p", {}, adviceOn(link)), field, copy];
}

function contentFor(cart: Cart): HTMLElement[] {
  try {
    return offer(shareLinkOf(cart, new URL(location.href)));
  } catch (error) {
    return [el("p", { role: "alert" }, messageOf(error))];
  }
}

export function showShareDialog(cart: Cart, onClose: () => void): void {
  const close = button("Close", () => dialog.close());
  const heading = el("h3", {}, "Share a link");
  const dialog = el("dialog", { className: "choices", ariaLabel: "Share a link" }, heading, ...contentFor(cart), close);
  dialog.addEventListener("close", () => {
    dialog.remove();
    onClose();
  });
  document.body.appendChild(dialog).showModal();
}
