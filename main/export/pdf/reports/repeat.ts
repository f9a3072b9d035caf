/** The problem texts and commands with which a reader can repeat what a report shows. */
import type { Axis, Run, SweepPlan } from "../../../../db/records.ts";
import type { DataReference } from "../../../../solver/model/data.ts";
import type { VariableValue } from "../../../../solver/model/problem.ts";
import { formatTensor } from "../../../../solver/numeric/format.ts";
import { fileStem } from "../../file-names.ts";
import type { ExportSource } from "../../source.ts";
import { note, type Attachment, type Block, type DataAttachment, type ListingLine, type Report } from "../blocks.ts";
import type { Summary } from "./run-table.ts";

/** More would be data that nobody reads on paper. */
const MOST_LINES = 300;
const LONGEST_LINE = 2000;
/** Characters that fit a line of a listing. */
const COMMAND_WIDTH = 100;
/** A larger data file would make a report too large to send. */
const MOST_DATA_BYTES = 5_000_000;
const COMMANDS_FILE = "commands.txt";

/** The distinct texts of a report, each under a file name of its own. */
export class ProblemFiles {
  readonly #byText = new Map<string, Attachment>();
  /** Some file systems do not tell upper case from lower. */
  readonly #byStem = new Map<string, Attachment[]>();
  readonly #byHash = new Map<string, DataAttachment>();
  readonly #source: Pick<ExportSource, "data">;

  constructor(source: Pick<ExportSource, "data">) {
    this.#source = source;
  }

  /** The flags that hand a run its data, which is attached unless it is very large. */
  dataFlags(data: readonly DataReference[] = []): string[] {
    return data.map(({ name, file, hash }) => {
      const own = `${fileStem(file.replace(/^.*[/\\]|\.\w+$/g, ""), "data")}_${hash.slice(0, 6)}.csv`;
      const [bytes] = this.#byHash.has(hash) ? [] : this.#source.data(hash);
      if (bytes !== undefined) this.#byHash.set(hash, { name: own, bytes });
      return flag("set", name, this.#byHash.get(hash)?.name ?? own);
    });
  }

  get data(): DataAttachment[] {
    return [...this.#byHash.values()].filter(({ bytes }) => bytes.length <= MOST_DATA_BYTES);
  }

  get omitted(): string[] {
    return [...this.#byHash.values()].flatMap(({ name, bytes }) => (bytes.length > MOST_DATA_BYTES ? name : []));
  }

  nameOf(problem: string, text: string): string {
    let file = this.#byText.get(text);
    if (file === undefined) {
      const stem = fileStem(problem, "problem");
      const namesakes = this.#byStem.get(stem.toLowerCase()) ?? [];
      file = { name: `${stem}${namesakes.length > 0 ? `_${namesakes.length + 1}` : ""}.sip`, text };
      this.#byStem.set(stem.toLowerCase(), [...namesakes, file]);
      this.#byText.set(text, file);
    }
    return file.name;
  }

  get all(): Attachment[] {
    return [...this.#byText.values()];
  }
}

/** As much of an attached file as is worth printing. */
function excerpt(fileName: string, lines: readonly ListingLine[]): Block[] {
  const isLong = ({ text }: ListingLine): boolean => text.length > LONGEST_LINE;
  const shown = lines
    .slice(0, MOST_LINES)
    .map((line) => (isLong(line) ? { ...line, text: `${line.text.slice(0, LONGEST_LINE)} …` } : line));
  const isCut = lines.length > MOST_LINES || lines.some(isLong);
  return [
    { kind: "listing", lines: shown },
    ...(isCut ? [note(`This is cut short. The attached file ${fileName} holds all of it.`)] : []),
  ];
}

export function textListing({ name, text }: Attachment): Block[] {
  const lines = text.trimEnd().split(/\r\n|\r|\n/);
  return excerpt(
    name,
    lines.map((line, i) => ({ mark: String(i + 1), text: line })),
  );
}

function formatSetting(value: VariableValue | boolean): string {
  return typeof value === "boolean" ? String(value) : formatTensor(value);
}

/** For a POSIX shell. A long list may break at its spaces, since line ends inside the quotes do no harm. */
function flag(name: string, key: string, value: string): string {
  const word = `${key}=${value}`;
  return `--${name} ${/^[\w.,=+-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`}`;
}

function flags(name: string, values: Readonly<Record<string, VariableValue | boolean>> = {}): string[] {
  return Object.entries(values).map(([key, value]) => flag(name, key, formatSetting(value)));
}

/** Lines that end in a backslash where the command goes on. */
function breakCommand(words: readonly string[]): string[] {
  const lines = [words[0]];
  for (const word of words.slice(1)) {
    const last = lines.length - 1;
    if (lines[last].length + word.length + 3 <= COMMAND_WIDTH) lines[last] += ` ${word}`;
    else lines.splice(last, 1, `${lines[last]} \\`, `  ${word}`);
  }
  return lines;
}

export function solveCommand(
  { problem, method, request }: Pick<Run, "problem" | "method" | "request">,
  files: ProblemFiles,
): string[] {
  return breakCommand([
    `forall solve ${files.nameOf(problem, request.text)} --method ${method}`,
    ...files.dataFlags(request.data),
    ...flags("set", request.parameters),
    ...flags("option", request.options),
    ...flags("start", request.start),
  ]);
}

function varyFlag({ kind, name, values }: Axis): string {
  // A `param` of the same name would win over the option. No `param` has a dot in its name.
  const key = kind === "option" && !name.includes(".") ? `option.${name}` : name;
  return flag("vary", key, values.map(formatSetting).join(values.length > 8 ? ", " : ","));
}

export function sweepCommand(
  { problems, methods, axes, parameters, options }: SweepPlan,
  files: ProblemFiles,
): string[] {
  return breakCommand([
    "forall sweep",
    ...problems.map(({ name, text }) => files.nameOf(name, text)),
    `--method ${methods.join(",")}`,
    ...axes.map(varyFlag),
    ...new Set(problems.flatMap(({ data }) => files.dataFlags(data))),
    ...flags("set", parameters),
    ...flags("option", options),
  ]);
}

export function commandBlocks(
  commands: readonly ListingLine[],
  runs: readonly Summary[],
  { omitted }: ProblemFiles,
): Block[] {
  const versions = [...new Set(runs.map(({ appVersion }) => appVersion))].join(" and ");
  const engines = [...new Set(runs.flatMap(({ engine }) => engine ?? []))].join(" and ");
  const made =
    versions &&
    ` Solved by Forall ${versions}${engines && ` on ${engines}`}. On another engine the last digits may differ.`;
  const lacking =
    omitted.length > 0
      ? ` Data over ${MOST_DATA_BYTES / 1e6} MB is not: save it as ${omitted.join(" and ")}, or export an archive, which holds it.`
      : "";
  return [
    note(`The files that are needed are attached to this PDF.${lacking}${made}`),
    ...excerpt(COMMANDS_FILE, commands),
  ];
}

export function attachmentsOf(commands: readonly ListingLine[], files: ProblemFiles): Report["attachments"] {
  return [...files.all, ...files.data, { name: COMMANDS_FILE, text: commands.map(({ text }) => `${text}\n`).join("") }];
}
