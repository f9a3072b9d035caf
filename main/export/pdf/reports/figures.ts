/** The pictures that a problem's form calls for, as the window draws them. */
import type { Run } from "../../../../db/records.ts";
import type { Result } from "../../../../solver/result.ts";
import type { Figure } from "../../../../solver/views/charts/types.ts";
import { subjectOf } from "../../../../solver/views/report/subject.ts";
import type { ExportSource } from "../../source.ts";
import { charts, describeFailure, note, type Block } from "../blocks.ts";

export async function figureBlocks({ request }: Run, result: Result, source: ExportSource): Promise<Block[]> {
  let figures: readonly Figure[];
  try {
    figures = await source.inspect({ kind: "figures", ...subjectOf(request.text, result) });
  } catch (error) {
    return [note(describeFailure("The pictures", error))];
  }
  return [
    ...charts(figures.map((figure) => ({ ...figure, zeroLine: figure.reference === 0 }))),
    ...figures.flatMap(({ title, caption }) => (caption ? [note(`${title}. ${caption}`)] : [])),
  ];
}
