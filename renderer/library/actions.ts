/** The ways in which a problem comes into the workbench, or leaves as a file. Each shows its own failure. */
import { tick } from "svelte";
import type { Example, Run } from "../../main/api/contract.ts";
import { dataSourcesOf } from "../../solver/language/data/sources.ts";
import { grouped, LIMITS } from "../../solver/language/limits.ts";
import { decodeText } from "../../solver/language/text/decode.ts";
import { DATA_ENDINGS } from "../data/attachments.svelte.ts";
import { attachmentFor, attachmentsOf, keyOfData } from "../data/references.ts";
import { giveCommand } from "../frame/commands.ts";
import { navigation } from "../frame/navigation.svelte.ts";
import { withPlainLineEnds } from "../saving/fields.ts";
import { chooseFiles } from "../ui/files.ts";
import { attempt, messageOf, toasts } from "../ui/toasts.svelte.ts";
import type { OpenProblem } from "../workbench/open-problem.svelte.ts";
import { library } from "./library.svelte.ts";

const STARTER = `# Change this into a problem of your own.
# F1 opens the language reference.
param radius = 1
var x1, x2

maximize x1 + 2*x2
disc: x1*cos(y) + x2*sin(y) <= radius
  for y in [0, 2*pi]
`;

export async function newProblem(): Promise<void> {
  if (!(await attempt(() => library.create("Untitled", STARTER)))) return;
  await tick();
  giveCommand("edit");
}

export async function openExample({ title, text, data }: Example, { solve = false } = {}): Promise<void> {
  const problem = await attempt(() => library.create(title, text));
  if (data) await attempt(async () => problem?.attachments.setAll(attachmentsOf(text, data)));
  if (solve) await problem?.solving.solve();
}

async function readText(file: File): Promise<string> {
  // No encoding takes more than four bytes where UTF-8 takes one, so a larger file need not be read.
  const text = file.size <= 4 * LIMITS.textBytes ? decodeText(new Uint8Array(await file.arrayBuffer())) : null;
  if (text === null || new Blob([text]).size > LIMITS.textBytes) {
    throw new Error(`It is over the limit of ${grouped(LIMITS.textBytes)} bytes of text.`);
  }
  if (text.includes("\0")) throw new Error("It is not a text file. Archives of runs are imported in the History.");
  return withPlainLineEnds(text);
}

function asksFor({ text }: OpenProblem, { name }: File): boolean {
  return dataSourcesOf(text).some(({ path }) => attachmentFor(path, [{ file: name }]));
}

function isData(file: File, shown: OpenProblem | undefined): boolean {
  return (
    (shown !== undefined && asksFor(shown, file)) ||
    DATA_ENDINGS.some((ending) => file.name.toLowerCase().endsWith(ending))
  );
}

/** Data goes to those of the problems that come with it which ask for it, or else to the last one that is opened. */
async function attachFiles(files: readonly File[], problems: readonly OpenProblem[]): Promise<void> {
  for (const file of files) {
    const asking = problems.filter((problem) => asksFor(problem, file));
    if (problems.length === 0)
      toasts.fail(`Could not attach “${file.name}”. Open the problem that reads it first.`, file.name);
    for (const problem of asking.length > 0 ? asking : problems.slice(-1)) await problem.attachments.add(file);
  }
}

export async function openFiles(files: readonly File[]): Promise<void> {
  const shown = navigation.route.view === "workbench" ? library.opened.get(navigation.route.id ?? "") : undefined;
  const data = files.filter((file) => isData(file, shown));
  const opened: OpenProblem[] = [];
  for (const file of files.filter((each) => !data.includes(each))) {
    try {
      opened.push(await library.create(file.name.replace(/(?<=.)\.(sip|txt)$/i, ""), await readText(file)));
      toasts.dismissFailuresOf(file.name);
    } catch (error) {
      toasts.fail(`Could not open “${file.name}”. ${messageOf(error)}`, file.name);
    }
  }
  await attachFiles(data, opened.length > 0 || shown === undefined ? opened : [shown]);
}

export async function chooseAndOpenFiles(): Promise<void> {
  await openFiles(await chooseFiles([".sip", ".txt", ...DATA_ENDINGS].join(), true));
}

export function saveAsFile({ draft }: OpenProblem): void {
  draft.field.saveAsFile?.();
}

/** A problem of the library whose draft is the text that the run solved. No draft is overwritten to get one. */
async function problemOf({ problem: name, problemId, request }: Run): Promise<OpenProblem> {
  const text = withPlainLineEnds(request.text);
  const related = library.problems?.filter((other) => other.id === problemId || other.name.startsWith(name)) ?? [];
  for (const { id } of related) {
    const problem = await library.open(id);
    await problem.draft.catchUp();
    if (problem.text === text && keyOfData(problem.data) === keyOfData(request.data)) return problem;
  }
  const problem = await library.create(name, text);
  await problem.attachments.setAll(attachmentsOf(text, request.data));
  return problem;
}

/** Opens a run's text with its settings; with `asStart`, set to start from the run's answer. */
export async function openInEditor(run: Run, { asStart = false } = {}): Promise<void> {
  const problem = await attempt(() => problemOf(run));
  if (!problem) return;
  problem.settings.adopt(asStart ? { ...run.request, start: run.result?.variables } : run.request);
  problem.solving.follow(run.id);
  navigation.openProblem(problem.id);
}
