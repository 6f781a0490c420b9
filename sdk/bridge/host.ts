/// <reference path="./stream-position.ts" />
import {
  type Calls,
  type CallTable,
  isOfKind,
  KIND_NAMES,
  type Parameter,
  type Route,
  routeOf,
} from "../protocol/calls.ts";
import { Gate, Header, Numbers, Reply, STAGING_BYTES, STAGING_TEXT_UNITS } from "../protocol/shared-memory.ts";
import { link, shared } from "./link.ts";
import { wrongArgument } from "./misuse.ts";

// Taken now, so that a cart that replaces them does not break the console.
const { parse, stringify } = JSON;
const { fromCharCode } = String;
const { apply } = Reflect;
const { gate } = link;
const { header, numbers, callNumbers, stagingBytes, stagingText } = shared;

function knock(operation: number): void {
  header[Header.operation] = operation;
  gate();
}

// Data crosses in pieces through the staging area, so the host never allocates in a heap that may be full.
function upload(bytes: Uint8Array): void {
  numbers[Numbers.uploadLength] = bytes.length;
  knock(Gate.beginUpload);
  for (let at = 0; at < bytes.length; at += STAGING_BYTES) {
    stagingBytes.set(bytes.subarray(at, at + STAGING_BYTES));
    knock(Gate.upload);
  }
}

function downloadBytes(length: number): Uint8Array {
  const bytes = new Uint8Array(length);
  for (let at = 0; at < length; at += STAGING_BYTES) {
    if (at > 0) knock(Gate.download);
    bytes.set(stagingBytes.subarray(0, length - at), at);
  }
  return bytes;
}

function downloadText(length: number): string {
  let text = "";
  for (let at = 0; at < length; at += STAGING_TEXT_UNITS) {
    if (at > 0) knock(Gate.download);
    text += apply(fromCharCode, null, stagingText.subarray(0, length - at));
  }
  return text;
}

function cross(operation: number, json?: string): unknown {
  header[Header.operation] = operation;
  header[Header.commandLength] = streamLength;
  streamLength = 0;
  lastSpriteTag = -1;
  if (json === undefined) gate();
  else gate(json);
  switch (header[Header.replyKind]) {
    case Reply.number:
      return numbers[Numbers.reply];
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

function valuesOf(name: string, parameters: readonly Parameter[], args: Record<string, unknown>): unknown[] {
  const values: unknown[] = [];
  for (let index = 0; index < parameters.length; index++) {
    const { key, kind } = parameters[index];
    if (!isOfKind(args[key], kind)) throw wrongArgument(name, key, KIND_NAMES[kind], args[key]);
    values[index] = args[key];
  }
  return values;
}

function call({ name, id, inMemory, inJson, uploaded }: Route, args: Record<string, unknown>): unknown {
  // This comes first, as it can run the cart's getters, which may make calls of their own.
  const json = inJson.length > 0 ? stringify(valuesOf(name, inJson, args)) : undefined;
  for (let index = 0; index < inMemory.length; index++) {
    const { key, kind } = inMemory[index];
    const value = args[key];
    // Ported C++ passes 0 and 1 for booleans.
    if (kind === "boolean") callNumbers[index] = value ? 1 : 0;
    else if (typeof value === "number" && (value - value === 0 || kind === "float")) callNumbers[index] = value;
    else throw wrongArgument(name, key, KIND_NAMES[kind], value);
  }
  if (uploaded.length > 0) {
    const uploads = valuesOf(name, uploaded, args);
    for (let index = 0; index < uploads.length; index++) {
      const bytes = uploads[index];
      if (bytes instanceof Uint8Array) upload(bytes);
    }
  }
  header[Header.call] = id;
  return cross(Gate.call, json);
}

/** The host's functions for a table of signatures. */
export function connect<Table extends CallTable>(table: Table): Calls<Table> {
  const functions = Object.entries(table).map(([name, signature]) => {
    const route = routeOf(name, signature);
    return [name, (args: Record<string, unknown>): unknown => call(route, args)];
  });
  return Object.fromEntries(functions);
}

/** A typed array's memory, for a "bytes" argument. */
export function bytesOf(view: ArrayBufferView): Uint8Array {
  return new Uint8Array(view.buffer, view.byteOffset, view.byteLength);
}
