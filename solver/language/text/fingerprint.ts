/** A short mark by which the window says which version of a text it has seen. Line ends do not count. */
export function fingerprint(text: string): string {
  const plain = text.replace(/\r\n?/g, "\n");
  // FNV-1a, and the same with another multiplier.
  let [first, second] = [0x811c9dc5, 0x811c9dc5];
  for (let at = 0; at < plain.length; at++) {
    first = Math.imul(first ^ plain.charCodeAt(at), 0x01000193);
    second = Math.imul(second ^ plain.charCodeAt(at), 0x9e3779b1);
  }
  return [plain.length, first >>> 0, second >>> 0].map((part) => part.toString(36)).join("-");
}
