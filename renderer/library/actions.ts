/** The ways in which a problem comes into the workbench, or leaves as a file. Each shows its own failure. */
import { tick } from "svelte";
import type { Example, Run } from "../../main/api/contract.ts";
import { grouped, LIMITS } from "../../solver/language/limits.ts";
import { decodeText } from "../../solver/language/text/decode.ts";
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

export async function openExample({ title, text }: Example, { solve = false } = {}): Promise<void> {
  const problem = await attempt(() => library.create(title, text));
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

export async function openFiles(files: readonly File[]): Promise<void> {
  for (const file of files) {
    try {
      await library.create(file.name.replace(/(?<=.)\.(sip|txt)$/i, ""), await readText(file));
      toasts.dismissFailuresOf(file.name);
    } catch (error) {
      toasts.fail(`Could not open “${file.name}”. ${messageOf(error)}`, file.name);
    }
  }
}

export async function chooseAndOpenFiles(): Promise<void> {
  await openFiles(await chooseFiles(".sip,.txt", true));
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
    if (problem.text === text) return problem;
  }
  return library.create(name, text);
}

/** Opens a run's text with its settings; with `asStart`, set to start from the run's answer. */
export async function openInEditor(run: Run, { asStart = false } = {}): Promise<void> {
  const problem = await attempt(() => problemOf(run));
  if (!problem) return;
  problem.settings.adopt(asStart ? { ...run.request, start: run.result?.variables } : run.request);
  problem.solving.follow(run.id);
  navigation.openProblem(problem.id);
}
