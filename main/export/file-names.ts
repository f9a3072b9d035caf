/** A name that every file system takes and no shell needs quoted, made from a user's text. */
export function fileStem(name: string, fallback: string): string {
  const words = name.normalize("NFC").match(/[\p{L}\p{N}]+/gu) ?? [fallback];
  return [...words.join("-")].slice(0, 60).join("");
}
