/** Set above what real files need, so that a runaway file is refused quickly. */
export const LIMITS = {
  /** One line, quoted field or JSON record. */
  recordBytes: 16e6,
  columns: 500_000,
  /** Bounds the work on JSON objects whose keys are data, such as ids. */
  jsonColumns: 2000,
  /** Of JSON, and of a workbook's XML. */
  nesting: 64,
  /** Ratings compress five to twenty times; only repeated filler comes near gzip's best of 1,032. */
  unpackRatio: 200,
  /** A packed file may always unpack to this much, whatever its ratio. */
  unpackAllowanceBytes: 32e6,
  /** In one zip archive, or one folder of Parquet parts. */
  files: 100_000,
  /** Excel's own, which also bound the gaps that a sheet's cells can ask for. */
  sheetRows: 1_048_576,
  sheetColumns: 16_384,
  /** With more files or sheets than this, the user is asked which holds the ratings. */
  weighedTables: 40,
  /**
   * What cannot be read in one pass is held in memory: a workbook's shared texts, a workbook or
   * Parquet file inside an archive, and the used columns of JSON that is written column by column.
   */
  heldBytes: 500e6,
  ratings: 500_000_000,
  /** Of users, and of items. A JavaScript Map holds at most 2²⁴ keys. */
  ids: 16_000_000,
  /** A larger catalogue or user table is read only when the user names it or filters on it. */
  foundTableBytes: 1e9,
  /** Items and users with no ratings cost every model time and memory, so a flood of them is left out. */
  unratedRows: 100_000,
  /** Of a catalogue or user table, not counting those that make up a vector or the categories. */
  sideColumns: 200,
  /** Of their cells, as the first rows suggest. A model file holds them as one JSON text. */
  sideBytes: 400e6,
  /** The terms of one feature column. */
  vocabulary: 50_000,
  /** Free text that is longer than this on average is not kept with a model. */
  fieldLength: 200,
  /** Of such text, the start gives the words. */
  proseBytes: 2000,
  /** In one column of vectors. */
  vectorNumbers: 50_000_000,
} as const;
