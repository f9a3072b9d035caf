import { LINE_ENDS } from "../errors.ts";

/** A text with typographic forms replaced by plain ones. */
export interface Folded {
  readonly plain: string;
  /** Where each character of `plain`, and its end, lies in the user's text. Null where nothing has moved. */
  readonly origins: readonly number[] | null;
}

const LOOK_ALIKES: readonly (readonly [plain: string, typed: string])[] = [
  ["-", "−‐‑‒–—―﹣˗⁃➖"],
  ["+", "﹢➕"],
  ["*", "·⋅∙•×✕✖⨯⨉∗⁎﹡⋆・\u0387"],
  ["/", "÷∕⁄"],
  ["^", "ˆ"],
  ["<=", "≤≦⩽"],
  [">=", "≥≧⩾"],
  ["!=", "≠"],
  ["<", "﹤˂"],
  [">", "﹥˃"],
  ["=", "≔﹦"],
  ["|", "∣│ǀ⏐"],
  ["‖", "∥ǁ"],
  [":", "∶꞉"],
  [";", "\u037E"],
  ["'", "′’‘´"],
  ["''", "″"],
  ["'''", "‴"],
  ['"', "“”„"],
  ["...", "…⋯"],
  ["∈", "∊"],
  ["∀", "Ɐ"],
  ["Δ", "∆"],
  [" ", "\u2062"],
];
const PLAIN = new Map(LOOK_ALIKES.flatMap(([plain, typed]) => [...typed].map((form) => [form, plain] as const)));

const SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾ᵃᵇᶜᵈᵉᶠᵍʰⁱʲᵏˡᵐⁿᵒᵖʳˢᵗᵘᵛʷˣʸᶻᴬᴮᴰᴱᴳᴴᴵᴶᴷᴸᴹᴺᴼᴾᴿᵀᵁⱽᵂᵝᵞᵟᶿᵠᵡ";
const SUBSCRIPTS = "₀₁₂₃₄₅₆₇₈₉ₐₑₕᵢⱼₖₗₘₙₒₚᵣₛₜᵤᵥₓ";
const BEYOND_ASCII = /[^\0-\x7f]/;
const PIECE = new RegExp(`[\\0-\\x7f]+|[${SUPERSCRIPTS}]+|[${SUBSCRIPTS}]+|[^]`, "gu");

/** Forms that depend on no neighbour. A soft hyphen stays, because some PDFs use it for a minus sign. */
function foldCharacter(typed: string): string {
  const known = PLAIN.get(typed);
  if (known !== undefined) return known;
  if (/\p{Zs}/u.test(typed)) return " ";
  if (/[\p{Cf}\p{Variation_Selector}]/u.test(typed) && typed !== "\u00AD") return "";
  return /[\p{LC}\p{Nd}\uFF01-\uFF5E]/u.test(typed) ? typed.normalize("NFKC") : typed;
}

/** A form that could be misread beside its neighbours is left as it is, and is then refused. */
function foldPiece(typed: string, before: string, after: string): string {
  const [first] = typed;
  const level = typed.normalize("NFKC").replace("⁄", "/").replaceAll("−", "-");
  if (SUPERSCRIPTS.includes(first)) {
    const isTower = /^\s*(\^|\*\*|\.\^)/.test(after) || /\p{L}\d/u.test(level);
    return isTower ? typed : `^(${level})`;
  }
  // A subscript ends its name, so x₁x₂ is a product.
  if (SUBSCRIPTS.includes(first))
    return /[\p{L}\p{M}_]\d*$/u.test(before) ? level + (/^\p{L}/u.test(after) ? " " : "") : typed;
  if (/[¼-¾⅐-⅞]/.test(typed)) return /\d ?$/.test(before) ? typed : `(${level})`;
  const isBullet = typed === "•" && (before.trim() === "" || new RegExp(`[${LINE_ENDS}]\\s*$`).test(before));
  const isDecimalPoint = typed === "·" && /(^|[^\w.])0$/.test(before) && /^\d/.test(after);
  return isBullet || isDecimalPoint ? typed : foldCharacter(typed);
}

export function fold(text: string): Folded {
  if (!BEYOND_ASCII.test(text)) return { plain: text, origins: null };
  const neighbourhood = 16;
  const pieces: string[] = [];
  const origins: number[] = [];
  for (const { 0: typed, index } of text.matchAll(PIECE)) {
    const end = index + typed.length;
    const before = text.slice(Math.max(0, index - neighbourhood), index);
    const plain = typed < "\x80" ? typed : foldPiece(typed, before, text.slice(end, end + neighbourhood));
    pieces.push(plain);
    for (let i = 0; i < plain.length; i++) origins.push(plain === typed ? index + i : index);
  }
  origins.push(text.length);
  return { plain: pieces.join(""), origins };
}
