import type { Instrument } from "../../../runner/formats/song/settings.ts";
import { checkName, SONG_LIMITS } from "../../../runner/formats/song/song.ts";
import { el, indexAfterKey, keepChildren } from "../../../runner/web/dom.ts";
import { askText, type MenuItem, showMenu } from "../../ui/dialog.ts";
import type { OpenSong } from "./open-song.ts";
import { withChannel, withNewChannel, withoutChannel } from "./song-edits.ts";

/** Neighbours get hues far apart. The first is the editor's own orange. */
export function hueOfChannel(index: number): number {
  return [55, 235, 150, 320, 95, 195, 280, 15][index % 8] + (index < 8 ? 0 : 22);
}

/** A `checkName` for dialogs, which show whole sentences. */
export function nameProblem(name: string, others: readonly { readonly name: string }[]): string | undefined {
  return checkName(name, others)?.replace(/^(.)(.*)/, (_, first, rest) => `${first.toUpperCase()}${rest}.`);
}

/** The song's channels, of which one is open in the roll. Each has a light that mutes it. */
export class ChannelList {
  readonly element = el("div", { className: "channel-list", role: "group", ariaLabel: "Channels" });
  private readonly rows: HTMLElement[] = [];

  constructor(private readonly open: OpenSong) {}

  show(): void {
    const { song, pattern, choices } = this.open;
    const used = new Set(pattern.notes.map(({ channel }) => channel));
    const rows = keepChildren(this.element, this.rows, song.channels.length, (index) => this.row(index));
    for (const [index, { name, instrument }] of song.channels.entries()) {
      const [light, label] = rows[index].querySelectorAll("button");
      const isOpen = index === choices.channel;
      rows[index].classList.toggle("unused", !used.has(index));
      Object.assign(light, { ariaLabel: `Mute ${name}`, ariaPressed: `${choices.muted.has(name)}` });
      Object.assign(label, {
        ariaLabel: `Channel ${name}`,
        ariaCurrent: `${isOpen}`,
        title: `${name} (${instrument})`,
      });
      light.tabIndex = label.tabIndex = isOpen ? 0 : -1;
      if (label.textContent !== name) label.textContent = name;
    }
  }

  /** For the open channel. */
  showMenu(at: Element | MouseEvent): void {
    const { open } = this;
    const { channels } = open.song;
    const add = (instrument: Instrument) => (): void =>
      open.commit(withNewChannel(open.song, instrument), { channel: channels.length });
    const adding: MenuItem[] = [
      { label: "Add a channel", icon: "add", run: add("keys") },
      { label: "Add a drum kit", icon: "add", run: add("drums") },
    ];
    const { name } = open.channel;
    const remove = (): void => open.commit(withoutChannel(open.song, open.choices.channel));
    showMenu(at, [
      [
        { label: `Rename ${name}…`, icon: "edit", run: () => this.rename() },
        { label: `Hear only ${name}`, icon: "mute", run: () => this.solo(open.choices.channel) },
        { label: "Hear all channels", icon: "unmute", run: () => open.choose({ muted: new Set() }) },
      ],
      channels.length < SONG_LIMITS.channels ? adding : [],
      channels.length > 1 ? [{ label: `Delete ${name} and its notes`, icon: "trash", run: remove }] : [],
    ]);
  }

  private row(index: number): HTMLElement {
    const { open } = this;
    const light = el("button", { className: "light", title: "Mute while you edit. With Shift, hear only this" });
    light.onclick = ({ shiftKey }) => (shiftKey ? this.solo(index) : this.toggleMute(index));
    const label = el("button", { className: "name", onclick: () => open.choose({ channel: index }) });
    label.ondblclick = () => this.rename();
    label.oncontextmenu = (event) => {
      event.preventDefault();
      open.choose({ channel: index });
      this.showMenu(event);
    };
    label.onkeydown = (event) => {
      const { length } = this.rows;
      const next = indexAfterKey(event.key, index, length, "x") ?? indexAfterKey(event.key, index, length, "y");
      if (next === undefined) return;
      event.preventDefault();
      open.choose({ channel: next });
      this.rows[next].querySelector<HTMLElement>(".name")?.focus();
    };
    const row = el("div", {}, light, label);
    row.style.setProperty("--hue", `${hueOfChannel(index)}`);
    return row;
  }

  private toggleMute(index: number): void {
    const [{ name }, muted] = [this.open.song.channels[index], new Set(this.open.choices.muted)];
    if (!muted.delete(name)) muted.add(name);
    this.open.choose({ muted });
  }

  /** A second time, it brings the others back. */
  private solo(index: number): void {
    const { song, choices } = this.open;
    const isAlone = song.channels.every(({ name }, each) => choices.muted.has(name) === (each !== index));
    this.open.choose({ muted: new Set(isAlone ? [] : song.channels.toSpliced(index, 1).map(({ name }) => name)) });
  }

  private async rename(): Promise<void> {
    const { open } = this;
    const check = (text: string): string | undefined =>
      nameProblem(text, open.song.channels.toSpliced(open.choices.channel, 1));
    const value = open.channel.name;
    const name = await askText({ title: "Rename the channel", label: "Name", value, action: "Rename", check });
    if (name) open.commit(withChannel(open.song, open.choices.channel, { name }));
  }
}
