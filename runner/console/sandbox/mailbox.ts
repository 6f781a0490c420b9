import {
  Header,
  Numbers,
  Reply,
  type SharedMemory,
  STAGING_BYTES,
  STAGING_TEXT_UNITS,
} from "../../../sdk/protocol/shared-memory.ts";
import { FatalError } from "../fault.ts";

const MAX_UPLOADS = 16;

/** A call's result that is JSON already. The cart gets its value. */
export class JsonText {
  constructor(readonly text: string) {}
}

/** The host's end of the staging area: gathers a call's byte arguments, and hands out its reply piece by piece. */
export class Mailbox {
  private uploads: Uint8Array[] = [];
  private uploaded = 0;
  private reply: Uint8Array | string = "";
  private sent = 0;

  constructor(
    private readonly shared: SharedMemory,
    private readonly maxUploadBytes: number,
  ) {}

  beginUpload(length: number): void {
    const total = this.uploads.reduce((sum, bytes) => sum + bytes.length, length);
    if (!Number.isInteger(length) || length < 0 || total > this.maxUploadBytes || this.uploads.length >= MAX_UPLOADS) {
      throw new FatalError("error", "The cart claimed to send the console more data than it has memory");
    }
    this.uploads.push(new Uint8Array(length));
    this.uploaded = 0;
  }

  upload(): void {
    const bytes = this.uploads.at(-1);
    if (!bytes) return;
    const piece = this.shared.stagingBytes.subarray(0, bytes.length - this.uploaded);
    bytes.set(piece, this.uploaded);
    this.uploaded += piece.length;
  }

  takeUploads(): Uint8Array[] {
    return this.uploads.splice(0);
  }

  send(result: unknown): void {
    if (result === undefined) this.shared.header[Header.replyKind] = Reply.nothing;
    else if (typeof result === "number") {
      this.shared.header[Header.replyKind] = Reply.number;
      this.shared.numbers[Numbers.reply] = result;
    } else if (result instanceof Uint8Array) this.begin(Reply.bytes, result);
    else this.begin(Reply.json, result instanceof JsonText ? result.text : JSON.stringify(result));
  }

  sendError(message: string): void {
    this.begin(Reply.error, message);
  }

  download(): void {
    const { reply, sent, shared } = this;
    if (typeof reply === "string") {
      const units = Math.min(reply.length - sent, STAGING_TEXT_UNITS);
      for (let at = 0; at < units; at++) shared.stagingText[at] = reply.charCodeAt(sent + at);
      this.sent += units;
    } else {
      shared.stagingBytes.set(reply.subarray(sent, sent + STAGING_BYTES));
      this.sent += STAGING_BYTES;
    }
    if (this.sent >= reply.length) this.reply = "";
  }

  private begin(kind: number, reply: Uint8Array | string): void {
    this.shared.header[Header.replyKind] = kind;
    this.shared.header[Header.replyLength] = reply.length;
    this.reply = reply;
    this.sent = 0;
    this.download();
  }
}
