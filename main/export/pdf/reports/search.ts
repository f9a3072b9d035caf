/** How a global search closed in and, for two variables, the boxes that it ruled out. */
import type { Run } from "../../../../db/records.ts";
import type { Result } from "../../../../solver/result.ts";
import { chartAxis } from "../../../../solver/views/charts/constraints.ts";
import {
  optimumMarks,
  RULED_OUT_CAPTION,
  RULED_OUT_TITLE,
  searchCharts,
  searchedPlane,
} from "../../../../solver/views/charts/search.ts";
import type { Pair, Region } from "../../../../solver/views/inspect/types.ts";
import { describeSearchEffort } from "../../../../solver/views/report/search.ts";
import { subjectOf } from "../../../../solver/views/report/subject.ts";
import type { ExportSource } from "../../source.ts";
import { charts, describeFailure, note, type Block, type Series } from "../blocks.ts";

/** Lines as one series, with a gap after each. */
function joined(lines: readonly (readonly Pair[])[]): Pick<Series, "x" | "y"> {
  return {
    x: lines.flatMap((line) => [...line.map(([x]) => x), line[0][0]]),
    y: lines.flatMap((line) => [...line.map(([, y]) => y), null]),
  };
}

async function ruledOut({ request }: Run, result: Result, source: ExportSource): Promise<Block[]> {
  const searched = searchedPlane(result);
  if (searched === null) return [];
  const { plane, view, fromStart } = searched;
  let region: Region;
  try {
    region = await source.inspect({ kind: "region", ...subjectOf(request.text, result), plane, view });
  } catch (error) {
    return [note(describeFailure("The boxes", error))];
  }
  const outlines = (result.search?.ruledOut?.boxes ?? []).map(([left, right, bottom, top]): Pair[] => [
    [left, bottom],
    [right, bottom],
    [right, top],
    [left, top],
    [left, bottom],
  ]);
  const label = region.equalities.length > 0 ? "inequalities hold" : "feasible";
  const layers: Series[] = [
    { label, colour: 0, shade: "inside", ...joined(region.feasible) },
    { label: "equality holds", colour: 2, ...joined(region.equalities) },
    { label: "ruled out", colour: "muted", ...joined(outlines) },
    ...optimumMarks(result.status, region.point, fromStart),
  ];
  const [x, y] = [region.horizontal, region.vertical].map(chartAxis);
  const series = layers.filter((layer) => layer.x.length > 0);
  return [...charts([{ title: RULED_OUT_TITLE, x, y, series }]), note(RULED_OUT_CAPTION)];
}

export async function searchBlocks(run: Run, result: Result, source: ExportSource): Promise<Block[]> {
  const effort = describeSearchEffort(result);
  if (effort === null) return [];
  return [note(effort), ...charts(searchCharts(result.search?.trace ?? [])), ...(await ruledOut(run, result, source))];
}
