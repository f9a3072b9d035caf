const NAMES = `alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho sigma tau upsilon
  phi chi psi omega`.split(/\s+/);

/** The Greek letters by the names that TeX gives them. */
export const GREEK: readonly (readonly [name: string, letter: string])[] = NAMES.flatMap((name, position) => {
  const letter = "αβγδεζηθικλμνξοπρστυφχψω"[position];
  return [[name, letter] as const, [name[0].toUpperCase() + name.slice(1), letter.toUpperCase()] as const];
});
