/** The requests and answers of `inspect`. All are plain JSON: a number that is not finite becomes null. */
import type { Range } from "../../numeric/intervals/boxes.ts";
import type { DataFiles, DataReference, NamedValues, Result } from "../../result.ts";
import type { Figure } from "../charts/types.ts";

/** A flat vector as in `Iteration.x`, or a result's variables with its objective (the level of a `worst` objective). */
export type Point = readonly number[] | Pick<Result, "variables" | "objective" | "exactVariables" | "workingDigits">;

/** An index point that a picture must not miss, such as an active point. Every `Place` is one. */
export interface Landmark {
  readonly constraint: number;
  readonly index: readonly number[];
}

/** What is looked at: a problem at one point. */
export interface Subject {
  readonly text: string;
  readonly parameters?: NamedValues;
  readonly files?: DataFiles;
  /** For the application, which turns these into `files`. */
  readonly data?: readonly DataReference[];
  readonly at: Point;
  readonly landmarks?: readonly Landmark[];
}

export interface Axis {
  readonly name: string;
  readonly range: Range;
  /** Logarithmic where the range is positive and spans decades. */
  readonly scale: "linear" | "log";
}

/** Values along an axis. `positions` ascend, and a null value is a gap: outside the set, or undefined. */
export interface Curve {
  readonly axis: Axis;
  readonly positions: readonly number[];
  readonly values: readonly (number | null)[];
  /** Stretches inside the set where the function has no finite value. */
  readonly undefinedOn: readonly Range[];
}

/** Values at the centres of equal cells (equal in the axes' scales), a row after another from the low end of both axes. */
export interface Surface {
  readonly horizontal: Axis;
  readonly vertical: Axis;
  readonly columns: number;
  readonly rows: number;
  /** Null outside the set, and where undefined. A cell that holds a peak has the peak's value. */
  readonly values: readonly (number | null)[];
  /** The positions in `values` of the cells inside the set where the function has no finite value. */
  readonly undefinedCells: readonly number[];
}

/** A constraint's value at an index point; null where it is undefined. */
export interface Reading {
  readonly index: readonly number[];
  readonly value: number | null;
}

export interface ConstraintSummary {
  /** The position in the problem's constraints. */
  readonly constraint: number;
  readonly label: string;
  /** Where its statement begins in the text, from 1. */
  readonly line: number;
  readonly equality: boolean;
  /** One an index; none for a finite constraint. */
  readonly axes: readonly Axis[];
  /** The highest point found, by sampling: no proof. */
  readonly worst: Reading;
}

/** Every constraint at its highest. Of very many: those with landmarks, and an even spread of the rest. */
export interface OverviewRequest extends Subject {
  readonly kind: "overview";
  /** Positions of constraints that must be among them. */
  readonly including?: readonly number[];
}

/** Constraints over their index sets. One request has one budget of work, shared among them. */
export interface ConstraintsRequest extends Subject {
  readonly kind: "constraints";
  /** Positions in the problem's constraints. By default all that have an index. */
  readonly constraints?: readonly number[];
  /** The two axes of the surface, for two or more indices; [0, 1] by default. Null asks for no surface. */
  readonly plane?: readonly [number, number] | null;
  /** The part to sample, after a zoom: the range of a one-index curve, or the two ranges of the surface. */
  readonly view?: readonly Range[];
  /** About how many points a smooth curve has; 400 by default. Ripples and peaks get more. */
  readonly points?: number;
}

/** Both lists are empty for an empty set. */
export interface SetPicture {
  /** For one index, the ranges that make up the set. */
  readonly stretches: readonly Range[];
  /** For two or more, closed rings around the set in the plane of the surface; to be filled by the even-odd rule. */
  readonly outline: readonly (readonly Pair[])[];
}

/** The error of a fit, with its sign. */
export interface ErrorCurve {
  readonly curve: Curve;
  /** At the same positions: the error without its weight, in units in the last place of the fit's value in `format`. */
  readonly lastPlaces: readonly (number | null)[] | null;
  readonly format: "float32" | "float64";
}

export interface ConstraintPicture extends ConstraintSummary {
  /** For a fit that was solved in many digits, as are its curves. */
  readonly error?: ErrorCurve;
  /** One an index: the whole constraint for one index, else the slice along that axis through the worst point. Of more than 20 there are none, and no surface: `worst` tells all. */
  readonly curves: readonly Curve[];
  /** For two or more indices: the plane through the worst point. */
  readonly surface: Surface | null;
  /** For an index set that depends on the variables: where it lies at this point. The axes are fitted to it. */
  readonly movingSet?: SetPicture;
  /** The constraint's value at each of its landmarks, in the order given. */
  readonly landmarks: readonly Reading[];
}

