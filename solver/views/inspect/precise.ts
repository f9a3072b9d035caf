/** The curves of a fit that was solved in many digits. Doubles would draw their own rounding instead. */
import { formulasOf } from "../../expression/digits/exact-graph.ts";
import type { Formula } from "../../expression/digits/formula.ts";
import { Tape } from "../../expression/digits/tape.ts";
import { knotsOf, survey } from "../../methods/digits/peaks.ts";
import { chebyshevPoints, samplesAround } from "../../methods/digits/samples.ts";
import { decimalsOf } from "../../model/decimals.ts";
import { recogniseFit } from "../../model/fit/recognise.ts";
import { Sites } from "../../model/fit/sites.ts";
import type { Problem } from "../../model/problem.ts";
import { Arithmetic, exactly, isKnown, type Ball } from "../../numeric/digits/ball.ts";
import { BITS_PER_DIGIT, readDecimal } from "../../numeric/digits/decimal.ts";
import { FLOAT_FORMATS } from "../../numeric/float-formats.ts";
import { approximantOf, errorInLastPlaces } from "../approximant.ts";
import { vectorOf } from "./point.ts";
import type { ConstraintPicture, ConstraintsRequest, Curve, ErrorCurve } from "./types.ts";

const USUAL_POINTS = 400;
/** Each search for peaks looks closer around those of the last, which is how crowded ones are found. */
const SURVEYS = 4;
const PEAK_ACCURACY = 1e-6;

/** The same pictures, with the curves of one index drawn again. `problem` has been read exactly. */
export function inManyDigits(
  problem: Problem,
  { at, points = USUAL_POINTS }: ConstraintsRequest,
  pictures: ConstraintPicture[],
): ConstraintPicture[] {
  const fit = recogniseFit(problem);
  if (fit === null || !("variables" in at) || at.workingDigits === undefined) return pictures;
  const { graph, constraints, kinds } = problem;
  const on = new Arithmetic(at.workingDigits * BITS_PER_DIGIT);
  const sites = new Sites(fit, on);
  const doubles = vectorOf(problem, at);
  const decimals = at.exactVariables && decimalsOf(problem, at.exactVariables);
  const all = [...doubles].map((value, j) =>
    decimals && j !== fit.level ? readDecimal(on, decimals[j]) : exactly(value),
  );
  let knots = fit.branches.flatMap((branch) => chebyshevPoints(on, sites.spanOf(branch).inner, all.length));
  for (let round = 0; round < SURVEYS; round++)
    knots = knotsOf(survey(sites, all.toSpliced(fit.level, 1), knots, PEAK_ACCURACY));
  const format = [...kinds.values()].some(({ name }) => name === "float32") ? "float32" : "float64";

  return pictures.map((picture) => {
    const { node, indexSet } = constraints[picture.constraint];
    const [formula] = formulasOf(graph, fit.formulas, [node]);
    if (picture.curves.length !== 1 || formula === null) return picture;
    const [{ axis }] = picture.curves;
    const stretches = indexSet.ranges[0]
      .map(([low, high]) => [Math.max(low, axis.range[0]), Math.min(high, axis.range[1])])
      .filter(([low, high]) => low <= high)
      .map(([low, high]) =>
        samplesAround(on, [exactly(low), exactly(high)], knots, Math.ceil(points / Math.max(10, knots.length))),
      );
    // A null between two stretches is the gap of a union.
    const samples = stretches.flatMap((stretch, k): (Ball | null)[] => (k === 0 ? stretch : [null, ...stretch]));
    const positions = samples.map(
      (sample, k) => sample?.value ?? ((samples[k - 1]?.value ?? 0) + (samples[k + 1]?.value ?? 0)) / 2,
    );
    const curveOf = (drawn: Formula): Curve => {
      const tape = new Tape(on, [drawn], all);
      const values = samples.map((sample) => sample && tape.valuesAt(sample)[0]);
      return {
        axis,
        positions,
        values: values.map((value) => (value && isKnown(value) ? value.value : null)),
        undefinedOn: [],
      };
    };
    const curve = curveOf(formula);
    const top = curve.values.reduce(
      (best: number, value, k) => ((value ?? -Infinity) > (curve.values[best] ?? -Infinity) ? k : best),
      0,
    );
    const isWhole = axis.range.every((end, side) => end === picture.axes[0].range[side]);
    const tape = new Tape(on, [formula], all);
    const reread = ({ index }: { index: readonly number[] }): ConstraintPicture["worst"] => {
      const [value] = tape.valuesAt(exactly(index[0]));
      return { index, value: isKnown(value) ? value.value : null };
    };
    const errorOf = (signed: Formula): ErrorCurve => {
      const own = curveOf(signed);
      const approximant = approximantOf(problem, node);
      const places = own.values.map((value, k) =>
        value === null || !approximant
          ? NaN
          : errorInLastPlaces(graph, approximant, doubles, [positions[k]], value, FLOAT_FORMATS[format]),
      );
      return {
        curve: own,
        format,
        lastPlaces: approximant && places.map((value) => (Number.isFinite(value) ? value : null)),
      };
    };
    const branch = fit.branches.find(({ constraint, role }) => constraint === picture.constraint && role === "error");
    return {
      ...picture,
      curves: [curve],
      worst: reread(isWhole && positions.length > 0 ? { index: [positions[top]] } : picture.worst),
      landmarks: picture.landmarks.map(reread),
      ...(branch && { error: errorOf(branch.formula) }),
    };
  });
}
