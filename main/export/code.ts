/** One run's answer as source code. A worker writes it, since the problem is read again and sampled. */
import manifest from "../../package.json" with { type: "json" };
import type { CodeLanguage } from "../../solver/views/code/types.ts";
import { fileStem } from "./file-names.ts";
import { ExportError, type ExportSettings } from "./settings.ts";
import type { ExportSource } from "./source.ts";

/** A stem that is a name in every language, so that the file can be imported. One word might hide a library's. */
export function moduleName(text: string): string {
  const plain = fileStem(text.normalize("NFKD").replace(/[^ -~]/g, ""), "forall").replaceAll("-", "_");
  return (!/^[a-z]/i.test(plain) ? `answer_${plain}` : plain.includes("_") ? plain : `${plain}_answer`).slice(0, 50);
}

export const codeWriter = (language: CodeLanguage) =>
  async function* (source: ExportSource, { name }: ExportSettings): AsyncGenerator<Uint8Array> {
    if (source.count > 1)
      throw new ExportError(`Code is written for one run, and ${source.count} are chosen. Name one.`);
    const [run] = source.runs();
    if (!run?.result || run.status === "error") throw new ExportError("The run has no answer to write as code.");
    const text = await source.code({
      ...run.request,
      language,
      result: run.result,
      title: run.problem,
      origin: `Forall ${manifest.version}, from the run ${run.id.slice(0, 8)}`,
      name: name ?? moduleName(run.name || run.problem),
    });
    yield Buffer.from(text);
  };
