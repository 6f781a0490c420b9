import { secondsBefore } from "../../../../runner/formats/song/song.ts";
import { button, el, fill } from "../../../../runner/web/dom.ts";
import { baseName, withoutExtension } from "../../../project/file-names.ts";
import { icon } from "../../../ui/icons.ts";
import { attempt } from "../../../ui/notices.ts";
import { formatSeconds } from "../../sound/sound-player.ts";
import type { Tool, ToolHost } from "../../tool.ts";
import { songFromMidi } from "./from-midi.ts";

/** A MIDI file in the project, which a cart can play once it has been made a song. */
export class MidiTool implements Tool {
  readonly element = el("div", { className: "placeholder" });

  constructor(private readonly host: ToolHost) {}

  show(bytes: Uint8Array): void {
    const { name, location, project } = this.host;
    const { song, bytes: songBytes, warnings } = songFromMidi(bytes, name);
    const path = `${withoutExtension(location.length > 1 ? baseName(name) : name)}.song`;
    const convert = (): void => project.open(project.create(path, songBytes));
    const action = button("Make a song of it", () => void attempt(convert), "primary");
    action.dataset.main = "";
    const instruments = [...new Set(song.channels.map(({ instrument }) => instrument))].join(", ");
    const text = `Carts play songs, not MIDI files. This one becomes a song for ${instruments}, which you can then edit.`;
    fill(this.element, icon("music"), el("p", {}, text), ...warnings.map((warning) => el("p", {}, warning)), action);
    this.host.describe(`${formatSeconds(secondsBefore(song))} MIDI`);
  }
}
