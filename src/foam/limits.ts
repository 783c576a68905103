const MEBIBYTE = 2 ** 20;

/** Bounds on what a file may ask for, far above what real cases need. See docs/case-files.md. */
export const LIMITS = {
  /** Brackets and braces inside one another. */
  nesting: 100,
  /** Files that include one another in a chain. */
  includeDepth: 32,
  /** Includes carried out for one file. */
  includes: 1000,
  /** Words and numbers of one dictionary, after expansion; a `List<...>` counts as one. */
  tokens: 1_500_000,
  /** Characters that macros may put into the strings and expressions of one dictionary. */
  expandedText: 1_000_000,
  /** Characters of a regular expression, times its counted repeats. */
  patternLength: 10_000,
  /** Bytes of a CSV table. */
  tableBytes: 16 * MEBIBYTE,
  /** The length that a list may declare. It must also fit in what is left of the file. */
  listLength: 500_000_000,
  /** Bytes of one file, after unzipping. */
  fileBytes: 2047 * MEBIBYTE,
  /** A `.gz` file may unzip to this many bytes, or to `unzipRatio` times its size if that is more. */
  unzippedBytes: 128 * MEBIBYTE,
  unzipRatio: 40,
} as const;

export const TOO_DEEP = `Brackets are nested deeper than the limit of ${LIMITS.nesting}.`;
