const LONGEST_QUOTE = 40;
const LONGEST_LIST = 20;

/** Text from a file, fit to stand in a message: quoted, short, and free of control characters. */
export function quote(text: string): string {
  const shown = text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text;
  return `"${shown.replace(/\p{Cc}/gu, ' ')}"`;
}

/** A column by its name or, in a table with no header, by its position. */
export function columnLabel(
  table: { columns: string[]; dialect: { header: boolean } },
  column: number,
): string {
  return table.dialect.header ? quote(table.columns[column]) : `column ${column + 1}`;
}

export function quoteAll(texts: string[]): string {
  const more = texts.length > LONGEST_LIST ? ` and ${texts.length - LONGEST_LIST} more` : '';
  return texts.slice(0, LONGEST_LIST).map(quote).join(', ') + more;
}
