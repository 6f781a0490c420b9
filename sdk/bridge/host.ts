import { type Calls, type CallTable, isOfKind, KIND_NAMES, type Parameters } from "../protocol/calls.ts";
import { Gate, Header, Numbers, Reply, STAGING_BYTES, STAGING_TEXT_UNITS } from "../protocol/shared-memory.ts";
import { link, shared } from "./link.ts";
import { wrongArgument } from "./misuse.ts";

// Taken now, so that a cart that replaces them does not break the console.
const { parse, stringify } = JSON;
const { fromCharCode } = String;
const { apply } = Reflect;
const { gate } = link;
const { header, stagingBytes, stagingText } = shared;

/**
 * How many words of the command stream are filled. The host runs them before any call, so order is kept.
 * The firmware's build declares it for all modules to assign: as a property, it made sprites a tenth slower.
 */
declare let streamLength: number;

// Data crosses in pieces through the staging area, so the host never allocates in a heap that may be full.
function upload(bytes: Uint8Array): void {
  gate(Gate.beginUpload, bytes.length);
  for (let at = 0; at < bytes.length; at += STAGING_BYTES) {
    stagingBytes.set(bytes.subarray(at, at + STAGING_BYTES));
    gate(Gate.upload);
  }
}

function downloadBytes(length: number): Uint8Array {
  const bytes = new Uint8Array(length);
  for (let at = 0; at < length; at += STAGING_BYTES) {
    if (at > 0) gate(Gate.download);
    bytes.set(stagingBytes.subarray(0, length - at), at);
  }
  return bytes;
}

function downloadText(length: number): string {
  let text = "";
  for (let at = 0; at < length; at += STAGING_TEXT_UNITS) {
    if (at > 0) gate(Gate.download);
    text += apply(fromCharCode, null, stagingText.subarray(0, length - at));
  }
  return text;
}

function cross(operation: number, message?: string): unknown {
  header[Header.commandLength] = streamLength;
  streamLength = 0;
  gate(operation, message);
  switch (header[Header.replyKind]) {
    case Reply.number:
      return shared.numbers[Numbers.reply];
    case Reply.json:
      return parse(downloadText(header[Header.replyLength]));
    case Reply.bytes:
      return downloadBytes(header[Header.replyLength]);
    case Reply.error:
      throw new Error(downloadText(header[Header.replyLength]));
    default:
      return undefined;
  }
}

export function flushCommands(): void {
  if (streamLength > 0) cross(Gate.flush);
}

function call(name: string, parameters: Parameters, keys: string[], args: Record<string, unknown>): unknown {
  const message: unknown[] = [name];
  const uploads: Uint8Array[] = [];
  for (let index = 0; index < keys.length; index++) {
    const key = keys[index];
    const kind = parameters[key];
    // Ported C++ passes 0 and 1 for booleans.
    const value = kind === "boolean" ? !!args[key] : args[key];
    if (!isOfKind(value, kind)) throw wrongArgument(name, key, KIND_NAMES[kind], value);
    if (kind === "bytes" && value instanceof Uint8Array) uploads[uploads.length] = value;
    message[index + 1] = kind === "bytes" ? null : value;
  }
  const json = stringify(message);
  for (let index = 0; index < uploads.length; index++) upload(uploads[index]);
  return cross(Gate.call, json);
}

/** The host's functions for a table of signatures. */
export function connect<Table extends CallTable>(table: Table): Calls<Table> {
  const functions = Object.entries(table).map(([name, { parameters }]) => {
    const keys = Object.keys(parameters);
    return [name, (args: Record<string, unknown>): unknown => call(name, parameters, keys, args)];
  });
  return Object.fromEntries(functions);
}

/** A typed array's memory, for a "bytes" argument. */
export function bytesOf(view: ArrayBufferView): Uint8Array {
  return new Uint8Array(view.buffer, view.byteOffset, view.byteLength);
}
