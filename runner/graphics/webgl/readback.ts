import { blankImage, type RgbaImage } from "../../formats/image/rgba-image.ts";
import type { Surface } from "../backend.ts";

/** What can be kept of a surface off the GPU. WebGL cannot read depth, nor single samples. */
export interface SurfaceCopy {
  readonly byteLength: number;
  /** What depth was last cleared to. */
  readonly depth: number;
  /** Bottom row first; null for transparent black. */
  pixels(): RgbaImage | null;
}

export const BLANK: SurfaceCopy = { byteLength: 0, depth: 0, pixels: () => null };

interface Transfer {
  readonly buffer: WebGLBuffer;
  readonly fence: WebGLSync | null;
}

/** The bound framebuffer on its way off the GPU. Waiting for it would stall the game at each keyframe of rewind. */
export class Readback implements SurfaceCopy {
  readonly byteLength: number;
  private transfer: Transfer | null;

  /** `image` stands in if the context is lost before the pixels have arrived. */
  constructor(
    private readonly gl: WebGL2RenderingContext,
    private readonly surface: Surface,
    readonly depth: number,
    private image: RgbaImage | null,
  ) {
    const buffer = gl.createBuffer();
    this.byteLength = surface.width * surface.height * 4;
    gl.bindBuffer(gl.PIXEL_PACK_BUFFER, buffer);
    gl.bufferData(gl.PIXEL_PACK_BUFFER, this.byteLength, gl.STREAM_READ);
    gl.readPixels(0, 0, surface.width, surface.height, gl.RGBA, gl.UNSIGNED_BYTE, 0);
    gl.bindBuffer(gl.PIXEL_PACK_BUFFER, null);
    this.transfer = { buffer, fence: gl.fenceSync(gl.SYNC_GPU_COMMANDS_COMPLETE, 0) };
  }

  /** Waits for the GPU if it must. */
  pixels(): RgbaImage | null {
    const { gl, transfer } = this;
    if (!transfer) return this.image;
    const image = blankImage(this.surface.width, this.surface.height);
    gl.bindBuffer(gl.PIXEL_PACK_BUFFER, transfer.buffer);
    gl.getBufferSubData(gl.PIXEL_PACK_BUFFER, 0, image.data);
    gl.bindBuffer(gl.PIXEL_PACK_BUFFER, null);
    if (!gl.isContextLost()) this.image = image;
    this.abandon();
    return this.image;
  }

  /** Takes the pixels if that needs no waiting. */
  poll(): void {
    const { gl } = this;
    const fence = this.transfer?.fence;
    if (fence && gl.getSyncParameter(fence, gl.SYNC_STATUS) === gl.SIGNALED) this.pixels();
  }

  abandon(): void {
    if (!this.transfer) return;
    this.gl.deleteBuffer(this.transfer.buffer);
    this.gl.deleteSync(this.transfer.fence);
    this.transfer = null;
  }
}
