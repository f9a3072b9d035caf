import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { isLeaf } from "../../../solver/expression/graph.ts";
import { decodeText, readProblem } from "../../../solver/language/index.ts";
import { valuesAt } from "../../../solver/expression/values.ts";

const ROOT = join(import.meta.dirname, "../../..");

export const readText = (path) => decodeText(readFileSync(join(ROOT, path)));

/** The data files that lie beside the examples. */
export const EXAMPLE_FILES = Object.fromEntries(
  readdirSync(join(ROOT, "examples"))
    .filter((file) => file.endsWith(".csv"))
    .map((file) => [file, readText(join("examples", file))]),
);

/** The name and the text of each .sip file in a folder. */
export function problemsIn(folder) {
  const files = readdirSync(join(ROOT, folder)).filter((file) => file.endsWith(".sip"));
  return files.map((file) => [file.replace(".sip", ""), readText(join(folder, file))]);
}

function fold(graph, root, leaf, combine) {
  const values = new Map();
  for (const node of graph.reachable([root])) {
    const args = graph.args[node];
    const kind = graph.kind[node];
    values.set(
      node,
      !isLeaf(kind)
        ? combine(
            kind,
            args.map((arg) => values.get(arg)),
          )
        : leaf(kind, graph.value[node]),
    );
  }
  return values.get(root);
}

export function valueOf({ graph }, node, x = [], y = []) {
  return valuesAt(graph, [node], x, y)[0];
}

/** Equal for two nodes exactly where they are the same expression, however their graphs are numbered. */
function fingerprint(graph, node) {
  const combine = (kind, args) => {
    const ordered = kind === "add" || kind === "multiply" ? args.toSorted() : args;
    return createHash("sha1").update(`${kind}(${ordered})`).digest("base64");
  };
  return fold(graph, node, (kind, value) => `${kind} ${value}`, combine);
}

/** All that a text means, but for its line numbers. */
export function meaningOf(text, parameters?) {
  const { graph, objective, constraints, ...rest } = readProblem(text, parameters, {
    files: EXAMPLE_FILES,
    writesOut: true,
  });
  return {
    ...rest,
    objective: fingerprint(graph, objective),
    constraints: constraints.map(({ label, node, equality, definesLevel, indexSet }) => ({
      label: label.replace(/^line \d+( #\d+)?/, "line"),
      node: fingerprint(graph, node),
      equality,
      definesLevel,
      indexSet: { ...indexSet, where: indexSet.where.map((cut) => fingerprint(graph, cut)) },
    })),
  };
}
