const LONGEST_COMPARED = 40;
const MOST_COMPARED = 3000;

/** Insertions, deletions, replacements and swaps of neighbours. */
function editDistance(a: string, b: string): number {
  let older: number[] = [];
  let previous = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      row[j] = Math.min(previous[j] + 1, row[j - 1] + 1, previous[j - 1] + Number(a[i - 1] !== b[j - 1]));
      if (i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1]) row[j] = Math.min(row[j], older[j - 2] + 1);
    }
    [older, previous] = [previous, row];
  }
  return previous[b.length];
}

/** The candidate that `typed` is most likely a slip for, if any is close. */
export function nearest(typed: string, candidates: readonly string[]): string | undefined {
  if (typed.length > LONGEST_COMPARED) return undefined;
  let tooFar = Math.min(typed.length, 2 + Math.floor(typed.length / 5), 4);
  let best: string | undefined;
  for (const candidate of candidates.slice(0, MOST_COMPARED)) {
    if (Math.abs(candidate.length - typed.length) >= tooFar) continue;
    // Among equals, x2 is nearer to x3 than x1 is.
    const apart = Math.abs(typed.charCodeAt(typed.length - 1) - candidate.charCodeAt(candidate.length - 1));
    const distance = editDistance(typed.toLowerCase(), candidate.toLowerCase()) + apart / 0x10000;
    if (distance < tooFar) [best, tooFar] = [candidate, distance];
  }
  return best;
}

/** A sentence with a space before it, or nothing. */
export function didYouMean(suggestion: string | undefined): string {
  return suggestion === undefined ? "" : ` Did you mean "${suggestion}"?`;
}
