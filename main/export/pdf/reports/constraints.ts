/** Charts of constraints over their index sets, at a run's answer. */
import type { Run } from "../../../../db/records.ts";
import type { ConstraintPicture, Surface } from "../../../../solver/views/inspect/types.ts";
import {
  chartAxis,
  constraintAxis,
  magnification,
  outlineSeries,
  worstCaseChart,
} from "../../../../solver/views/charts/constraints.ts";
import { errorChart } from "../../../../solver/views/charts/errors.ts";
import { constraintsToDraw, subjectOf } from "../../../../solver/views/report/subject.ts";
import type { Result } from "../../../../solver/result.ts";
import type { ExportSource } from "../../source.ts";
import { describeFailure, type Chart, type Series } from "../blocks.ts";

/** A failure comes back as its message. */
export async function picturesOf(
  { request, result }: Run,
  source: ExportSource,
): Promise<readonly ConstraintPicture[] | string> {
  if (result === null || result.status === "error") return [];
  try {
    return await source.inspect({
      kind: "constraints",
      ...subjectOf(request.text, result),
      constraints: constraintsToDraw(result),
    });
  } catch (error) {
    return describeFailure("The constraints", error);
  }
}

/** The active points, or else the highest one, with `place` giving their two coordinates. */
function markedPoints(
  picture: ConstraintPicture,
  result: Result,
  place: (index: readonly number[], value: number) => number[],
): Series[] {
  const active = result.diagnosis?.active.filter(({ constraint }) => constraint === picture.constraint) ?? [];
  const points = active.length > 0 ? active : [picture.worst];
  const spots = points.flatMap(({ index, value }) =>
    value === null || index.length === 0 ? [] : [place(index, value)],
  );
  const label = active.length > 0 ? "active points" : "highest point";
  return [{ label, x: spots.map(([x]) => x), y: spots.map(([, y]) => y), style: "marks", colour: 1 }];
}

function surfaceChart(picture: ConstraintPicture, surface: Surface, result: Result): Chart {
  const isSlice = picture.axes.length > 2;
  return {
    title: isSlice ? `${picture.label}, in a plane through its highest point` : picture.label,
    x: chartAxis(surface.horizontal),
    y: chartAxis(surface.vertical),
    heat: { ...surface, signed: true },
    // Other active points lie outside the plane of a slice.
    series: [
      ...outlineSeries(picture),
      ...markedPoints(picture, isSlice ? { ...result, diagnosis: null } : result, (index) => [...index]),
    ],
  };
}

/** The error of a fit in many digits, as it is and in units in the last place. */
export function errorCharts({ label, error }: ConstraintPicture): Chart[] {
  if (error === undefined) return [];
  return (error.lastPlaces ? [false, true] : [false]).map((inLastPlaces) => {
    const { y, series } = errorChart(error, inLastPlaces);
    const title = `${label}: the error${inLastPlaces ? " in units in the last place" : ""}`;
    return {
      title,
      x: chartAxis(error.curve.axis),
      y,
      zeroLine: true,
      series: [{ ...series, label: "", style: "line", colour: 0 }],
    };
  });
}

export function constraintChart(picture: ConstraintPicture, result: Result): Chart {
  const worstCase = worstCaseChart(picture);
  if (worstCase !== null) return { ...worstCase, zeroLine: true };
  if (picture.surface !== null) return surfaceChart(picture, picture.surface, result);
  const [curve] = picture.curves;
  const { isNeeded, linearWithin } = magnification(curve);
  const series: Series[] = [
    { label: "", x: curve.positions, y: curve.values, style: "line" },
    ...markedPoints(picture, result, ([y], value) => [y, value]),
  ];
  return {
    title: picture.label,
    x: chartAxis(curve.axis),
    y: constraintAxis(series, isNeeded ? linearWithin : undefined),
    zeroLine: true,
    undefinedOn: curve.undefinedOn,
    series,
  };
}
