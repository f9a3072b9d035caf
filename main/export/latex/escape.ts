/** Users' text as LaTeX that prints it and does nothing else. It needs no package and no font encoding. */
import { lookalike } from "../lookalikes.ts";

const GREEK = [
  "αalpha βbeta γgamma δdelta εvarepsilon ϵepsilon ζzeta ηeta θtheta ϑvartheta ιiota κkappa λlambda μmu νnu ξxi πpi",
  "ρrho σsigma ςvarsigma τtau υupsilon φvarphi ϕphi χchi ψpsi ωomega",
  "ΓGamma ΔDelta ΘTheta ΛLambda ΞXi ΠPi ΣSigma ΥUpsilon ΦPhi ΨPsi ΩOmega",
];
const SIGNS = [
  "≤le ≥ge ≠ne ≈approx ∞infty ∀forall ∃exists ∈in ∇nabla ∂partial ∑sum ∏prod ∫int √surd →to ←gets ∪cup ∩cap ⋅cdot ℓell",
];

const asCommands = (lines: string[]): [string, string][] =>
  lines.flatMap((line) => line.split(" ")).map((pair) => [pair[0], `$\\${pair.slice(1)}$`]);
const asScripts = (digits: string, mark: string): [string, string][] =>
  [...digits].map((digit, value) => [digit, `\${}${mark}${value}$`]);

const REPLACEMENTS = new Map<string, string>([
  ...[..."#$%&_{}"].map((sign): [string, string] => [sign, `\\${sign}`]),
  // After the \\ that ends a row, a bare [ or * would be read as its argument.
  ...[..."[]*"].map((sign): [string, string] => [sign, `{${sign}}`]),
  ["\\", "\\textbackslash{}"],
  ["^", "\\textasciicircum{}"],
  ["~", "\\textasciitilde{}"],
  ["`", "\\textasciigrave{}"],
  ["<", "\\textless{}"],
  [">", "\\textgreater{}"],
  ["|", "\\textbar{}"],
  ['"', "\\texttt{\\char34}"],
  ["−", "$-$"],
  ...asCommands([...GREEK, ...SIGNS]),
  ...asScripts("⁰¹²³⁴⁵⁶⁷⁸⁹", "^"),
  ...asScripts("₀₁₂₃₄₅₆₇₈₉", "_"),
]);

export function escapeLatex(text: string): string {
  const oneLine = text
    .normalize("NFC")
    .replace(/[\s\p{Cc}]+/gu, " ")
    .replace(/\p{Cf}/gu, "")
    .replace(/[^ -ÿ]/gu, (character) => (REPLACEMENTS.has(character) ? character : lookalike(character)));
  return Array.from(oneLine, (character) => REPLACEMENTS.get(character) ?? character)
    .join("")
    .replace(/-(?=-)/g, "-{}");
}
