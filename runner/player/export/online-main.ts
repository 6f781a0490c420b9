// The script of an exported page whose author has named a relay.
import { messageOf } from "../../base/errors.ts";
import { JOIN_PREFIX } from "../../formats/cart/share-prefix.ts";
import { part } from "../../web/dom.ts";
import { hostMatch, joinMatch, type MatchOptions } from "../online/together.ts";
import { type ExportedGame, startPage } from "./page.ts";

let host = (): void => {};

function begin({ player, licences, showTitle, load }: ExportedGame): void {
  const carryOn = (): void => {
    showTitle(player.title);
    // A guest's own game has not been started, as that would read their saves.
    if (player.status === "empty") void load();
  };
  const options: MatchOptions = {
    relay: part("relay", HTMLMetaElement).content,
    ownsAddress: true,
    menu: [licences],
    onTitle: showTitle,
    onLeft: carryOn,
  };
  const followAddress = (): void => {
    if (location.hash.startsWith(JOIN_PREFIX)) joinMatch(player, location.href, options);
    else carryOn();
  };
  host = () => void hostMatch(player, options).catch((error: unknown) => player.toast(messageOf(error)));
  addEventListener("hashchange", followAddress);
  followAddress();
}

startPage({ menu: [{ label: "Play together", run: () => host() }], begin });
