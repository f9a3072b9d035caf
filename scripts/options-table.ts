/** Writes the table of options at the end of docs/methods.md from their declaration. */
import { readFileSync, writeFileSync } from "node:fs";
import { format, resolveConfig } from "prettier";
import { describeRange, OPTION_NAMES, OPTIONS, type OptionDeclaration } from "../solver/model/options.ts";
import { formatNumber } from "../solver/numeric/format.ts";

export const PAGE = "docs/methods.md";
const MARK = "<!-- The table below is written by scripts/options-table.ts. -->";

export async function withOptionsTable(page: string): Promise<string> {
  const rows = OPTION_NAMES.map((name) => {
    const option: OptionDeclaration = OPTIONS[name];
    const value = option.kind === "boolean" ? option.default : formatNumber(option.default);
    return `| \`${name}\` | ${value} | ${describeRange(option)} | ${option.methods?.join(", ") ?? "all"} | ${option.help} |`;
  });
  const table = ["| Option | Default | Values | Methods | Meaning |", "|-|-|-|-|-|", ...rows].join("\n");
  return format(`${page.split(MARK)[0]}${MARK}\n\n${table}\n`, { ...(await resolveConfig(PAGE)), filepath: PAGE });
}

if (import.meta.main) writeFileSync(PAGE, await withOptionsTable(readFileSync(PAGE, "utf8")));
