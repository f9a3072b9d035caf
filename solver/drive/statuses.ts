export const STATUSES = [
  "solved",
  "infeasible",
  "unbounded",
  "stalled",
  "limit",
  "cancelled",
  "interrupted",
  "error",
] as const;
export type Status = (typeof STATUSES)[number];
