/** The export formats. A new one is a writer, a row here and its name in `EXPORT_FORMATS`. */
import { CODE_LANGUAGES, type CodeLanguage } from "../../solver/views/code/types.ts";
import { writeArchive } from "./archive/write.ts";
import { codeWriter, moduleName } from "./code.ts";
import { writeCsv } from "./csv/csv.ts";
import { fileStem } from "./file-names.ts";
import { writeLatex } from "./latex/latex.ts";
import { ExportError, type ExportSettings } from "./settings.ts";
import type { ExportSource } from "./source.ts";

interface Format {
  readonly extension: string;
  readonly mediaType: string;
  /** Whether a file with no runs would be of no use. */
  readonly needsRuns: boolean;
  readonly write: (source: ExportSource, settings: ExportSettings) => AsyncIterable<Uint8Array>;
}

/** PDFKit takes longer to load than most other exports take in all. */
async function* writePdf(source: ExportSource, settings: ExportSettings): AsyncGenerator<Uint8Array> {
  yield* (await import("./pdf/pdf.ts")).writePdf(source, settings);
}

const code = (language: CodeLanguage, extension: string): Format => ({
  extension,
  mediaType: "text/plain; charset=utf-8",
  needsRuns: true,
  write: codeWriter(language),
});

const FORMATS: Record<ExportSettings["format"], Format> = {
  csv: { extension: "csv", mediaType: "text/csv; charset=utf-8", needsRuns: false, write: writeCsv },
  latex: { extension: "tex", mediaType: "application/x-tex; charset=utf-8", needsRuns: true, write: writeLatex },
  pdf: { extension: "pdf", mediaType: "application/pdf", needsRuns: true, write: writePdf },
  archive: { extension: "forall", mediaType: "application/octet-stream", needsRuns: false, write: writeArchive },
  c: code("c", "c"),
  python: code("python", "py"),
  matlab: code("matlab", "m"),
  javascript: code("javascript", "mjs"),
  rust: code("rust", "rs"),
};

export interface ExportedFile {
  /** A suggestion. */
  readonly fileName: string;
  readonly mediaType: string;
  readonly chunks: AsyncIterable<Uint8Array>;
}

function suggestStem(source: ExportSource, { format, table = "runs" }: ExportSettings): string {
  const [only] = source.count === 1 ? source.runs() : [];
  if (only && CODE_LANGUAGES.some((language) => language === format)) return moduleName(only.name || only.problem);
  const subject = fileStem(source.sweep?.name ?? (only?.name || only?.problem) ?? "", "forall");
  if (format === "csv") return `${subject}-${table}`;
  return source.sweep === null && source.count !== 1
    ? `${subject}-${format === "pdf" ? "comparison" : "runs"}`
    : subject;
}

/** Most faults show before the first bytes. Those reject here, while a caller can still answer with an error. */
export async function createExport(settings: ExportSettings, source: ExportSource): Promise<ExportedFile> {
  const { extension, mediaType, needsRuns, write } = FORMATS[settings.format];
  if (needsRuns && source.count === 0) throw new ExportError("There are no runs to export.");
  const rest = write(source, settings)[Symbol.asyncIterator]();
  const first = await rest.next();
  async function* chunks(): AsyncGenerator<Uint8Array> {
    try {
      for (let next = first; next.done !== true; next = await rest.next()) yield next.value;
    } finally {
      await rest.return?.();
    }
  }
  return { fileName: `${suggestStem(source, settings)}.${extension}`, mediaType, chunks: chunks() };
}
