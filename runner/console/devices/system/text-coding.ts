import { TEXT_CALLS } from "../../../../sdk/protocol/tables/core-calls.ts";
import { encodeText } from "../../../base/text.ts";
import { serve } from "../../calls.ts";
import type { Device } from "../device.ts";

const UNICODE: readonly string[] = ["utf-8", "utf-16le", "utf-16be"];

/** The host's half of TextEncoder, TextDecoder, atob and btoa, which would be slow as interpreted loops. */
export const textCoding: Device = {
  services: [
    serve(TEXT_CALLS, {
      encode: ({ text }) => encodeText(text),
      atob({ text }) {
        // Hosts disagree on what is malformed, so theirs gets only what is not.
        const packed = text.replace(/[\t\n\f\r ]/g, "");
        const digits = packed.length % 4 === 0 ? packed.replace(/==?$/, "") : packed;
        return digits.length % 4 === 1 || /[^A-Za-z\d+/]/.test(digits) ? null : atob(digits);
      },
      btoa: ({ text }) => (/[\u0100-\uffff]/.test(text) ? null : btoa(text)),
      decode({ data, encoding, fatal, ignoreBOM }) {
        try {
          if (UNICODE.includes(encoding)) return new TextDecoder(encoding, { fatal, ignoreBOM }).decode(data);
          // Hosts disagree on what "latin1" makes of 0x80 to 0x9f, so each byte is widened to its code point.
          return new TextDecoder("utf-16le").decode(new Uint16Array(data));
        } catch (error) {
          if (error instanceof TypeError) return null;
          throw error;
        }
      },
    }),
  ],
};
