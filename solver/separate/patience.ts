import { SEARCH_GRACE_MS } from "../numeric/kernels/codes.ts";

/** The rule by which a search that begins now is cut short. What it then reports are the peaks that it has seen so far. */
export function patience(mustStop?: () => boolean): (() => boolean) | undefined {
  if (!mustStop) return undefined;
  let end: number | undefined;
  return () => performance.now() > (end ??= performance.now() + SEARCH_GRACE_MS) && mustStop();
}
