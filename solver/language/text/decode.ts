/** Windows-1252 differs from Latin-1 in bytes 0x80 to 0x9F. Some versions of Node's TextDecoder confuse the two. */
const WINDOWS_1252 = "€\uFFFD‚ƒ„…†‡ˆ‰Š‹Œ\uFFFDŽ\uFFFD\uFFFD‘’“”•–—˜™š›œ\uFFFDžŸ";
const SNIFFED_BYTES = 4096;

/** The text of a file in UTF-8, UTF-16, UTF-32 or Windows-1252, with or without a byte-order mark. */
export function decodeText(bytes: Uint8Array): string {
  const startsWith = (...mark: number[]): boolean => mark.every((byte, i) => bytes[i] === byte);
  if (startsWith(0xff, 0xfe, 0, 0)) return decodeUtf32(bytes, true);
  if (startsWith(0, 0, 0xfe, 0xff)) return decodeUtf32(bytes, false);
  if (startsWith(0xff, 0xfe)) return new TextDecoder("utf-16le").decode(bytes);
  if (startsWith(0xfe, 0xff)) return new TextDecoder("utf-16be").decode(bytes);
  if (startsWith(0xef, 0xbb, 0xbf)) return new TextDecoder().decode(bytes);
  try {
    return new TextDecoder(unmarkedEncoding(bytes), { fatal: true }).decode(bytes);
  } catch {
    const latin = new TextDecoder("latin1").decode(bytes);
    return latin.replace(/[\x80-\x9f]/g, (control) => WINDOWS_1252[control.charCodeAt(0) - 0x80]);
  }
}

/** In UTF-16 every other byte of ASCII text is 0. */
function unmarkedEncoding(bytes: Uint8Array): string {
  const head = bytes.subarray(0, SNIFFED_BYTES);
  const zeros = [0, 0];
  head.forEach((byte, i) => (zeros[i % 2] += Number(byte === 0)));
  if (Math.abs(zeros[1] - zeros[0]) <= head.length / 16) return "utf-8";
  return zeros[1] > zeros[0] ? "utf-16le" : "utf-16be";
}

function decodeUtf32(bytes: Uint8Array, littleEndian: boolean): string {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const character = (_: unknown, i: number): string => {
    const code = view.getUint32(4 * (i + 1), littleEndian);
    return String.fromCodePoint(code <= 0x10ffff ? code : 0xfffd);
  };
  return Array.from({ length: Math.floor(bytes.length / 4) - 1 }, character).join("");
}
