import { sha256 } from "@noble/hashes/sha2";
import { bytesToHex } from "@noble/hashes/utils";
import { type FileMap, sortedFiles } from "./paths.ts";
import { encodeText } from "./text.ts";

const LARGE_BYTES = 256 * 1024;

// An editor makes a cart after every change, from mostly the same files.
const known = new WeakMap<Uint8Array, string>();

function hashBytes(bytes: Uint8Array): string {
  const hash = known.get(bytes) ?? bytesToHex(sha256(bytes));
  known.set(bytes, hash);
  return hash;
}

/** Hashes large files with the platform's own code, which is many times quicker, for the calls below to find. */
export async function hashAhead(files: FileMap): Promise<void> {
  // A page that is not on HTTPS has none.
  const subtle: SubtleCrypto | undefined = globalThis.crypto?.subtle;
  for (const bytes of files.values()) {
    if (!subtle || bytes.length < LARGE_BYTES || known.has(bytes)) continue;
    known.set(bytes, bytesToHex(new Uint8Array(await subtle.digest("SHA-256", new Uint8Array(bytes)))));
  }
}

/** SHA-256, in hexadecimal, of a list of texts. */
export function hashTexts(texts: readonly string[]): string {
  return hashBytes(encodeText(JSON.stringify(texts)));
}

/** The same for the paths and contents of those files that are `included`, in any order. */
export function hashFiles(files: FileMap, included: (path: string) => boolean): string {
  const chosen = [...sortedFiles(files)].filter(([path]) => included(path));
  return hashTexts(chosen.flatMap(([path, bytes]) => [path, hashBytes(bytes)]));
}
