import type { Strategy } from "../session.ts";

/** Branch and bound over the variables: a little of it by default, and to the end for `global` and for whole numbers. */
export const branch: Strategy = {
  most: 30,
  isDue: ({ search }) => search.isDue,
  apply: ({ search }) => search.run(),
};
