/** Signs of a paper's text that Unicode does not reduce to commoner ones. */
const SIGNS: Partial<Record<string, string>> = { "⩽": "≤", "⩾": "≥", "≦": "≤", "≧": "≥", "⨯": "×" };

/** What to print for a character that a font lacks: x for 𝑥, θ for 𝜃, ≤ for ⩽. Others come back as they are. */
export function lookalike(character: string): string {
  return SIGNS[character] ?? character.normalize("NFKC");
}
