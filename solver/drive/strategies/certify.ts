import type { Strategy } from "../session.ts";
import { boundByRange } from "../../certify/bound/range.ts";

/** Proves what can be proved from the incumbent. */
export const certify: Strategy = {
  most: 12,
  isDue: (session) => !session.bounds.isSettled && session.isNewTo(certify),
  apply({ bounds, prover, problem }) {
    bounds.accept(prover.within(() => boundByRange(problem)));
  },
};
