import { MOST_GENERAL_INDICES } from "../model/index-set.ts";

/** Past one of these the text is refused, before the work or the memory is spent. */
export const LIMITS = {
  textBytes: 2_000_000,
  nesting: 200,
  variables: 100_000,
  /** In a problem that is not sparse and linear. The solver refuses that, since only it can tell. */
  denseVariables: 2000,
  indexDimensions: MOST_GENERAL_INDICES,
  affineIndexDimensions: 1000,
  subscripts: 20,
  graphNodes: 2_000_000,
  /** Expansion that adds no nodes, such as a sum of constants, still takes time. */
  expansionSteps: 8_000_000,
  /** What each row of data adds to those two, and the most nodes that a process has memory for. */
  nodesForARow: 100,
  stepsForARow: 200,
  graphNodesWithData: 16_000_000,
  dataBytes: 50_000_000,
  dataRows: 1_000_000,
  besselOrder: 200,
  chebyshevDegree: 10_000,
  splineDegree: 20,
  /** The conditions of stability are determinants, whose formulas double in size with every second degree. */
  rootsDegree: 20,
  /** Reading stops after this many errors. */
  errors: 100,
} as const;

/** 2000000 as "2,000,000". `toLocaleString` would take milliseconds to load its tables. */
export function grouped(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ",");
}

export const TOO_DEEP = `This is nested past the limit of ${LIMITS.nesting} levels. Give inner parts a name with "let".`;
