// The two code pages that every cart has. Hosts' own decoders disagree on the first, and lack the second.

/** The characters from byte 128 on. Any that follow are those of Latin-1. */
export const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";
export const CP437 =
  "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐" +
  "└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\xa0";

export function decodeSingleBytes(bytes: Uint8Array, upperHalf = ""): string {
  const table = Uint16Array.from({ length: 256 }, (_, byte) => upperHalf.charCodeAt(byte - 128) || byte);
  const units = new Uint16Array(bytes.length);
  for (let at = 0; at < bytes.length; at++) units[at] = table[bytes[at]];
  return new TextDecoder("utf-16le").decode(units);
}
