import { readFileSync } from "node:fs";
import { join } from "node:path";
import { PAPER_EXAMPLES } from "../../solver/views/report/paper.ts";
import type { Example, SweepRequest } from "./types.ts";

function readExample(resources: string, file: string): string {
  return readFileSync(join(resources, "examples", file), "utf8");
}

export function readGallery(resources: string): Example[] {
  const entries: Omit<Example, "text">[] = JSON.parse(readExample(resources, "gallery.json"));
  return entries.map((entry) => ({ ...entry, text: readExample(resources, entry.file) }));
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
