const GREEK_NAMES =
  "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau upsilon phi chi psi omega " +
  "Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega";
const GREEK_LETTERS = "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΥΦΨΩ";
const COMMANDS = new Map(
  GREEK_NAMES.split(" ").flatMap((name, i): [string, string][] => [
    [name, `{\\${name}}`],
    [GREEK_LETTERS[i], `{\\${name === "epsilon" ? "varepsilon" : name}}`],
  ]),
);
const LONGEST_NAME = 40;

/** A name holds only letters, digits and "_", so "_" is all that TeX could take for markup. */
function word(name: string): string {
  const command = COMMANDS.get(name);
  if (command !== undefined) return command;
  if (/^([A-Za-z]|\d+)$/.test(name)) return name;
  // KaTeX refuses most combining accents.
  const escaped = name.replace(/\p{M}/gu, "").slice(0, LONGEST_NAME).toWellFormed().replaceAll("_", "\\_");
  return /^\w+$/.test(name) ? `\\mathit{${escaped}}` : `\\textit{${escaped}}`;
}

/** `x1` and `k_p` get a subscript, to which those of an array are added. */
export function typesetName(name: string, subscripts: readonly string[] = []): string {
  const [, stem = name, suffix] = /^([^\d_]+)(\d+|_[^_]+)$/.exec(name) ?? [];
  const below = suffix === undefined ? subscripts : [word(suffix.replace("_", "")), ...subscripts];
  return below.length === 0 ? word(stem) : `${word(stem)}_{${below.join(",")}}`;
}

/** A header or a file's name. Whatever TeX could take for markup is escaped or left out. */
export function typesetText(text: string): string {
  const plain = text
    .slice(0, LONGEST_NAME)
    .toWellFormed()
    .replace(/[\\^~\p{M}\p{C}]/gu, " ");
  return `\\text{${plain.replace(/[{}$&#%_]/g, "\\$&")}}`;
}

export function typesetNumber(text: string): string {
  if (/^0x/i.test(text)) return `\\texttt{${text.slice(0, LONGEST_NAME)}}`;
  const [mantissa, exponent] = text.toLowerCase().split("e");
  const digits = mantissa.replace(/^\./, "0.").replace(/\.$/, "").slice(0, LONGEST_NAME);
  if (exponent === undefined) return digits;
  return `${digits === "1" ? "" : `${digits} \\times `}10^{${Number(exponent)}}`;
}
