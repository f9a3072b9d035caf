// The kernels compile this file too.

/** The double that stands for `count` steps. Three steps of 0.1 are 0.3, as one would write it, and not 3 × 0.1. */
export function multipleOf(count: number, step: number): number {
  const perUnit = Math.round(1 / step);
  return (perUnit > 1 && 1 / perUnit === step ? count / perUnit : count * step) + 0;
}
