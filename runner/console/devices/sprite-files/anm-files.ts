import type { SMTEX } from "../../../../sdk/protocol/handles.ts";
import { ANM_CALLS, type AnmRegion, type LoadedAnm } from "../../../../sdk/protocol/tables/pack-calls.ts";
import { packFiles, readPack } from "../../../formats/archive/dtp.ts";
import { readAnm } from "../../../formats/sprites/anm.ts";
import type { ImagePart } from "../../../formats/sprites/content-meta.ts";
import { type Service, serve } from "../../calls.ts";
import { tryLoad } from "../../resources.ts";
import type { Device } from "../device.ts";
import type { Textures } from "../drawing/textures.ts";
import type { Log } from "../system/log.ts";
import type { CartWindow } from "../system/window.ts";

interface Parts {
  readonly textures: Textures;
  readonly window: CartWindow;
  readonly log: Log;
}

/** Loads .anm files. All that stays on the host is their textures, which are like any others. */
export class AnmFiles implements Device {
  readonly services: readonly Service[] = [
    serve(ANM_CALLS, {
      loadAnmFromMemory: ({ data, name }) => {
        this.parts.window.requireOpen();
        return tryLoad(this.parts.log, null, () => this.load(data, name));
      },
      freeAnmTexture: ({ tex }) => {
        if (this.parts.textures.find(tex)) this.parts.textures.free(tex);
      },
    }),
  ];

  constructor(private readonly parts: Parts) {}

  private load(bytes: Uint8Array, name: string): LoadedAnm {
    const { textures, log } = this.parts;
    const pack = readPack(bytes, name);
    const sheet = readAnm(packFiles(pack), name, log.warnOnce);
    const loaded = new Map<string, SMTEX>();

    function regionOf({ image, x, y, w, h }: ImagePart): AnmRegion {
      const tex = loaded.get(image) ?? textures.load(pack.read(image), `${name}/${image}`);
      loaded.set(image, tex);
      return { path: image, tex, rect: { x, y, w, h } };
    }

    try {
      const sprites = sheet.sprites.map((sprite) => ({ name: sprite.name, ...regionOf(sprite) }));
      const animations = sheet.animations.map((animation) => ({
        ...animation,
        frames: animation.frames.map(regionOf),
        durations: animation.frames.map((frame) => frame.duration),
      }));
      return { textures: [...loaded.values()], sprites, animations };
    } catch (error) {
      for (const tex of loaded.values()) textures.free(tex);
      throw error;
    }
  }
}
