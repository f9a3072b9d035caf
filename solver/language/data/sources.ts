import { Source, type LocatedError } from "../errors.ts";
import { parseStatements } from "../syntax/parse.ts";

/** A `data` statement, and the place of its path. */
export interface DataSourceAt extends Omit<LocatedError, "message"> {
  readonly name: string;
  readonly path: string;
}

/** The files that a text asks for, even where it has errors elsewhere. */
export function dataSourcesOf(text: string): DataSourceAt[] {
  if (!/csv/i.test(text)) return [];
  return parseStatements(new Source(text)).statements.flatMap((statement) => {
    if (statement.kind !== "data") return [];
    const located = new Source(text);
    located.report(statement.path, "");
    const [{ line, column, from, to }] = located.errors();
    return { name: statement.name, path: statement.path.text, line, column, from, to };
  });
}
