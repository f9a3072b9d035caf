/** What is proved of a run's status, in the words that the command line, the window and the reports share. */
import { formatNumber, formatOutward, formatResidual } from "../../numeric/format.ts";
import type { CertificateVerdict, Result, Status } from "../../result.ts";

/** What a status rests on. */
export const ASSURANCES = ["optimal", "infeasible", "unbounded", "local", "unproved"] as const;
export type Assurance = (typeof ASSURANCES)[number];

export const ASSURANCE_LABELS: Record<Assurance, string> = {
  optimal: "Proved optimal",
  infeasible: "Proved infeasible",
  unbounded: "Proved unbounded",
  local: "Local optimum",
  unproved: "Not proved",
};

type Certified = Pick<
  Result,
  "status" | "sense" | "objective" | "structure" | "scope" | "certificate" | "feasibilityOnly"
> &
  Partial<Pick<Result, "blocks">>;

/** Past this gap, a bound says more of how far the search came than of where the optimum is. */
const LOOSE_GAP = 0.1;
/** A gap this many times below the interval's relative width misleads. */
const UNDERSTATED = 10;

/** Null for a status that claims nothing, and for a run that was stored without a certificate. */
export function assuranceOf(
  status: Status | "running",
  verdict: CertificateVerdict | null | undefined,
): Assurance | null {
  if (!verdict) return null;
  if (status === "solved") return verdict === "proved" ? "optimal" : "local";
  if (status !== "infeasible" && status !== "unbounded") return null;
  return verdict === "proved" ? status : "unproved";
}

/** The interval that holds the optimum. The objective is one of its ends only where the point is feasible. */
export function optimumInterval({
  sense,
  objective,
  certificate,
  feasibilityOnly,
}: Pick<Certified, "sense" | "objective" | "certificate" | "feasibilityOnly">): [number, number] | null {
  if (!certificate || certificate.bound === null || feasibilityOnly) return null;
  const { bound, gap } = certificate;
  const sign = sense === "minimize" ? 1 : -1;
  // A point that passes the bound owes that to the tolerance, and says nothing of the optimum.
  const reached = gap !== null && objective !== null && sign * objective >= sign * bound ? objective : sign * Infinity;
  return sign > 0 ? [bound, reached] : [reached, bound];
}

/** Such as `[0.19446600, 0.19446602]`, rounded outward. */
function formatInterval([low, high]: readonly [number, number], digits = 10): string {
  return `[${formatOutward(low, digits, -1)}, ${formatOutward(high, digits, 1)}]`;
}

/** The gap of a tiny objective is tiny too, however open the interval. Unless that is proved enough, its own width says more. */
function describeGap({ certificate }: Certified, [low, high]: readonly [number, number]): string {
  const gap = certificate?.gap ?? 0;
  const share = (high - low) / Math.max(-low, high);
  const isMisleading = certificate?.verdict !== "proved" && low * high > 0 && share > UNDERSTATED * gap;
  return isMisleading ? `${formatNumber(100 * share, 2)}% wide` : `gap ${formatResidual(certificate?.gap)}`;
}

/** Where the optimum lies, as a sentence; null where no bound is known. */
export function describeOptimum(result: Certified): string | null {
  const interval = optimumInterval(result);
  if (interval === null) return null;
  const [low, high] = interval;
  if (high - low < Infinity && result.certificate?.verdict !== "proved" && (result.certificate?.gap ?? 0) > LOOSE_GAP) {
    const limit =
      result.sense === "minimize" ? `below ${formatOutward(low, 4, -1)}` : `above ${formatOutward(high, 4, 1)}`;
    return `So far there is only a loose bound: no feasible point has an objective ${limit}.`;
  }
  if (high === Infinity) return `No feasible point has an objective below ${formatOutward(low, 10, -1)}.`;
  if (low === -Infinity) return `No feasible point has an objective above ${formatOutward(high, 10, 1)}.`;
  return `The optimum lies in ${formatInterval(interval)} (${describeGap(result, interval)}).`;
}

function describeAssurance(assurance: Assurance | null, { structure, blocks = [] }: Certified): string | null {
  switch (assurance) {
    case "infeasible":
      return "No point satisfies the constraints.";
    case "unbounded":
      return "The objective improves without end along a ray that is checked over the whole of each index set.";
    case "local":
      if (blocks.some(({ kind }) => kind?.name === "float32" || kind?.name === "float64"))
        return "These are the best values that were found in their format. The bound is that for real values.";
      return structure === "nonconvex"
        ? "The problem was not recognised as convex, so a better one may exist elsewhere."
        : `The problem is ${structure}, but no bound close to the objective could be proved.`;
    case "unproved":
      return "This is a numerical finding.";
    default:
      return null;
  }
}

/** A run that was stored without a certificate tells its scope from the structure of its problem. */
function describeScope({ status, scope, structure }: Certified): string | null {
  const because = structure === "nonconvex" ? "" : `, since the problem is ${structure}`;
  const unrecognised = structure === "nonconvex" ? "the problem was not recognised as convex, so " : "";
  if (status === "solved") {
    return scope === "global"
      ? `This is a global optimum${because}.`
      : `This is a local optimum: ${unrecognised}a better one may exist.`;
  }
  if (status !== "infeasible") return null;
  return scope === "global"
    ? `No feasible point exists${because}.`
    : `This is a local finding: ${unrecognised}a feasible point may lie elsewhere.`;
}

/** What is proved of the status and of the optimum, to follow the label of the assurance. Empty where there is nothing to say. */
export function describeCertificate(result: Certified): string {
  const { status, certificate } = result;
  if (!certificate) return describeScope(result) ?? "";
  const sampled = certificate.worstCase === "sampled" && status !== "error" && status !== "infeasible";
  const sentences = [
    describeAssurance(assuranceOf(status, certificate.verdict), result),
    describeOptimum(result),
    sampled ? "The worst case is the highest that was found, and is not proved." : null,
  ];
  return sentences.filter((sentence) => sentence !== null).join(" ");
}

export const NO_OBJECTIVE = "The problem has no objective, so any feasible point is an answer.";

/** The label and the description together. */
export function stateCertificate(result: Certified): string {
  if (result.feasibilityOnly && result.status === "solved") return NO_OBJECTIVE;
  const assurance = assuranceOf(result.status, result.certificate?.verdict);
  return `${assurance ? `${ASSURANCE_LABELS[assurance]}. ` : ""}${describeCertificate(result)}`.trim();
}
