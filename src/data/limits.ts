/** Set above what real files need, so that a runaway file is refused quickly. */
export const LIMITS = {
  /** One line, quoted field or JSON record. */
  recordBytes: 16e6,
  columns: 500_000,
  jsonDepth: 64,
  /** Ratings compress five to twenty times; only repeated filler comes near gzip's best of 1,032. */
  unpackRatio: 200,
  /** A gzip file may always unpack to this much, whatever its ratio. */
  unpackAllowanceBytes: 32e6,
  ratings: 500_000_000,
  /** Of users, and of items. A JavaScript Map holds at most 2²⁴ keys. */
  ids: 16_000_000,
  /** A larger catalogue is read only when the user names it or filters on it. */
  foundCatalogueBytes: 1e9,
  /** Unrated catalogue items cost every model time and memory, so a flood of them is left out. */
  unratedItems: 100_000,
} as const;
