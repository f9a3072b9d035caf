import type { ExportSettings } from "../settings.ts";
import type { ExportSource } from "../source.ts";
import type { Report } from "./blocks.ts";
import { renderReport } from "./layout/render.ts";
import { comparisonReport } from "./reports/comparison.ts";
import { runReport } from "./reports/run.ts";
import { sweepReport } from "./reports/sweep.ts";

function reportOn(source: ExportSource): Promise<Report> {
  if (source.sweep !== null) return sweepReport(source.sweep, source);
  const [only] = source.count === 1 ? source.runs() : [];
  return only === undefined ? comparisonReport(source) : runReport(only, source);
}

export async function* writePdf(source: ExportSource, { paper = "a4" }: ExportSettings): AsyncGenerator<Uint8Array> {
  yield await renderReport(await reportOn(source), paper);
}
