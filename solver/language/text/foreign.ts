import type { Span } from "../errors.ts";

/** One sign may be a slip in a problem of ours. */
const FEWEST_SIGNS = 2;
const EXAMINED_CHARACTERS = 20_000;

const LANGUAGES = [
  {
    name: "an AMPL model",
    advice:
      'Write "var x[1:n] in [0, inf]" for "var x{1..n} >= 0", sum(E, i = 1:n) for "sum {i in 1..n} E", and "A <= B for y in [0, 1]" in place of a grid.',
    signs: [
      /^[ \t]*(?:var|param)[ \t]+\w+[ \t]*\{/m,
      /^[ \t]*set[ \t]+\w+[^\n]{0,200};/m,
      /^[ \t]*(?:subject to|subj to|s\.t\.)[ \t]+\w+[ \t]*\{[^\n]{0,200}\}[ \t]*:/m,
      /^[ \t]*(?:minimize|maximize)[ \t]+\w+[ \t]*:[^;]{0,400};/m,
      /^[ \t]*var[ \t]+\w+[^\n]{0,80}(?:>=|<=|:=)[^\n]{0,80};/m,
      /\b(?:sum|prod)[ \t]*\{/,
      /^[ \t]*(?:solve|data|end|display [^\n]{0,80}|option solver [^\n]{0,80});/m,
    ],
  },
  {
    name: "a GAMS model",
    advice:
      'Declare with "var" and "param", write "name: A <= B for y in [0, 1]" for "name(y).. A =l= B", and "minimize E" for the solve statement.',
    signs: [
      /=[lge]=/i,
      /^[ \t]*\w+(?:\([\w, ]*\))?[ \t]*\.\.(?!\.)/m,
      /^[ \t]*solve[ \t]+\w+[^\n]{0,80}\busing\b/im,
      /^[ \t]*equations?\b(?![ \t]*:)/im,
      /^[ \t]*model[ \t]+\w+[^\n]{0,80}\//im,
    ],
  },
  {
    name: "a MATLAB program",
    advice:
      'State the problem itself: "var x[1:n]", "minimize E", and "A <= B for y in [0, 1]". The manual\'s page on fseminf has a translation.',
    signs: [
      /^[ \t]*function[ \t]+[^\n]{0,80}=[ \t]*\w+[ \t]*\(/m,
      /@[ \t]*\(|[(,][ \t]*@\w/,
      /^[^#%\n]{0,200}\b(?:fseminf|fmincon|fminimax|linprog|quadprog|optimoptions|optimset|optimvar|sdpvar|cvx_begin)\b/m,
      /^[ \t]*(?:end|cvx_end)[ \t;]*\r?$/m,
      /^[ \t]*(?:clc|clear|close all|figure|disp|fprintf|plot)\b/m,
      /^[ \t]*\w+[ \t]*=[ \t]*(?:zeros\(|ones\(|linspace\(|\[|[\d.]+:)[^\n]{0,200};/m,
    ],
  },
];

/** What a text that cannot be read seems to be instead, placed at the first sign of it; or null. */
export function describeForeign(text: string): (Span & { readonly message: string }) | null {
  const head = text.slice(0, EXAMINED_CHARACTERS);
  const [{ name, advice, found }] = LANGUAGES.map((language) => ({
    ...language,
    found: language.signs.map((sign) => sign.exec(head)).filter((match) => match !== null),
  })).sort((a, b) => b.found.length - a.found.length);
  if (found.length < FEWEST_SIGNS) return null;
  const first = found.reduce((a, b) => (b.index < a.index ? b : a));
  const message = `This seems to be ${name}, which Forall does not read. ${advice}`;
  return { from: first.index, to: first.index + first[0].split(/[\r\n]/)[0].length, message };
}
