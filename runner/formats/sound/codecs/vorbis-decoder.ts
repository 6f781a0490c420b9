import type { Samples } from "../sound.ts";
import { abort, WasmCodec } from "./wasm-codec.ts";

// firmware/vorbis.wasm is libvorbis as @wasm-audio-decoders/ogg-vorbis builds it. We drive it ourselves, because that
// package's wrapper is asynchronous and brings in an LGPL parser. The one-letter names belong to its pinned version.
const EXPORTS = { memory: "l", init: "m", create: "n", malloc: "o", sendHeader: "p", start: "q", decode: "r" };

const { cos, atan, sin, pow, log, exp } = Math;
const IMPORTS = {
  a: { a: cos, b: atan, c: sin, d: abort, e: abort, f: abort, g: pow, h: log, i: exp, j: abort, k: (): number => 0 },
};

type Entry = keyof typeof EXPORTS;

export const MAX_PACKET_BYTES = 128 * 1024;
const MAX_ERRORS = 256;

/** The words through which the decoder is told about a packet, and answers. */
enum Slot {
  inputLength,
  output,
  channels,
  rate,
  decodedLength,
  errorCount,
  errors,
}

/** Decodes one stream, in a wasm instance of its own, which is simply dropped afterwards. */
export class VorbisDecoder {
  private readonly codec: WasmCodec<Entry>;
  private readonly heap: ArrayBuffer;
  private readonly input: Uint8Array;
  private readonly slots: Uint32Array;
  private readonly state: number;

  constructor(module: WebAssembly.Module, name: string, identification: Uint8Array, setup: Uint8Array) {
    this.codec = new WasmCodec(module, { format: "Vorbis", imports: IMPORTS, exports: EXPORTS }, name);
    this.heap = this.codec.heap;
    this.codec.call("init");
    this.input = new Uint8Array(this.heap, this.codec.call("malloc", MAX_PACKET_BYTES), MAX_PACKET_BYTES);
    const words = Slot.errors + MAX_ERRORS;
    this.slots = new Uint32Array(this.heap, this.codec.call("malloc", words * 4), words).fill(0);
    const order = [
      Slot.inputLength,
      Slot.output,
      Slot.channels,
      Slot.rate,
      Slot.decodedLength,
      Slot.errors,
      Slot.errorCount,
    ];
    const pointers = order.map((slot) => this.slots.byteOffset + slot * 4);
    this.state = this.codec.call("create", this.input.byteOffset, ...pointers, MAX_ERRORS);
    this.send("sendHeader", identification, 1);
    this.send("sendHeader", setup, 0);
    this.codec.call("start", this.state);
    if (this.slots[Slot.errorCount] > 0) throw this.codec.damaged();
  }

  /** The samples that a packet completes. They are overwritten by the next call. */
  decode(packet: Uint8Array): Samples {
    this.slots[Slot.errorCount] = 0;
    this.slots[Slot.decodedLength] = 0;
    this.send("decode", packet);
    const length = this.slots[Slot.decodedLength];
    if (length === 0) return [];
    const pointers = new Uint32Array(this.heap, this.slots[Slot.output], this.slots[Slot.channels]);
    return Array.from(pointers, (pointer) => new Float32Array(this.heap, pointer, length));
  }

  private send(entry: Entry, packet: Uint8Array, ...args: number[]): void {
    this.input.set(packet);
    this.slots[Slot.inputLength] = packet.length;
    this.codec.call(entry, this.state, ...args);
  }
}
