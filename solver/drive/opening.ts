/** How a job comes by its first candidate, which every strategy needs. */
import type { Candidate } from "./candidate.ts";
import type { Session } from "./session.ts";
import { openInDigits, refineInDigits } from "./strategies/digits.ts";

/** The method runs from the start, and from as many further ones as the options ask for, unless doubles need not be tried. */
export function open(session: Session): Candidate {
  const direct = openInDigits(session);
  if (direct) return direct;
  const first = session.starts.tryAll(session.continuous?.proposal.x ?? session.start);
  return refineInDigits(session, first) ?? session.prover.examine(first);
}
