/** The `writeFormat`, `writePrecision` and `writeCompression` of a case. */
export interface WriteFormat {
  readonly binary: boolean;
  /** Significant digits of numbers written as text. */
  readonly precision: number;
  readonly compress: boolean;
}

export const DEFAULT_FORMAT: WriteFormat = { binary: false, precision: 6, compress: false };

/** From this precision on, a number is written with the fewest digits that read back exactly. */
export const FULL_PRECISION = 17;
