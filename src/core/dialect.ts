/** How a table's text is laid out. Where a part does not apply to the format, it is neutral. */
export interface Dialect {
  gzip: boolean;
  /** A name from the WHATWG Encoding standard, such as utf-8 or windows-1252. */
  encoding: string;
  /** A single space stands for any run of spaces and tabs. Null unless the text is delimited. */
  delimiter: string | null;
  /** Whether the columns have names. In delimited text, they take the first line of the table. */
  header: boolean;
  /** The lines above the header, or above the first row if there is no header. */
  skipLines: number;
  /** In JSON, the keys that lead to the array of records, or null if they are in no array. */
  recordPath: string[] | null;
}
