import type { Example, Source } from "../../../main/api/contract.ts";
import type { Parameter } from "../../../solver/model/problem.ts";
import { call } from "../../api/client.ts";
import { analyseText } from "../../editor/analyser.ts";
import { library } from "../../library/library.svelte.ts";
import { problemKey } from "./form.ts";

/** A problem that can be ticked in the form. */
export interface Candidate {
  readonly value: string;
  readonly label: string;
  readonly group: string;
  readonly load: () => Promise<ReadSource>;
}

export interface ReadSource {
  readonly source: Source;
  readonly parameters: readonly Parameter[];
  /** The first error in the text. */
  readonly fault: string | null;
}

async function read(source: Source): Promise<ReadSource> {
  const { outline, errors } = await analyseText(source.text, source.data);
  const fault = errors.length > 0 ? `${source.name}, line ${errors[0].line}: ${errors[0].message}` : null;
  return { source, parameters: outline?.parameters ?? [], fault };
}

function candidate(value: string, label: string, group: string, fetch: () => Source | Promise<Source>): Candidate {
  let loaded: ReadSource | undefined;
  return { value, label, group, load: async () => (loaded ??= await read(await fetch())) };
}

function fromGallery({ file, title, group, text, data }: Example): Candidate {
  return candidate(problemKey("gallery", file), title, group, () => ({ name: file.replace(/\.sip$/, ""), text, data }));
}

/** The texts of a copied sweep, then the library, then the gallery. */
export async function listCandidates(copied: readonly Source[]): Promise<Candidate[]> {
  const [problems, gallery] = await Promise.all([call("problems.list", {}), call("gallery.list", {})]);
  return [
    ...copied.map((source, i) =>
      candidate(problemKey("copied", i), source.name, "As in the earlier sweep", () => source),
    ),
    ...problems.map(({ id, name }) =>
      candidate(problemKey("library", id), name, "Your library", async () => {
        // As the editor has it, which may be ahead of the database.
        const problem = await library.open(id);
        await problem.draft.catchUp();
        return { name, text: problem.text, problemId: id, data: problem.data };
      }),
    ),
    ...gallery.map(fromGallery),
  ];
}
