// The way into online play for a page that has a Player. It is fetched only when someone plays together.
import { messageOf } from "../../base/errors.ts";
import { relayOf } from "../../formats/cart/relay-address.ts";
import { HOST_FRAGMENT, JOIN_PREFIX } from "../../formats/cart/share-prefix.ts";
import { type Invite, inviteLink, readInvite } from "../../net/protocol/invite.ts";
import { SECRET } from "../../net/protocol/messages.ts";
import { el } from "../../web/dom.ts";
import type { Player } from "../player.ts";
import type { SharedGame } from "../protocol.ts";
import type { Command } from "../types.ts";
import { card } from "../view/notices.ts";
import { findOwnRelay, linkTo, type OwnRelay } from "./addresses.ts";
import { askToHost, askToJoin, showInvite } from "./dialogs.ts";
import { MatchScreen, type SoloPlayer } from "./match-screen.ts";
import { recall, remember } from "./memory.ts";

export interface MatchOptions {
  /** The folder that holds play/, whose player invitations open. Without it they open this page. */
  readonly site?: URL;
  /** The only relay that this page can reach. */
  readonly relay?: string;
  /** Puts the invitation in the page's address, so that a reload comes back to the match. */
  readonly ownsAddress?: boolean;
  /** A line for the dialog that starts a match. */
  readonly remark?: string;
  /** More items for the match's menu. */
  readonly menu?: readonly Command[];
  /** The title comes from the cart: show it as text. */
  onTitle?(title: string): void;
  onLeft?(): void;
}

export interface Match {
  /** Brings the player's own game back. */
  leave(): void;
}

const visits = new WeakMap<SoloPlayer, Visit>();

/** A player's time in one match, from the first question to leaving. */
class Visit implements Match {
  private readonly screen: MatchScreen;
  private readonly fragmentBefore = location.hash;
  /** As this page reaches it. */
  private relay = "";
  private ownRelay: OwnRelay | undefined;
  private isReplaced = false;
  private isInviting = false;

  constructor(
    player: SoloPlayer,
    private readonly options: MatchOptions,
    writeSaves?: SharedGame["writeSaves"],
  ) {
    this.screen = new MatchScreen(player, { writeSaves, menu: options.menu, invite: () => this.invite() });
    const { core } = this.screen;
    visits.set(player, this);
    core.on("title", (title) => options.onTitle?.(title));
    core.changed.listen((before) => {
      const { ticket } = core.state;
      if (!ticket || before.ticket) return;
      remember(`seat ${ticket.room}`, ticket.token);
      const page = location.origin + location.pathname;
      this.setFragment(inviteLink({ relay: this.relay, room: ticket.room }, page).slice(page.length));
    });
    core.signal.addEventListener("abort", () => {
      visits.delete(player);
      if (this.isReplaced) return;
      const isOurs = this.fragmentBefore === HOST_FRAGMENT || this.fragmentBefore.startsWith(JOIN_PREFIX);
      if (location.hash === HOST_FRAGMENT || location.hash.startsWith(JOIN_PREFIX))
        this.setFragment(isOurs ? "" : this.fragmentBefore);
      options.onLeft?.();
    });
  }

  leave(): void {
    this.screen.core.leave();
  }

  /** Leaves for another match, without the page's hearing of it. */
  giveWay(): void {
    this.isReplaced = true;
    this.leave();
  }

  async invite(): Promise<void> {
    const { core, view } = this.screen;
    const { ticket } = core.state;
    if (!ticket || this.isInviting) return;
    const relay = this.relay === this.ownRelay?.relay ? this.ownRelay.forOthers : this.relay;
    this.isInviting = true;
    await showInvite(view.frame, linkTo(ticket.room, relay, this.options.site), relay);
    this.isInviting = false;
    view.focus();
  }

  async host({ setup }: SharedGame): Promise<void> {
    const { core, view } = this.screen;
    const { site, relay: fixed, remark } = this.options;
    this.ownRelay = site && (await findOwnRelay(site));
    const named = relayOf(setup.cart, (warning) => view.toast(warning));
    let answer = { name: recall("name") ?? "", relay: fixed ?? this.ownRelay?.relay ?? named ?? recall("relay") ?? "" };
    const facts = {
      title: setup.cart.manifest.title,
      isRelayFixed: fixed !== undefined,
      hasSaves: setup.start.saves.size > 0,
    };
    for (let problem: string | undefined; !core.signal.aborted; problem = core.state.failure) {
      const given = await askToHost(view.frame, { ...answer, ...facts, remark, problem });
      if (!given) return this.leave();
      answer = given;
      this.relay = answer.relay;
      remember("name", answer.name);
      await core.begin({ ...answer, setup });
      while (!core.state.ticket && !core.state.failure) await this.nextChange();
      if (!core.state.ticket) continue;
      if (!fixed && answer.relay !== this.ownRelay?.relay) remember("relay", answer.relay);
      return this.invite();
    }
  }

  async join(link: string): Promise<void> {
    const { core, view } = this.screen;
    const invite = this.readOwnInvite(link);
    if (!invite) return;
    const answer = await askToJoin(view.frame, invite.relay, recall("name") ?? "");
    if (!answer) return this.leave();
    this.relay = invite.relay;
    remember("name", answer.name);
    const token = SECRET.exec(recall(`seat ${invite.room}`) ?? "")?.[0];
    await core.begin({ ...invite, ...answer, token });
  }

  /** Shows what is wrong with one that this page cannot take up. */
  private readOwnInvite(link: string): Invite | undefined {
    let problem = "This invitation is for a relay that this game does not use.";
    try {
      const invite = readInvite(link);
      if (invite.relay === (this.options.relay ?? invite.relay)) return invite;
    } catch (error) {
      problem = messageOf(error);
    }
    this.screen.view.showStatus(
      "failed",
      card(true, "You cannot join", [el("p", {}, problem)], { Leave: () => this.leave() }),
    );
    return undefined;
  }

  private nextChange(): Promise<void> {
    return new Promise((resolve) => {
      const stop = this.screen.core.changed.listen(() => {
        stop();
        resolve();
      });
    });
  }

  private setFragment(fragment: string): void {
    try {
      if (this.options.ownsAddress) history.replaceState(null, "", location.href.split("#")[0] + fragment);
    } catch {
      // A sandboxed frame may not change its address.
    }
  }
}

/** Offers to start a match of the player's cart. During a match, shows its invitation. Rejects if there is no cart. */
export async function hostMatch(player: Player, options: MatchOptions): Promise<Match> {
  const game = visits.has(player) ? undefined : await player.gameToShare();
  const current = visits.get(player);
  const visit = current ?? new Visit(player, options, game?.writeSaves);
  if (game && !current) void visit.host(game);
  else void visit.invite();
  return visit;
}

/** Asks whether to take up an invitation, and contacts nobody until the user agrees. */
export function joinMatch(player: Player, link: string, options: MatchOptions): Match {
  visits.get(player)?.giveWay();
  const visit = new Visit(player, options);
  void visit.join(link);
  return visit;
}
