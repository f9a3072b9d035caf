import type { Budget } from "./budget.ts";
import type { Findings } from "./findings.ts";
import type { Aim } from "./subproblem.ts";

/** Work for sharpening and adding witnesses once the verdict is known to be `violated`. */
const WORK_AFTER_VIOLATION = 1e7;
/** Violations smaller than this share of the worst are not looked for. */
const LESSER_VIOLATION = 0.1;
/** How closely the top of a violation is located, as a share of its height. */
const WITNESS_ACCURACY = 1e-4;

/** To stay below the ceiling of some findings; and where that fails, to find the tops of the main violations. */
export function aimBelowCeiling(findings: Findings, tolerance: number, budget: Budget): Aim {
  const start = budget.spent;
  let end: number | undefined;
  return {
    level() {
      const { certain, ceiling } = findings;
      if (certain <= ceiling) return ceiling;
      // A ceiling below the tolerance is out of reach; what is still of use is a bound close to the maximum.
      if (certain <= tolerance) return Math.min(tolerance, 2 * certain - ceiling);
      end ??= budget.spent + WORK_AFTER_VIOLATION + 3 * (budget.spent - start);
      budget.curtail(end - budget.spent);
      return Math.max(tolerance, LESSER_VIOLATION * certain);
    },
    threshold: findings.ceiling,
    absoluteAccuracy: 0,
    relativeAccuracy: WITNESS_ACCURACY,
  };
}
