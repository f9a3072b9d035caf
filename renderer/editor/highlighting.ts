import { StreamLanguage, type StringStream } from "@codemirror/language";
import { highlightCode, tagHighlighter, tags } from "@lezer/highlight";
import { CONSTANTS, FUNCTIONS, KEYWORDS } from "../../solver/language/builtins.ts";

export const NAME = /[\p{L}_][\p{L}\p{M}\p{Nd}_₀-₉]*/u;

const WORD = new RegExp(`^${NAME.source}`, "u");
const KIND = /^(integer|binary|step|float32|float64|complex)$/;
const RESERVED = new Set([...KEYWORDS, "minimise", "maximise"]);

function styleOfWord(word: string, stream: StringStream): string | null {
  const opensLine = /^\s*$/.test(stream.string.slice(0, stream.start));
  if (RESERVED.has(word.toLowerCase())) return "keyword";
  if (opensLine && word === "data" && stream.match(/^\s+\S+\s*=/, false)) return "keyword";
  if (KIND.test(word) && /^\s*var\s.*[^\s,]\s+$/i.test(stream.string.slice(0, stream.start))) return "keyword";
  if (opensLine && stream.match(/^\s*:/, false)) return "labelName";
  if ((FUNCTIONS.has(word) || word === "csv" || word === "roots") && stream.match(/^\s*\(/, false)) return "macroName";
  if (opensLine && /^(min|max)$/i.test(word)) return "keyword";
  return CONSTANTS.has(word) || word === "π" ? "number" : null;
}

/** Colours go by the look of each word. What a text means, and whether it is right, only the real parser says. */
function token(stream: StringStream): string | null {
  if (stream.eatSpace()) return null;
  if (stream.match(/^"[^"]*"/)) return "string";
  if (stream.match(/^[#%].*/)) return "comment";
  if (stream.match(/^(subject\s+to\b|s\.t\.|for\s+all\b)/i) || stream.match(/^([<>=]=|[<>≤≥∀∈])/)) return "keyword";
  if (stream.match(/^(0x[\da-f.]+p[-+]?\d+|(\d+\.?\d*|\.\d+)(e[-+]?\d+)?|∞)/i)) return "number";
  if (stream.match(WORD)) return styleOfWord(stream.current(), stream);
  stream.next();
  return null;
}

export const sip = StreamLanguage.define({
  name: "sip",
  token,
  languageData: { commentTokens: { line: "#" }, closeBrackets: { brackets: ["(", "["] } },
});

export const highlighter = tagHighlighter([
  { tag: tags.keyword, class: "code-keyword" },
  { tag: tags.macroName, class: "code-function" },
  { tag: tags.number, class: "code-number" },
  { tag: tags.string, class: "code-number" },
  { tag: tags.labelName, class: "code-label" },
  { tag: tags.comment, class: "code-comment" },
]);

/** Beyond this, a text that is only shown stays plain, since an element a word would make the page slow. */
const LONGEST_COLOURED = 20_000;

export function highlightedPieces(text: string): { text: string; style: string }[] {
  if (text.length > LONGEST_COLOURED) return [{ text, style: "" }];
  const pieces: { text: string; style: string }[] = [];
  const add = (piece: string, style = ""): void => void pieces.push({ text: piece, style });
  highlightCode(text, sip.parser.parse(text), highlighter, add, () => add("\n"));
  return pieces;
}
