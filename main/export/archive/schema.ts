/**
 * The shape of an archive's entries. Fields that are not named here are allowed, so that a later version can add
 * some. The schemas only check: Zod's copy of a value would lose a variable named `__proto__`.
 */
import { z } from "zod";
import { isNamedDecimals, type NamedDecimals } from "../../../solver/model/decimals.ts";
import type { ArchiveEntry } from "../../../db/records.ts";
import { isNamedValues, isNamedVariables, isRecord, isTensor } from "../../../solver/named-values.ts";
import { METHOD_NAMES, type Options } from "../../../solver/model/options.ts";
import { KIND_NAMES, type Tensor } from "../../../solver/model/problem.ts";
import {
  CERTIFICATE_VERDICTS,
  STATUSES,
  VERDICTS,
  type NamedValues,
  type NamedVariables,
} from "../../../solver/result.ts";

/** JSON writes a figure that overflowed as null. One of those must not cost the user a whole archive. */
const isFigure = (value: unknown): boolean => value === null || Number.isFinite(value);

const [text, flag, number] = [z.string(), z.boolean(), z.custom<number>(isFigure)];
const [texts, maybeNumber] = [z.array(text), z.number().nullable()];
const numbers = z.custom<number[]>((value) => Array.isArray(value) && value.every(isFigure));
const id = text.min(1).max(200);
const count = z.int().nonnegative();
const time = z.iso.datetime();
const method = z.enum(METHOD_NAMES);
const sense = z.enum(["minimize", "maximize"]);
const values = z.custom<NamedValues>(isNamedValues);
const variables = z.custom<NamedVariables>(isNamedVariables);
const options = z.custom<Options>(
  (value) =>
    isRecord(value) && Object.values(value).every((entry) => typeof entry === "boolean" || Number.isFinite(entry)),
);
const data = z.array(z.object({ name: text, file: text, hash: id })).optional();
const axis = z.object({ kind: z.enum(["parameter", "option"]), name: text });
const axisValue = z.union([flag, z.custom<Tensor>((value) => isTensor(value))]);

const place = z.object({ constraint: count, label: text, indexNames: texts, index: numbers });
const condition = z.object({ holds: flag, smallestEigenvalue: number, hessian: z.array(numbers).nullable() });

const smoothing = z.object({
  rho: number,
  constraints: z.array(
    z.object({ label: text, lambda: number, mu: number, gap: number, gapLow: maybeNumber, gapHigh: maybeNumber }),
  ),
  lagrangian: condition,
  penalty: condition,
  brackets: z.array(z.object({ source: text, low: number, high: number })),
});

const diagnosis = z.object({
  active: z.array(place.extend({ value: number, multiplier: number, edgeMultiplier: number.optional() })),
  activeBounds: z.array(z.object({ variable: text, side: z.enum(["lower", "upper"]), multiplier: number })),
  stationarity: number,
  qualification: z.object({ emfcq: flag, ennamcq: flag, direction: numbers.nullable(), explanation: text }),
  smoothing: smoothing.optional(),
});

const iteration = z.object({
  x: numbers,
  objective: number,
  violation: number,
  innerSteps: number,
  timeMs: number,
  rho: number.optional(),
  lambda: numbers.optional(),
  gamma: numbers.optional(),
  points: number.optional(),
});

const kind = z.union([
  z.object({ name: z.enum(KIND_NAMES).extract(["integer", "binary", "step"]), step: number }),
  z.object({ name: z.enum(KIND_NAMES).extract(["float32", "float64"]) }),
]);
const block = z.object({
  name: text,
  offset: count,
  firstSubscripts: numbers,
  shape: numbers,
  kind: kind.optional(),
  complex: z.literal(true).optional(),
});

const optimum = z.object({ objective: number, variables });
const search = z.object({
  boxes: count,
  trace: z.array(z.object({ timeMs: number, boxes: count, objective: maybeNumber, bound: maybeNumber })),
  needBounds: texts.optional(),
  ruledOut: z
    .object({ names: z.tuple([text, text]), boxes: z.array(z.tuple([number, number, number, number])) })
    .optional(),
});

const result = z.object({
  method,
  status: z.enum(STATUSES),
  message: text,
  sense,
  objective: maybeNumber,
  feasibilityOnly: z.literal(true).optional(),
  variables,
  exactVariables: z.custom<NamedDecimals>(isNamedDecimals).optional(),
  workingDigits: count.optional(),
  blocks: z.array(block),
  structure: z.enum(["linear", "convex", "nonconvex"]),
  scope: z.enum(["global", "local"]),
  feasibility: z.object({ verdict: z.enum(VERDICTS), worst: maybeNumber, bound: maybeNumber, at: place.nullable() }),
  certificate: z
    .object({
      verdict: z.enum(CERTIFICATE_VERDICTS),
      bound: maybeNumber,
      gap: maybeNumber,
      worstCase: z.enum(["proved", "sampled"]).optional(),
    })
    .optional(),
  diagnosis: diagnosis.nullable(),
  constraints: texts,
  iterations: z.array(iteration),
  localOptima: z.array(optimum.extend({ hits: count })).optional(),
  search: search.optional(),
  fromStart: optimum.optional(),
  continuous: optimum.optional(),
  limits: z.array(z.object({ label: text, index: text.nullable(), at: number.nullable() })).optional(),
  conflict: texts.optional(),
  runaway: z.array(z.object({ name: text, direction: z.enum(["up", "down"]) })).optional(),
  strict: z.object({ achieved: flag, margin: number, cost: number }).optional(),
  data,
  parameters: values,
  options,
  timing: z.object({ compileMs: number, solveMs: number, proofMs: number }),
  engine: text.optional(),
});

const run = z.object({
  id,
  name: text,
  note: text,
  tags: texts,
  starred: flag,
  problem: text,
  problemId: id.nullable(),
  textHash: text,
  overrides: values,
  method,
  status: z.enum([...STATUSES, "running"]),
  message: text,
  sense: sense.nullable(),
  objective: maybeNumber,
  verdict: z.enum(VERDICTS).nullable(),
  worst: maybeNumber,
  bound: maybeNumber,
  iterationCount: count.nullable(),
  solveMs: maybeNumber,
  totalMs: maybeNumber,
  startedAt: time,
  finishedAt: time.nullable(),
  appVersion: text,
  sweep: z.object({ id, position: count, varied: z.array(axis.extend({ value: axisValue })) }).nullable(),
  request: z.object({
    text,
    method: method.optional(),
    parameters: values.optional(),
    options: options.optional(),
    start: variables.optional(),
    data,
  }),
  result: result.nullable(),
});

const sweep = z.object({
  id,
  name: text,
  kind: z.enum(["sweep", "paper"]),
  createdAt: time,
  plan: z.object({
    problems: z.array(z.object({ name: text, text, problemId: id.optional(), data })),
    methods: z.array(method),
    axes: z.array(axis.extend({ values: z.array(axisValue) })),
    parameters: values,
    options,
  }),
});

export const entrySchema: z.ZodType<ArchiveEntry> = z.discriminatedUnion("type", [
  z.object({
    type: z.literal("problem"),
    problem: z.object({
      id,
      name: text,
      text,
      createdAt: time,
      updatedAt: time,
      attachments: z.array(z.object({ file: text, hash: id })).optional(),
    }),
    revisions: z.array(z.object({ number: count, text, createdAt: time })),
  }),
  z.object({ type: z.literal("data"), hash: id, base64: text }),
  z.object({ type: z.literal("sweep"), sweep }),
  z.object({ type: z.literal("run"), run }),
]);
