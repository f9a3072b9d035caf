/** What has been proved about a problem as a whole. Only `certify/` makes these, with every rounding error accounted for. */
export type Claim =
  /** No feasible point has an objective below `bound`, in the sense of minimising. */
  | { readonly kind: "bounded"; readonly bound: number }
  /** No point meets the constraints at these positions together. They may be left unnamed. */
  | { readonly kind: "infeasible"; readonly conflict: readonly number[] }
  /** From any feasible point the objective falls without end along `ray`, and no constraint rises. */
  | { readonly kind: "unbounded"; readonly ray: Float64Array };

export const CERTIFICATE_VERDICTS = ["proved", "partial", "none"] as const;
export type CertificateVerdict = (typeof CERTIFICATE_VERDICTS)[number];

/** How much of a status is proved. */
export interface Certificate {
  /** `proved`: the status is a theorem. `partial`: there is a rigorous bound, but the gap is open. */
  readonly verdict: CertificateVerdict;
  /** No point that satisfies the constraints does better, in the user's sense. Null where no bound is known. */
  readonly bound: number | null;
  /** |objective − bound| / (|objective| + 0.01), where there is a bound and a feasible point. */
  readonly gap: number | null;
  /** For a `worst` objective, whether `objective` is a proved bound on the worst case or only its highest sample. */
  readonly worstCase?: "proved" | "sampled";
}