/** Expressions as the user types them. */
export interface Plot {
  readonly expressions: readonly string[];
  /** The horizontal coordinate of a shape. Blank for the index itself. */
  readonly against: string;
  /** One index for curves, two for surfaces. The ends are expressions; a blank one is the problem's own. */
  readonly indices: readonly { readonly name: string; readonly from: string; readonly to: string }[];
}

/** What a user might want to plot. */
export interface SuggestionsRequest extends Pick<Subject, "text" | "parameters" | "files" | "data"> {
  readonly kind: "suggestions";
}

export interface Suggestions {
  /** Each index name of the problem, over all the ranges that it takes. */
  readonly indices: readonly Axis[];
  /** Plots of the problem's own functions. */
  readonly plots: readonly Plot[];
}

export interface ExpressionsRequest extends Subject {
  readonly kind: "expressions";
  readonly plot: Plot;
  /** The part of the indices' ranges to sample, after a zoom. */
  readonly view?: readonly Range[];
}

/** What is wrong in one field of a plot. `from` and `to` are offsets in that field. */
export interface PlotFault {
  readonly field: "expression" | "against" | "name" | "from" | "to";
  /** The position in `expressions` or `indices`. */
  readonly position: number;
  readonly message: string;
  readonly from: number;
  readonly to: number;
}

/** One expression against another. `curve` is the vertical coordinate over the index. */
export interface Shape {
  readonly curve: Curve;
  readonly horizontal: readonly (number | null)[];
}

/** The lists have one entry an expression. `axes` are those of the indices before any zoom. */
export type ExpressionsPicture =
  | { readonly kind: "curves"; readonly axes: readonly Axis[]; readonly curves: readonly Curve[] }
  | { readonly kind: "shapes"; readonly shapes: readonly Shape[] }
  | { readonly kind: "surfaces"; readonly axes: readonly Axis[]; readonly surfaces: readonly Surface[] }
  | { readonly kind: "faults"; readonly faults: readonly PlotFault[] };

export type Pair = readonly [number, number];

/** The plane of two variables. Any others keep their values. */
export interface RegionRequest extends Subject {
  readonly kind: "region";
  /** Positions of the two variables; [0, 1] by default. */
  readonly plane?: readonly [number, number];
  /** Points in the plane that should be in sight, such as the iterates. */
  readonly path?: readonly Pair[];
  /** The two ranges to sample, after a zoom. */
  readonly view?: readonly Range[];
}

export interface Contour {
  readonly level: number;
  readonly lines: readonly (readonly Pair[])[];
}

export interface Region {
  readonly horizontal: Axis;
  readonly vertical: Axis;
  readonly point: Pair;
  /** Closed rings around where the bounds and inequalities hold, by sampling; to be filled by the even-odd rule. */
  readonly feasible: readonly (readonly Pair[])[];
  /** The lines on which the equalities hold. */
  readonly equalities: readonly (readonly Pair[])[];
  /** Of the objective in the user's sense, ascending. */
  readonly contours: readonly Contour[];
  /** The contour through `point`, where the objective is defined there. */
  readonly attained: Contour | null;
}

/** The pictures that the problem's form calls for: a fit, a response against its mask, a path, and so on. */
export interface FiguresRequest extends Subject {
  readonly kind: "figures";
  /** Only the figures of this group, or the one with this id. */
  readonly only?: string;
  /** The two ranges in sight, after a zoom. */
  readonly view?: readonly Range[];
  /** By default linear for a response that repeats, as a digital filter's does, and else logarithmic. */
  readonly frequencyScale?: Axis["scale"];
}

export type InspectRequest =
  FiguresRequest | OverviewRequest | ConstraintsRequest | SuggestionsRequest | ExpressionsRequest | RegionRequest;

type WithoutSubject<Request> = Request extends Subject ? Omit<Request, keyof Subject> : never;

/** What a request asks, whichever answer it is asked of. */
export type Question = WithoutSubject<FiguresRequest | OverviewRequest | ConstraintsRequest | ExpressionsRequest>;

export interface InspectAnswers {
  readonly overview: readonly ConstraintSummary[];
  readonly suggestions: Suggestions;
  readonly constraints: readonly ConstraintPicture[];
  readonly expressions: ExpressionsPicture;
  readonly region: Region;
  readonly figures: readonly Figure[];
}

export type InspectAnswer<Request extends InspectRequest = InspectRequest> = InspectAnswers[Request["kind"]];
