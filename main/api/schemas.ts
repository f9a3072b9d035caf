/** What each call accepts. The compiler holds these to the types of the contract. */
import { z } from "zod";
import { SORT_KEYS } from "../../db/records.ts";
import { dataReferences, inspectRequestSchema, questionSchema } from "../../solver/views/inspect/schema.ts";
import { isNamedValues, isNamedVariables, isRecord } from "../../solver/named-values.ts";
import { METHOD_NAMES, type OptionOverrides } from "../../solver/model/options.ts";
import { type NamedValues, type NamedVariables, STATUSES, VERDICTS } from "../../solver/result.ts";
import { ASSURANCES } from "../../solver/views/report/certificate.ts";
import { CSV_TABLES, DECIMAL_MARKS, EXPORT_FORMATS, PAPER_SIZES, SEPARATORS } from "../export/settings.ts";
import type { CallName, ExportRequest, Input, Json } from "./contract.ts";

const LARGEST_PAGE = 10_000;

function boundedText(what: string, most: number): z.ZodString {
  return z.string().max(most, `${what} passes the limit of ${most} characters.`);
}

function boundedList<Item extends z.ZodType>(item: Item, what: string, most: number): z.ZodArray<Item> {
  return z.array(item).max(most, `There are more ${what} than the limit of ${most}.`);
}

const namedValues = z.custom<NamedValues>(isNamedValues, "Expected numbers, or lists of numbers, by name.");
const namedVariables = z.custom<NamedVariables>(isNamedVariables, "Expected numbers, or lists of numbers, by name.");
// Each option is checked where they are resolved.
const options = z.custom<OptionOverrides>(isRecord, "Expected options by name.");

const nothing = z.object({});
const id = z.object({ id: z.string() });
const ids = z.object({ ids: z.array(z.string()) });
const replaces = z.array(z.string()).optional();
const name = boundedText("The name", 500).trim();
const requiredName = name.min(1, "The name must not be empty.");
const tags = boundedList(boundedText("A tag", 100).trim().min(1, "A tag must not be empty."), "tags", 100);
const method = z.enum(METHOD_NAMES);
const paging = { offset: z.int().min(0).optional(), limit: z.int().min(0).max(LARGEST_PAGE).optional() };
const time = z
  .string()
  .refine((text) => text === "" || !Number.isNaN(Date.parse(text)), "Expected a date such as 2025-03-31.")
  .transform((text) => text && new Date(text).toISOString());

const files = z.custom<Record<string, string>>(
  (value) => isRecord(value) && Object.values(value).every((content) => typeof content === "string"),
  "Expected the texts of files, by name.",
);
const data = { data: dataReferences.optional(), files: files.optional() };

const solveRequest = z.object({
  ...data,
  text: z.string(),
  method: method.optional(),
  parameters: namedValues.optional(),
  options: options.optional(),
  start: namedVariables.optional(),
});
const filing = { problem: requiredName, problemId: z.string().optional() };

const selection = {
  filter: z
    .object({
      problems: z.array(z.string()),
      problemId: z.string(),
      methods: z.array(method),
      statuses: z.array(z.enum([...STATUSES, "running"])),
      verdicts: z.array(z.enum(VERDICTS)),
      assurances: z.array(z.enum(ASSURANCES)),
      tags: z.array(z.string()).max(100),
      starred: z.boolean(),
      since: time,
      until: time,
      sweepId: z.string(),
      search: boundedText("The search", 500),
    })
    .partial()
    .optional(),
  sort: z.object({ key: z.enum(SORT_KEYS), descending: z.boolean() }).optional(),
};

const sweepRequest = z.object({
  name: name.optional(),
  problems: z.array(z.object({ name: requiredName, text: z.string(), problemId: z.string().optional(), ...data })),
  methods: z.array(method).optional(),
  vary: boundedList(
    z.object({ kind: z.enum(["parameter", "option"]), name: z.string(), values: z.string() }),
    "axes",
    100,
  ),
  parameters: namedValues.optional(),
  options: options.optional(),
});

export const exportRequest: z.ZodType<ExportRequest> = z.object({
  ...selection,
  runIds: z.array(z.string()).optional(),
  format: z.enum(EXPORT_FORMATS),
  table: z.enum(CSV_TABLES).optional(),
  separator: z.enum(SEPARATORS).optional(),
  decimalMark: z.enum(DECIMAL_MARKS).optional(),
  paper: z.enum(PAPER_SIZES).optional(),
});

export const SCHEMAS: { readonly [Name in CallName]: z.ZodType<Input<Name>> } = {
  "app.info": nothing,
  "activity.wait": z.object({ after: z.number().optional() }),
  "preferences.get": nothing,
  "preferences.set": z.object({ key: z.string(), value: z.custom<Json>((value) => value !== undefined) }),
  "gallery.list": nothing,

  "problems.list": z.object({ search: z.string().optional() }),
  "problems.get": id,
  "problems.create": z.object({ name: requiredName, text: z.string() }),
  "problems.rename": id.extend({ name: requiredName, replaces }),
  "problems.saveDraft": id.extend({ text: z.string(), replaces }),
  "problems.keepText": id.extend({ text: z.string() }),
  "problems.attach": id.extend({ file: boundedText("The file's name", 1000).min(1), hash: z.string().nullable() }),
  "data.preview": z.object({ hash: z.string() }),
  "problems.delete": id,
  "problems.restore": id,
  "problems.revisions": id,

  "runs.start": z.object({ ...filing, request: solveRequest }),
  "runs.repeat": id,
  "runs.wait": id,
  "runs.cancel": id,
  "runs.get": id,
  "runs.list": z.object({ ...selection, ...paging }),
  "runs.ids": z.object(selection),
  "runs.facets": nothing,
  "runs.annotate": ids.extend(
    z.object({ name, note: boundedText("The note", 100_000), tags, starred: z.boolean(), replaces }).partial().shape,
  ),
  // A tag from the command line or an archive may be longer than one that can be added here.
  "runs.tag": ids.extend({ add: tags.optional(), remove: z.array(z.string().trim()).optional() }),
  "runs.delete": ids,
  "runs.restore": ids,

  "previews.solve": z.object({
    request: solveRequest,
    warmStart: namedVariables.optional(),
    questions: z.array(questionSchema).max(100).optional(),
  }),
  "previews.keep": id.extend(filing),
  inspect: z.object({ requests: z.array(inspectRequestSchema).max(100) }),

  "sweeps.outline": sweepRequest,
  "sweeps.start": sweepRequest,
  "sweeps.paper": nothing,
  "sweeps.resume": id,
  "sweeps.cancel": id,
  "sweeps.list": nothing,
  "sweeps.get": id,
  "sweeps.rows": id.extend(paging),
  "sweeps.rename": id.extend({ name: requiredName, replaces }),
  "sweeps.delete": id,
  "sweeps.restore": id,

  "bin.list": nothing,
  "bin.restore": id.extend({ kind: z.enum(["problem", "sweep", "runs"]) }),
};
