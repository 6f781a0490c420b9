// All that the plain player knows of songs. The rest is the feature "songs".

/** A song's first word. Its version follows. */
export const SONG_SIGNATURE = "smelt-song";
/** Comments may come first, as far as this. */
const SNIFFED_BYTES = 4096;

/** Whether the first word that is not in a comment is the signature, in UTF-8 or UTF-16. */
export function isSong(bytes: Uint8Array): boolean {
  let word = "";
  let isComment = false;
  for (const byte of bytes.subarray(0, SNIFFED_BYTES)) {
    // Zeros and byte order marks are passed over, like spaces.
    const character = byte > 0x20 && byte < 0x80 ? String.fromCharCode(byte) : "";
    isComment = isComment ? byte !== 0x0a && byte !== 0x0d : character === "#";
    if (!isComment) word += character;
    if (word === SONG_SIGNATURE) return true;
    if (!SONG_SIGNATURE.startsWith(word)) return false;
  }
  return false;
}
