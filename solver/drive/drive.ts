import { roundIncumbent } from "./formats.ts";
import type { Session, Strategy } from "./session.ts";
import type { Stop } from "./status.ts";
import { backOff } from "./strategies/back-off.ts";
import { branch, branchAhead, catchUp } from "./strategies/branch.ts";
import { certify, range } from "./strategies/certify.ts";
import { digits } from "./strategies/digits.ts";
import { endlessRatio } from "./strategies/endless-ratio.ts";
import { deepen, learn } from "./strategies/learn.ts";
import { precondition } from "./strategies/precondition.ts";
import { probe } from "./strategies/probe.ts";
import { ratio } from "./strategies/ratio.ts";
import { otherMethod, otherStart, rescale } from "./strategies/restart.ts";
import { resume } from "./strategies/resume.ts";
import { everySign } from "./strategies/signs.ts";
import { stabilise } from "./strategies/stabilise.ts";
import { vanish } from "./strategies/vanish.ts";

/** In order of precedence: first make sure of the point in hand, then prove what can be proved of it, then look further. */
const STRATEGIES: readonly Strategy[] = [
  ratio,
  endlessRatio,
  learn,
  deepen,
  stabilise,
  backOff,
  range,
  certify,
  vanish,
  digits,
  everySign(applyStrategies),
  branchAhead,
  precondition,
  rescale,
  resume,
  probe,
  otherStart,
  otherMethod,
  catchUp,
  branch,
];

/** Applies the first strategy that is due, until none is. Returns what cut that short, if anything did. */
function applyStrategies(session: Session): Stop {
  const rounds = new Map<Strategy, number>();
  for (;;) {
    const interruption = session.run.interruption();
    if (interruption === "cancelled" || session.incumbent.precise) return interruption;
    const isAllowed = (strategy: Strategy): boolean =>
      (rounds.get(strategy) ?? 0) < strategy.most && (!interruption || strategy.outlastsLimit === true);
    const next = STRATEGIES.find((strategy) => isAllowed(strategy) && strategy.isDue(session));
    if (!next) return session.isUnfinished ? "unfinished" : interruption;
    const round = rounds.get(next) ?? 0;
    rounds.set(next, round + 1);
    session.apply(next, round);
  }
}

export function drive(session: Session): Stop {
  const stop = applyStrategies(session);
  roundIncumbent(session);
  return stop;
}
