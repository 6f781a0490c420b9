// HarfBuzz, called directly. harfbuzzjs's own wrapper fetches its wasm itself, and puts all fonts in one memory.
import { ConsoleError } from "../../base/errors.ts";
import { LIMITS } from "../../base/limits.ts";
import { joinTables } from "../font/sfnt.ts";
import type { ShapedGlyph, ShapingFont } from "./shaping.ts";

/** Outlines are among them, as they place the marks of a font that has no rules for that. */
const TABLES = "CFF ,CFF2,GDEF,GPOS,GSUB,OS/2,cmap,glyf,head,hhea,hmtx,kern,loca,maxp".split(",");
const [LEFT_TO_RIGHT, RIGHT_TO_LEFT] = [4, 5];
const WRITABLE = 2;
/** Of `hb_glyph_info_t`, and also of `hb_glyph_position_t`. */
const RECORD_WORDS = 5;
const PAGE_BYTES = 65536;
/** HarfBuzz looks at five characters on each side of a run, to see how its ends join. */
const CONTEXT_UNITS = 10;

function fail(): never {
  throw new ConsoleError("the shaper gave up");
}

/** One font in a wasm memory of its own, so that it can harm no other. After any error, drop it. */
export class HarfBuzzFont {
  private readonly exports: WebAssembly.Exports;
  private readonly memory: WebAssembly.Memory;
  private readonly mostBytes: number;
  private readonly font: number;
  private readonly buffer: number;

  constructor(module: WebAssembly.Module, source: ShapingFont) {
    const tables = [...source.readTables(TABLES)].sort(([a], [b]) => (a < b ? -1 : 1));
    const file = new Uint8Array(joinTables(new Map(tables)));
    this.mostBytes = file.length + LIMITS.shaperBytes;
    this.exports = new WebAssembly.Instance(module, {
      wasi_snapshot_preview1: { proc_exit: fail },
      env: {
        _abort_js: fail,
        _setitimer_js: fail,
        _emscripten_runtime_keepalive_clear: fail,
        emscripten_resize_heap: (bytes: number) => this.grow(bytes >>> 0),
      },
    }).exports;
    this.memory = this.exports.memory instanceof WebAssembly.Memory ? this.exports.memory : fail();
    this.call("__wasm_call_ctors");
    const address = this.call("malloc", file.length) || fail();
    new Uint8Array(this.memory.buffer).set(file, address);
    const blob = this.call("hb_blob_create", address, file.length, WRITABLE, 0, 0);
    this.font = this.call("hb_font_create", this.call("hb_face_create", blob, 0));
    this.buffer = this.call("hb_buffer_create");
  }

  /** The glyphs of part of a text, from left to right. */
  shape(text: string, start: number, end: number, isRightToLeft: boolean): ShapedGlyph[] {
    const { buffer } = this;
    const from = Math.max(start - CONTEXT_UNITS, 0);
    const length = Math.min(end + CONTEXT_UNITS, text.length) - from;
    const address = this.call("malloc", length * 2) || fail();
    const units = new Uint16Array(this.memory.buffer, address, length);
    for (let at = 0; at < length; at++) units[at] = text.charCodeAt(from + at);
    this.call("hb_buffer_reset", buffer);
    this.call("hb_buffer_add_utf16", buffer, address, length, start - from, end - start);
    this.call("free", address);
    this.call("hb_buffer_set_direction", buffer, isRightToLeft ? RIGHT_TO_LEFT : LEFT_TO_RIGHT);
    this.call("hb_buffer_guess_segment_properties", buffer);
    this.call("hb_shape", this.font, buffer, 0, 0);
    const count = this.call("hb_buffer_get_length", buffer);
    if (count > (end - start) * LIMITS.glyphsPerCharacter) {
      throw new ConsoleError(`it makes more than ${LIMITS.glyphsPerCharacter} glyphs of each character`);
    }
    const addresses = ["infos", "positions"].map((part) => this.call(`hb_buffer_get_glyph_${part}`, buffer, 0));
    const [infos, positions] = addresses.map((at) => new Int32Array(this.memory.buffer, at, count * RECORD_WORDS));
    return Array.from({ length: count }, (_, index) => {
      const at = index * RECORD_WORDS;
      const [advance, dx, dy] = [positions[at], positions[at + 2], positions[at + 3]];
      return { glyph: infos[at], at: from + infos[at + 2], advance, dx, dy };
    });
  }

  private call(name: string, ...args: number[]): number {
    const exported = this.exports[name];
    return typeof exported === "function" ? exported(...args) : fail();
  }

  /** Throws rather than refuse, as HarfBuzz would carry on with part of the text. */
  private grow(bytes: number): number {
    if (bytes > this.mostBytes) throw new ConsoleError("it takes too much memory");
    this.memory.grow(Math.ceil((bytes - this.memory.buffer.byteLength) / PAGE_BYTES));
    return 1;
  }
}
