/** Gives each name a spelling that its language takes, and that nothing else in its scope has. */
import type { Name } from "./program.ts";

const GREEK =
  "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho sigma sigma tau upsilon phi chi psi omega".split(
    " ",
  );
/** MATLAB's limit, less room for a suffix. */
const LONGEST = 56;

/** ASCII letters, digits and single underscores, starting with a letter. */
export function identifierFor(text: string): string {
  const spelled = [...text.normalize("NFKD").replace(/\p{M}/gu, "")].map((letter) => {
    const word = GREEK[(letter.toLowerCase().codePointAt(0) ?? 0) - 0x3b1];
    if (word !== undefined) return letter === letter.toLowerCase() ? word : word[0].toUpperCase() + word.slice(1);
    return /\w/.test(letter) ? letter : /\p{L}/u.test(letter) ? `u${letter.codePointAt(0)?.toString(16)}` : "_";
  });
  const plain = spelled.join("").replace(/_+/g, "_").replace(/^_|_$/g, "");
  return (/^[a-z]/i.test(plain) ? plain : `v${plain}`).slice(0, LONGEST);
}

export class Scope {
  readonly #spellings = new Map<Name, string>();
  readonly #taken: Set<string>;
  readonly #outer: Scope | null;

  constructor(reserved: Iterable<string>, outer: Scope | null = null) {
    this.#taken = new Set(reserved);
    this.#outer = outer;
  }

  declare(name: Name, style: (identifier: string) => string = (identifier) => identifier): void {
    if (this.#spellings.has(name)) return;
    const stem = style(identifierFor(name.wanted));
    let spelling = stem;
    for (let count = 1; this.#isTaken(spelling); count++)
      spelling = count === 1 && name.wanted !== "t" ? `${stem}_` : `${stem}${count}`;
    this.#taken.add(spelling);
    this.#spellings.set(name, spelling);
  }

  of(name: Name): string {
    return this.#spellings.get(name) ?? this.#outer?.of(name) ?? name.wanted;
  }

  /** The user's own names that are spelled otherwise, as `λ is lambda`. */
  get renamings(): string[] {
    return [...this.#spellings].flatMap(([{ wanted, isUsers }, spelling]) =>
      isUsers && wanted !== spelling ? `${wanted} is ${spelling}` : [],
    );
  }

  #isTaken(spelling: string): boolean {
    return this.#taken.has(spelling) || (this.#outer !== null && this.#outer.#isTaken(spelling));
  }
}
