/** What can be typed into a record, and the calls that read and write it. */
import type { CallName, Input, Output, ProblemSummary, RunSummary, SweepSummary } from "../../main/api/contract.ts";
import { formatCount } from "../../solver/numeric/format.ts";
import { call } from "../api/client.ts";
import { describeRun } from "../experiments/common/labels.ts";
import { download, fileName } from "../ui/files.ts";
import { Edit, type EditedField } from "./edit.svelte.ts";

/** A browser lets a request outlive its page only up to 64 kB, and a character takes up to six bytes in JSON. */
export const LONGEST_KEPT_ALIVE = 10_000;

/** The editor knows one kind of line end, and the offsets of errors must agree with it. */
export function withPlainLineEnds(text: string): string {
  return text.replace(/\r\n?/g, "\n");
}

function send<Name extends CallName>(name: Name, input: Input<Name>): Promise<Output<Name>> {
  return call(name, input, { keepalive: JSON.stringify(input).length <= 2 * LONGEST_KEPT_ALIVE });
}

const edits = new Map<string, Edit>();

/** The same edit for as long as the window lives, so that coming back to a record finds what was typed on it. */
function editOf(key: string, listed: string, field: EditedField): Edit {
  const edit = edits.get(key)?.notice(listed) ?? new Edit(listed, field);
  edits.set(key, edit);
  return edit;
}

const required = (typed: string): string | null => typed.trim() || null;

export function problemName({ id, name }: ProblemSummary): Edit {
  const edit: Edit = editOf(`problem ${id}`, name, {
    describe: () => `the name of “${edit.stored}”`,
    finish: required,
    read: async () => (await call("problems.get", { id })).name,
    write: async (name, replaces) => (await send("problems.rename", { id, name, replaces })).name,
  });
  return edit;
}

export function problemDraft(id: string, text: string, name: Edit): Edit {
  const edit: Edit = editOf(`draft ${id}`, withPlainLineEnds(text), {
    describe: () => `the text of “${name.wanted}”`,
    read: async () => withPlainLineEnds((await call("problems.get", { id })).text),
    write: async (text, replaces) => void (await send("problems.saveDraft", { id, text, replaces })),
    keep: (text) => call("problems.keepText", { id, text }),
    saveAsFile: () => download(fileName(name.wanted, "sip"), edit.text),
  });
  return edit;
}

export function runText(run: RunSummary, part: "name" | "note"): Edit {
  const { id } = run;
  return editOf(`${part} ${id}`, withPlainLineEnds(run[part]), {
    describe: () => `the ${part} of the run “${describeRun(run)}”`,
    finish: part === "name" ? (typed) => typed.trim() : undefined,
    read: async () => withPlainLineEnds((await call("runs.get", { id }))[part]),
    write: async (text, replaces) => void (await send("runs.annotate", { ids: [id], [part]: text, replaces })),
  });
}

export function sweepName({ id, name }: SweepSummary): Edit {
  const edit: Edit = editOf(`sweep ${id}`, name, {
    describe: () => `the name of the sweep “${edit.stored}”`,
    finish: required,
    read: async () => (await call("sweeps.get", { id })).name,
    write: async (name, replaces) => void (await send("sweeps.rename", { id, name, replaces })),
  });
  return edit;
}

/** One entry of tags, with commas between them. They join whatever tags the runs have, so nothing can conflict. */
export function newTags(ids: readonly string[], onfinish: () => void): Edit {
  const tagsIn = (text: string): string[] => text.split(",").flatMap((word) => word.trim() || []);
  return new Edit("", {
    describe: () => `the tags of ${formatCount(ids.length, "run")}`,
    finish(typed) {
      if (tagsIn(typed).length === 0) return null;
      onfinish();
      return typed;
    },
    read: () => Promise.resolve(""),
    write: async (text) => void (await send("runs.tag", { ids, add: tagsIn(text) })),
  });
}
