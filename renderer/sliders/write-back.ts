import type { Tensor } from "../../solver/model/problem.ts";
import type { Outline } from "../editor/analysis.ts";

/** The text with the sliders' values in place of the written ones. */
export function writeParameters({ text, sliders }: Outline, values: ReadonlyMap<string, Tensor>): string {
  // From the end, so that the earlier places stay true.
  return sliders.reduceRight((written, { name, from, to }) => {
    const value = values.get(name);
    return typeof value === "number" ? `${written.slice(0, from)}${value}${written.slice(to)}` : written;
  }, text);
}
