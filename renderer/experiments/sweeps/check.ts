import type { SweepOutline, SweepRequest } from "../../../main/api/contract.ts";
import { messageOf } from "../../ui/toasts.svelte.ts";
import { describeValues } from "./form.ts";

export interface Check {
  /** Null where the sweep cannot start. */
  readonly outline: SweepOutline | null;
  /** One for each of the request's axes: its values, or what is wrong with them. */
  readonly axes: readonly { readonly good: boolean; readonly text: string }[];
  /** What is wrong where no single axis is to blame. */
  readonly fault: string | null;
}

/** Has the application check a request. Where it refuses, each part is tried alone, to show the fault at its cause. */
export async function checkRequest(
  request: SweepRequest,
  ask: (request: SweepRequest) => Promise<SweepOutline>,
): Promise<Check> {
  const attempt = (vary: SweepRequest["vary"]): Promise<SweepOutline | string> =>
    ask({ ...request, vary }).catch(messageOf);
  const whole = await attempt(request.vary);
  if (typeof whole !== "string") {
    return {
      outline: whole,
      axes: whole.axes.map((axis) => ({ good: true, text: describeValues(axis) })),
      fault: null,
    };
  }
  if (typeof (await attempt([])) === "string") return { outline: null, axes: [], fault: whole };
  const alone = await Promise.all(request.vary.map((axis) => attempt([axis])));
  const axes = alone.map((one) =>
    typeof one === "string"
      ? { good: false, text: one.replace(/^The values of \S+: /, "") }
      : { good: true, text: describeValues(one.axes[0]) },
  );
  return { outline: null, axes, fault: axes.every((axis) => axis.good) ? whole : null };
}
