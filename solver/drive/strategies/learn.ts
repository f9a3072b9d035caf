/** Sampling can miss a peak. What the proof finds joins the samples, and the method runs again. */
import type { Witness } from "../../certify/types.ts";
import { heightOf } from "../../separate/peak.ts";
import { isDefined, separate } from "../../separate/separation.ts";
import { Attempt, stay } from "../attempt.ts";
import type { Candidate } from "../candidate.ts";
import { holdKinds } from "../global/held.ts";
import type { Run } from "../run.ts";
import type { Session, Strategy } from "../session.ts";

/** The violations that stand clearly above all that the searches saw. */
function missedBy({ attempt: { run, proposal, separation }, proof }: Candidate): Witness[] {
  const { tolerance } = run.options;
  return proof.violations.filter(
    (witness) =>
      !run.clock.witnesses.includes(witness) &&
      run.model.pieces.some(({ g, constraint, moving }, p) => {
        if (constraint !== witness.constraint || g.dimension === 0) return false;
        const seen = Math.max(0, separation.tops[p]);
        const height = heightOf(
          (moving ? run.searches[p].climb(proposal.x, witness.point) : { value: g.value(proposal.x, witness.point) })
            .value,
        );
        return height > seen + Math.min(seen + 0.1 * tolerance, 1e-3 * seen + 10 * tolerance);
      }),
  );
}

export function remember(run: Run, witnesses: readonly Witness[], x: Float64Array): void {
  for (const witness of witnesses) {
    run.clock.witnesses.push(witness);
    run.clock.sightings.push({ ...witness, graph: run.model.problem.graph, x });
    run.model.pieces.forEach(({ constraint }, p) => {
      if (constraint === witness.constraint) run.searches[p].remember(witness.point);
    });
  }
}

/** Solves again with what the searches now know. A method that is only reported on has its point measured again. */
function goOnFrom(session: Session, { attempt: before }: Candidate): void {
  const { run, method, options, start } = session;
  const { x } = before.proposal;
  if (!method.improves) {
    const { proposal, iterations } = session.attempt(stay, x, before);
    const measured = new Attempt(run, { ...before.proposal, x: proposal.x, separation: undefined }, iterations);
    return session.replace(session.prover.examine(measured));
  }
  const isUsable = (point: Float64Array): boolean => isDefined(separate(run, point));
  if (options.starts === 1 && isUsable(x)) session.offer(session.attempt(method.local, x, before));
  else if (isUsable(start)) session.offer(session.starts.tryAll(start));
}

export const learn: Strategy = {
  most: 60,
  isDue: ({ latest, method, prover }) => (method.improves || prover.hasTime) && missedBy(latest).length > 0,
  apply(session) {
    const { latest } = session;
    remember(session.run, missedBy(latest), latest.attempt.proposal.x);
    goOnFrom(session, latest);
  },
};

/** Where the proof cannot decide, the searches look again on many more samples. */
export const deepen: Strategy = {
  most: 1,
  isDue: ({ incumbent, method }) => method.improves && incumbent.proof.feasibility.verdict === "sampled",
  apply(session) {
    const { run, incumbent } = session;
    const { proposal, iterations, violation } = incumbent.attempt;
    for (const search of run.searches) search.deepen();
    const measured = new Attempt(holdKinds(run, proposal.x), { ...proposal, separation: undefined }, iterations);
    if (!(measured.violation > violation + run.options.tolerance)) return;
    session.replace(session.prover.examine(measured));
    goOnFrom(session, incumbent);
  },
};
