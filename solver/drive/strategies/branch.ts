/** Branch and bound over the variables: a little of it by default, and to the end for `global` and for whole numbers. */
import type { Strategy } from "../session.ts";

/** Where the short search proves a stationary point optimal, no local test of it is needed. */
export const branchAhead: Strategy = {
  most: 1,
  isDue: ({ search }) => search.isDueAhead,
  apply: ({ search }) => search.runAhead(),
};

/** A better point that it found waits until the start has been followed to its end. */
export const catchUp: Strategy = {
  most: 1,
  outlastsLimit: true,
  isDue: ({ search }) => search.isAhead,
  apply: ({ search }) => search.catchUp(),
};

export const branch: Strategy = {
  most: 30,
  isDue: ({ search }) => search.isDue,
  apply: ({ search }) => search.run(),
};
