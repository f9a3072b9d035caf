import {
  Ban,
  CircleCheck,
  CircleDashed,
  CirclePause,
  CircleSlash,
  CircleX,
  Hourglass,
  Infinity as Endless,
  LoaderCircle,
  ShieldCheck,
  ShieldQuestionMark,
  ShieldX,
  type IconNode,
} from "lucide";
import type { Status, Verdict } from "../../solver/result.ts";

export type Tone = "neutral" | "info" | "good" | "warn" | "bad";
export type StatusOrVerdict = Status | Verdict | "running";

export const LOOKS: Record<StatusOrVerdict, { readonly tone: Tone; readonly icon: IconNode }> = {
  running: { tone: "info", icon: LoaderCircle },
  solved: { tone: "good", icon: CircleCheck },
  infeasible: { tone: "bad", icon: Ban },
  unbounded: { tone: "bad", icon: Endless },
  stalled: { tone: "warn", icon: CirclePause },
  limit: { tone: "warn", icon: Hourglass },
  cancelled: { tone: "neutral", icon: CircleSlash },
  interrupted: { tone: "neutral", icon: CircleDashed },
  error: { tone: "bad", icon: CircleX },
  proved: { tone: "good", icon: ShieldCheck },
  sampled: { tone: "warn", icon: ShieldQuestionMark },
  violated: { tone: "bad", icon: ShieldX },
};
