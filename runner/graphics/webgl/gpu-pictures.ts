import type { Picture } from "../backend.ts";
import { premultipliedImage } from "../edges/premultiply.ts";
import { stretchImage } from "../resize.ts";
import type { Pipeline } from "./pipeline.ts";

/** A picture that has not been drawn for this many frames, or at most twice as many, leaves the GPU until it is. */
const IDLE_FRAMES = 3600;

interface Upload {
  readonly texture: WebGLTexture;
  revision: number | null;
  premultiplied: boolean;
  isInUse: boolean;
}

/** The textures of pictures in one context. */
export class GpuPictures {
  private readonly uploads = new Map<Picture, Upload>();
  private frames = 0;

  constructor(private readonly pipeline: Pipeline) {}

  textureOf(picture: Picture, premultiplied: boolean): WebGLTexture {
    const upload = this.uploads.get(picture) ?? this.add(picture);
    upload.isInUse = true;
    if (upload.revision === picture.revision && upload.premultiplied === premultiplied) return upload.texture;
    const { gl } = this.pipeline;
    const { width, height } = this.pipeline.fit(picture);
    const image = stretchImage(picture, width, height);
    this.pipeline.upload(upload.texture, premultiplied ? premultipliedImage(image) : image);
    if (picture.mipmap) gl.generateMipmap(gl.TEXTURE_2D);
    upload.revision = picture.revision;
    upload.premultiplied = premultiplied;
    return upload.texture;
  }

  release(picture: Picture): void {
    this.pipeline.gl.deleteTexture(this.uploads.get(picture)?.texture ?? null);
    this.uploads.delete(picture);
  }

  /** Restoring a snapshot can leave a picture with no owner to release it. */
  endFrame(): void {
    if (++this.frames % IDLE_FRAMES !== 0) return;
    for (const [picture, upload] of this.uploads) {
      if (!upload.isInUse) this.release(picture);
      upload.isInUse = false;
    }
  }

  releaseAll(): void {
    for (const picture of this.uploads.keys()) this.release(picture);
  }

  private add(picture: Picture): Upload {
    const { width, height } = this.pipeline.fit(picture);
    const levels = picture.mipmap ? 32 - Math.clz32(Math.max(width, height)) : 1;
    const texture = this.pipeline.createTexture(width, height, levels);
    const upload = { texture, revision: null, premultiplied: false, isInUse: true };
    this.uploads.set(picture, upload);
    return upload;
  }
}
