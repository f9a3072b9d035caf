import { Refusal } from "../errors.ts";
import type { Stretch } from "../text/lines.ts";
import type { Token } from "../text/tokens.ts";
import { isQuoted, unquoted } from "./arrays.ts";
import type { Cursor } from "./cursor.ts";
import type { DataSource } from "./tree.ts";

/** `data` is no reserved word. It begins a statement only before a name, `=` and a file. */
export function isDataSource(tokens: readonly Token[], { start, end }: Stretch): boolean {
  if (end - start < 4 || tokens[start + 2].text !== "=" || tokens[start].text.toLowerCase() !== "data") return false;
  const isCall = tokens[start + 3].text.toLowerCase() === "csv" && tokens[start + 4]?.text === "(";
  return tokens[start + 1].kind === "name" && (isCall || tokens.slice(start, end).some(isQuoted));
}

export function readDataSource(cursor: Cursor): DataSource {
  const { from, line } = cursor.next();
  const name = cursor.next().text;
  cursor.next();
  const [word, opener, file, closer] = [cursor.next(), cursor.next(), cursor.next(), cursor.next()];
  if (
    word.text.toLowerCase() !== "csv" ||
    opener.text !== "(" ||
    !isQuoted(file) ||
    closer.text !== ")" ||
    file.text === '""'
  ) {
    const span = { from: word.from, to: cursor.tokens[cursor.stretch.end - 1].to };
    throw new Refusal(span, `Name the file in double quotes, as in data ${name} = csv("readings.csv").`);
  }
  cursor.expectEnd();
  return {
    kind: "data",
    from,
    to: closer.to,
    line,
    name,
    path: { from: file.from, to: file.to, text: unquoted(cursor, file) },
  };
}
