import { z } from "zod";
import { isNamedDecimals, type NamedDecimals } from "../../model/decimals.ts";
import { isNamedValues, isNamedVariables } from "../../named-values.ts";
import type { NamedValues, NamedVariables } from "../../result.ts";
import type { InspectRequest, Question } from "./types.ts";

// Not `z.record`, which would drop a variable named `__proto__`.
const namedValues = z.custom<NamedValues>(isNamedValues, "Expected numbers, or lists of numbers, by name");
const variables = z.custom<NamedVariables>(isNamedVariables, "Expected numbers, or lists of numbers, by name");
const position = z.int().nonnegative();
const pair = z.tuple([z.number(), z.number()]);
const plane = z.tuple([position, position]);
const view = z
  .array(pair.refine(([low, high]) => low < high, "Expected a range from low to high"))
  .max(2)
  .optional();

export const dataReferences = z.array(z.object({ name: z.string(), file: z.string(), hash: z.string() }));

const subject = z.object({
  text: z.string(),
  parameters: namedValues.optional(),
  data: dataReferences.optional(),
  at: z.union([
    z.array(z.number()),
    z.object({
      variables,
      objective: z.number().nullable(),
      exactVariables: z.custom<NamedDecimals>(isNamedDecimals).optional(),
      workingDigits: z.int().min(16).max(400).optional(),
    }),
  ]),
  landmarks: z.array(z.object({ constraint: position, index: z.array(z.number()) })).optional(),
});

const plot = z.object({
  expressions: z.array(z.string()).min(1).max(8),
  against: z.string(),
  indices: z
    .array(z.object({ name: z.string(), from: z.string(), to: z.string() }))
    .min(1)
    .max(2),
});

const overview = z.object({ kind: z.literal("overview"), including: z.array(position).max(100).optional() });
const constraints = z.object({
  kind: z.literal("constraints"),
  constraints: z.array(position).optional(),
  plane: plane.nullable().optional(),
  view,
  points: z.int().min(2).max(10_000).optional(),
});
const expressions = z.object({ kind: z.literal("expressions"), plot, view });
const figures = z.object({
  kind: z.literal("figures"),
  only: z.string().optional(),
  view,
  frequencyScale: z.enum(["linear", "log"]).optional(),
});

export const questionSchema: z.ZodType<Question, Question> = z.discriminatedUnion("kind", [
  overview,
  constraints,
  expressions,
  figures,
]) as z.ZodType<Question, Question>;

/** Checks a request that came from outside the process. */
export const inspectRequestSchema: z.ZodType<InspectRequest, InspectRequest> = z.discriminatedUnion("kind", [
  subject.extend(overview.shape),
  subject.extend(constraints.shape),
  subject.extend(expressions.shape),
  subject.extend(figures.shape),
  subject.pick({ text: true, parameters: true, data: true }).extend({ kind: z.literal("suggestions") }),
  subject.extend({ kind: z.literal("region"), plane: plane.optional(), path: z.array(pair).optional(), view }),
]) as z.ZodType<InspectRequest, InspectRequest>;
