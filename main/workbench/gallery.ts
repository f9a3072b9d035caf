import { readFileSync } from "node:fs";
import { join } from "node:path";
import { dataSourcesOf } from "../../solver/language/data/sources.ts";
import { PAPER_EXAMPLES } from "../../solver/views/report/paper.ts";
import type { DataShelf } from "./data.ts";
import type { Example, SweepRequest } from "./types.ts";

function readExample(resources: string, file: string): string {
  return readFileSync(join(resources, "examples", file), "utf8");
}

/** The data files that lie beside the examples go on the shelf, so that a copy can be solved at once. */
export function readGallery(resources: string, shelf: DataShelf): Example[] {
  const entries: Omit<Example, "text">[] = JSON.parse(readExample(resources, "gallery.json"));
  return entries.map((entry) => {
    const text = readExample(resources, entry.file);
    const files = dataSourcesOf(text).map(({ path }) => [path, readExample(resources, path)] as const);
    return shelf.take({ ...entry, text, files: files.length > 0 ? Object.fromEntries(files) : undefined });
  });
}

/** The paper's five examples, by its own algorithm and by the two that we set beside it. */
export function paperSweep(resources: string): SweepRequest {
  return {
    name: "Reproduce the paper",
    problems: PAPER_EXAMPLES.map(({ file }) => ({
      name: file.replace(/\.sip$/, ""),
      text: readExample(resources, file),
    })),
    methods: ["spg", "smoothing", "auto"],
    vary: [],
  };
}
