/** Past one of these the text is refused, before the work or the memory is spent. */
export const LIMITS = {
  textBytes: 2_000_000,
  nesting: 200,
  variables: 2000,
  indexDimensions: 20,
  subscripts: 20,
  graphNodes: 2_000_000,
  /** Expansion that adds no nodes, such as a sum of constants, still takes time. */
  expansionSteps: 8_000_000,
  chebyshevDegree: 10_000,
  /** Reading stops after this many errors. */
  errors: 100,
} as const;

/** 2000000 as "2,000,000". `toLocaleString` would take milliseconds to load its tables. */
export function grouped(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ",");
}

export const TOO_DEEP = `This is nested past the limit of ${LIMITS.nesting} levels. Give inner parts a name with "let".`;
