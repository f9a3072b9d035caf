/** Milliseconds that a search may take even after the run must stop, so that a quick one still measures the last point. */
const GRACE = 30;

/** The rule by which a search that begins now is cut short. What it then reports are the peaks that it has seen so far. */
export function patience(mustStop?: () => boolean): (() => boolean) | undefined {
  if (!mustStop) return undefined;
  let end: number | undefined;
  return () => performance.now() > (end ??= performance.now() + GRACE) && mustStop();
}
