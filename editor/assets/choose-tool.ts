import { isPack, packFiles, readPack } from "../../runner/formats/archive/dtp.ts";
import { isBmFont } from "../../runner/formats/sprites/bm-font.ts";
import { META_PATH, MetaFiles } from "../../runner/formats/sprites/content-meta.ts";
import { isSpriteFile } from "../../runner/formats/sprites/kinds.ts";
import { isText, isTiledMap, kindOf } from "../project/file-kinds.ts";
import { BitmapFontTool } from "./font/bitmap-font-tool.ts";
import { OutlineFontTool } from "./font/outline-font-tool.ts";
import { ImageTool } from "./image/image-tool.ts";
import { MapEditor } from "./map/map-editor.ts";
import { MidiTool } from "./music/midi/midi-tool.ts";
import { MusicTool } from "./music/music-tool.ts";
import { PackTool } from "./pack/pack-tool.ts";
import { BinaryTool, TextTool } from "./plain-tools.ts";
import { BmFontTool } from "./preview/bm-font-tool.ts";
import { LdtkTool, TilesetTool } from "./preview/map-tools.ts";
import { SpriteTool } from "./preview/sprite-tool.ts";
import { SheetTool } from "./sheet/sheet-tool.ts";
import { SoundTool } from "./sound/sound-tool.ts";
import type { ToolClass } from "./tool.ts";

/** The lines of a sprite sheet start with one letter, and those of a font with an image. */
function isBitmapFont(name: string, bytes: Uint8Array): boolean {
  const [first] = new MetaFiles(packFiles(readPack(bytes, name)), name, () => {}).lines(META_PATH);
  return first !== undefined && first.fields[0].length > 1;
}

/** Goes by the name first, so that a damaged file goes to the reader that can say what is wrong with it. */
export function toolFor(name: string, bytes: Uint8Array): ToolClass {
  const kind = kindOf(name);
  if (kind === "image") return ImageTool;
  if (kind === "sound") return SoundTool;
  if (kind === "song") return MusicTool;
  if (kind === "midi") return MidiTool;
  if (kind === "font") return OutlineFontTool;
  if (kind === "anm") return isBitmapFont(name, bytes) ? BitmapFontTool : SheetTool;
  if (isTiledMap(name, bytes)) return MapEditor;
  if (kind === "map") return LdtkTool;
  if (kind === "tileset") return TilesetTool;
  if (kind === "aseprite" || isSpriteFile(bytes)) return isBmFont(bytes) ? BmFontTool : SpriteTool;
  if (kind === "pack" || isPack(bytes)) return PackTool;
  return isText(name, bytes) ? TextTool : BinaryTool;
}
