/** The pictures that a problem's form calls for. A new kind is one file that gives drafts, and one line here. */
import type { Figure } from "../../charts/types.ts";
import { readingOf } from "../subject.ts";
import type { FiguresRequest } from "../types.ts";
import { bodeDrafts } from "./bode.ts";
import { Design, type Draft } from "./design.ts";
import { fitDrafts } from "./fits.ts";
import { limitsOf } from "./limits.ts";
import { nyquistDrafts } from "./nyquist.ts";
import { clearanceOf } from "./paths.ts";
import { pathDrafts } from "./plan.ts";
import { poleDrafts } from "./poles.ts";
import { bandOf } from "./responses.ts";
import { setDrafts } from "./sets.ts";

function statedDrafts(design: Design, { frequencyScale }: FiguresRequest): Draft[] {
  const limits = limitsOf(design);
  const clearances = limits.flatMap((limit) => clearanceOf(design, limit) ?? []);
  const paths = pathDrafts(design, limits, clearances);
  // The distance from a complex path to a point is no response.
  const others = limits.filter((limit) => paths.length === 0 || !clearances.some((one) => one.limit === limit));
  const bands = others.flatMap((limit) => bandOf(design, limit) ?? []);
  return [...paths, ...nyquistDrafts(design, bands), ...bodeDrafts(design, bands, frequencyScale)];
}

export function figuresOf(request: FiguresRequest): Figure[] {
  const { only, view } = request;
  const design = new Design(readingOf(request), request);
  design.on.renewAllowance();
  const stated = design.on.attempt({ from: 0, to: 0 }, () => statedDrafts(design, request)) ?? [];
  return [...fitDrafts(design), ...stated, ...poleDrafts(design), ...setDrafts(design)]
    .filter(({ id, group }) => only === undefined || only === id || only === group)
    .flatMap(({ id, group, draw }) => {
      const figure = draw(view);
      return figure ? [{ id, group, ...figure }] : [];
    });
}
