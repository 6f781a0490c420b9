import { type Pack, type PackEntry, readPack } from "../../../runner/formats/archive/dtp.ts";
import { button, el, fill, indexAfterKey } from "../../../runner/web/dom.ts";
import { download } from "../../../runner/web/download.ts";
import { iconOf } from "../../project/file-kinds.ts";
import { baseName, withoutExtension } from "../../project/file-names.ts";
import { countOf, formatSize } from "../../ui/format.ts";
import { icon, iconButton } from "../../ui/icons.ts";
import { attempt } from "../../ui/notices.ts";
import { packCode } from "../load-code.ts";
import type { Tool, ToolHost } from "../tool.ts";
import { extract } from "./extract.ts";

/** A table of a pack's files, to go into, extract or download. */
export function memberTable(host: ToolHost, pack: Pack): HTMLElement {
  const openers = pack.entries.map(({ path }) =>
    el("button", { className: "member", onclick: () => host.openMember(path) }, icon(iconOf(path)), path),
  );
  const row = ({ path, size, crc }: PackEntry, index: number): HTMLElement => {
    const action = (iconName: string, verb: string, use: (bytes: Uint8Array) => void): HTMLElement =>
      iconButton(iconName, `${verb} ${path}`, () => void attempt(() => use(pack.read(path))));
    const actions = [
      action("go-to-file", "Extract", (bytes) => extract(host.project, new Map([[baseName(path), bytes]]))),
      action("desktop-download", "Download", (bytes) => download(baseName(path), bytes)),
    ];
    const cells = [[openers[index]], [formatSize(size)], [el("code", {}, crc.toString(16).padStart(8, "0"))], actions];
    return el("tr", {}, ...cells.map((content) => el("td", {}, ...content)));
  };
  const extractAll = (): void => {
    const folder = withoutExtension(baseName(host.name));
    extract(host.project, new Map(pack.entries.map(({ path }) => [`${folder}/${path}`, pack.read(path)])));
  };
  const all = openers.length > 0 && button("Extract all", () => void attempt(extractAll), "small");
  const heads = ["File", "Size", "CRC-32", all].map((head) => el("th", { scope: "col" }, head));
  const body = el("tbody", {}, ...pack.entries.map(row));
  body.onkeydown = (event) => {
    const current = [...body.rows].findIndex((other) => other.contains(document.activeElement));
    const next = indexAfterKey(event.key, current, openers.length, "y");
    if (next === undefined) return;
    event.preventDefault();
    openers[next].focus();
  };
  openers[0]?.setAttribute("data-main", "");
  const head = el("thead", {}, el("tr", {}, ...heads));
  return el("table", { className: "members", ariaLabel: `Files of ${host.name}` }, head, body);
}

export class PackTool implements Tool {
  readonly element = el("div", { className: "asset-page" });

  constructor(private readonly host: ToolHost) {}

  show(bytes: Uint8Array): void {
    const pack = readPack(bytes, this.host.name);
    fill(this.element, memberTable(this.host, pack));
    this.host.describe(`Pack of ${countOf(pack.entries.length, "file")}`, packCode(this.host.location));
  }
}
