import { FileError, messageOf } from "../../../runner/base/errors.ts";
import type { FileMap } from "../../../runner/base/paths.ts";
import { packFiles, readPack } from "../../../runner/formats/archive/dtp.ts";
import { decodeImage } from "../../../runner/formats/image/decode.ts";
import type { AnmSheet } from "../../../runner/formats/sprites/anm.ts";
import { button, el } from "../../../runner/web/dom.ts";
import { iconOf, kindOf } from "../../project/file-kinds.ts";
import { freePath } from "../../project/file-names.ts";
import { type MenuItem, showMenu } from "../../ui/dialog.ts";
import { countOf } from "../../ui/format.ts";
import { notify } from "../../ui/notices.ts";
import { PanelGroup } from "../../ui/panel-group.ts";
import { fetchFeaturesOf, toolFeatures } from "../features.ts";
import { Choice, spacer, toolbar } from "../fields.ts";
import { anmCode, type Location } from "../load-code.ts";
import { withMembers } from "../pack/members.ts";
import type { Tool, ToolHost } from "../tool.ts";
import { AnimationsMode } from "./animations-mode.ts";
import { Board } from "./board.ts";
import { GridMode } from "./grid-mode.ts";
import type { Mode, SheetEditing } from "./mode.ts";
import { Pictures } from "./pictures.ts";
import { imageNameOf, readSheet, writeSheet } from "./sheet-file.ts";
import { SpritesMode } from "./sprites-mode.ts";

/** Each is an element of the page. */
const MAX_PARTS = 20_000;

/** The editor of an .anm's sprites and animations. */
export class SheetTool implements Tool, SheetEditing {
  readonly element: HTMLElement;
  readonly location: Location;
  readonly pictures = new Pictures();
  sheet: AnmSheet = { sprites: [], animations: [] };
  image = "";
  private bytes: Uint8Array = new Uint8Array();
  private files: FileMap = new Map();
  private images: readonly string[] = [];
  private readonly board = new Board();
  private readonly sprites = new SpritesMode(this, () => this.animate());
  private readonly animations = new AnimationsMode(this);
  private readonly grid = new GridMode(this, (cells, stem) => {
    this.sprites.add(cells, stem);
    this.tabs.show(this.sprites);
    this.board.stage.element.focus();
  });
  private readonly modes: readonly Mode[] = [this.sprites, this.animations, this.grid];
  private readonly tabs = new PanelGroup("What to edit", this.modes);
  private readonly imageChoice = new Choice("Image", ([index]) => {
    this.image = this.images[index];
    this.render();
  });

  constructor(private readonly host: ToolHost) {
    const { stage } = this.board;
    this.location = host.location;
    this.tabs.switched.listen(() => this.render());
    const paint = button("Paint", () => host.openMember(this.image), "small");
    const files = button("Files", () => showMenu(files, this.filesMenu()), "small");
    files.ariaHasPopup = "menu";
    const bar = toolbar("Sheet", this.imageChoice.element, paint, files, spacer(), stage.controls);
    const left = el("div", { className: "asset-tool" }, bar, stage.element, this.animations.strip.element);
    this.element = el("div", { className: "sheet-tool" }, left, this.tabs.element);
  }

  show(bytes: Uint8Array): void {
    const pack = readPack(bytes, this.host.name);
    [this.bytes, this.files] = [bytes, packFiles(pack)];
    this.sheet = readSheet(this.files, pack.name);
    const parts = [...this.sheet.sprites, ...this.sheet.animations.flatMap(({ frames }) => frames)];
    if (parts.length > MAX_PARTS) {
      throw new FileError(
        pack.name,
        `it has ${parts.length} sprites and frames, and the editor shows ${MAX_PARTS} at most`,
      );
    }
    const used = new Set(parts.map(({ image }) => image));
    this.images = [...this.files.keys()].filter((path) => used.has(path) || kindOf(path) === "image");
    if (this.images.length === 0) throw new FileError(pack.name, "it has no image to cut sprites from");
    this.pictures.use(pack, this.images);
    // Decoded here, so that a damaged image is reported in the tool's place.
    for (const image of this.images) this.pictures.get(image);
    if (!this.images.includes(this.image)) this.image = parts[0]?.image ?? this.images[0];
    this.render();
  }

  render(): void {
    const { sprites, animations } = this.sheet;
    const mode = this.modes.find(({ element }) => !element.hidden) ?? this.sprites;
    if (mode !== this.animations) this.animations.strip.show(undefined);
    const layout = mode.render();
    this.imageChoice.show(this.images, [this.images.indexOf(this.image)]);
    this.board.stage.show(this.pictures.get(this.image).image);
    this.board.show(layout);
    const facts = `${countOf(sprites.length, "sprite")}, ${countOf(animations.length, "animation")}`;
    this.host.describe(facts, anmCode(this.location, "smAnmFile"), ...(layout.code ? [layout.code] : []));
  }

  edit(sheet: AnmSheet, gesture?: string): void {
    const { name } = this.host;
    try {
      this.host.save(withMembers(this.bytes, name, writeSheet(this.files, name, sheet)), gesture);
    } catch (error) {
      notify("error", `The change was not made: ${messageOf(error)}.`);
      this.render();
    }
  }

  dispose(): void {
    this.board.stage.dispose();
    this.animations.strip.dispose();
  }

  private animate(): void {
    this.tabs.show(this.animations);
    this.animations.create(this.sprites.selected);
  }

  private async addImage(path: string, bytes: Uint8Array): Promise<void> {
    await fetchFeaturesOf(bytes, path);
    // A damaged image is refused before it can spoil the sheet.
    decodeImage(bytes, path, toolFeatures());
    const name = freePath(this.files, imageNameOf(path));
    const edited = withMembers(this.bytes, this.host.name, new Map([[name, bytes]]));
    this.image = name;
    this.host.save(edited);
  }

  private filesMenu(): MenuItem[][] {
    const { project, openMember } = this.host;
    const images = [...project.files()].filter(([path]) => kindOf(path) === "image");
    return [
      [...this.files.keys()].map((path) => ({ label: path, icon: iconOf(path), run: () => openMember(path) })),
      images.map(([path, bytes]) => ({
        label: `Add a copy of ${path}`,
        icon: "add",
        run: () => this.addImage(path, bytes),
      })),
    ];
  }
}
