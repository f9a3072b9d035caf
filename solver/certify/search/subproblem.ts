import type { CreateHintProgram } from "../hints.ts";
import type { Expressions } from "../expressions/expressions.ts";
import type { Query } from "../expressions/query.ts";
import type { Ranges } from "../../numeric/intervals/boxes.ts";
import type { Budget } from "./budget.ts";
import type { Findings } from "./findings.ts";

/** What a search is after. */
export interface Aim {
  /** A bound that is no higher needs no more work. It may rise as points are found. */
  readonly level: () => number;
  /** A maximum that is surely above this is wanted to an absolute accuracy, plus a share of its value. */
  readonly threshold: number;
  readonly absoluteAccuracy: number;
  readonly relativeAccuracy: number;
}

/** A query, the set that it ranges over, and all that work on it needs. */
export interface Subproblem {
  readonly expressions: Expressions;
  readonly budget: Budget;
  readonly createProgram: CreateHintProgram;
  readonly query: Query;
  readonly ranges: Ranges;
  readonly findings: Findings;
  readonly aim: Aim;
  /** How many jobs this one is a part of. */
  readonly depth: number;
  /** The least and the most that arguments reach, as far as they have been needed. */
  readonly extremes: Record<string, Maximum | undefined>;
}

/** An upper bound on the maximum, and the best point that was found. */
export interface Maximum {
  readonly bound: number;
  readonly point: readonly number[];
}

/** Bounds another query over the ranges of a subproblem, to within `gap` of its maximum if it can. */
export type Maximise = (subproblem: Subproblem, query: Query, gap: number) => Maximum;
