/** Which of a problem's files each `data` statement reads. */
import type { Attachment } from "../../main/api/contract.ts";
import { dataSourcesOf } from "../../solver/language/data/sources.ts";
import type { DataReference } from "../../solver/result.ts";

/** A file that is attached has no folder, so `runs/a.csv` in the text finds `a.csv`. */
export function attachmentFor<File extends Pick<Attachment, "file">>(
  path: string,
  attachments: readonly File[],
): File | undefined {
  const named = (name: string): File | undefined => attachments.find(({ file }) => file === name);
  return named(path) ?? named(path.replace(/^.*[/\\]/, ""));
}

/** Undefined where the text reads none of the files. */
export function referencesOf(text: string, attachments: readonly Attachment[] = []): DataReference[] | undefined {
  const sources = attachments.length === 0 ? [] : dataSourcesOf(text);
  const references = sources.flatMap(({ name, path }) => {
    const found = attachmentFor(path, attachments);
    return found ? [{ name, file: found.file, hash: found.hash }] : [];
  });
  return references.length > 0 ? references : undefined;
}

/** The files of a run, under the paths by which its text asks for them. */
export function attachmentsOf(text: string, data: readonly DataReference[] = []): Attachment[] {
  return (data.length === 0 ? [] : dataSourcesOf(text)).flatMap(({ name, path }) =>
    data.filter((each) => each.name === name).map(({ hash }) => ({ file: path, hash })),
  );
}

/** Equal for equal data. */
export const keyOfData = (data: readonly DataReference[] = []): string =>
  data.map(({ name, hash }) => `${name} ${hash}`).join();

/** The text with a statement that reads the file, after the comments at its top, and under a name that it does not use. */
export function withDataStatement(text: string, file: string): string {
  let name = "D";
  for (let number = 2; new RegExp(`\\b${name}\\b`).test(text); number++) name = `D${number}`;
  return text.replace(/^(?:[ \t]*#.*\n)*/, (comments) => `${comments}data ${name} = csv("${file}")\n`);
}
