import type { Backend, DeviceArray } from '../compute/backend.ts';
import { paddedLength } from '../compute/combine.ts';
import type { Binding, ElementType } from '../compute/kernel.ts';
import { elementWords, read } from '../compute/kernel.ts';
import { preprocess } from '../compute/preprocess.ts';
import type { Pattern, Rotations } from './pattern.ts';
import { patternSource } from './pattern.ts';

/**
 * A sparse block matrix, stored in differences:
 *   (A x)_i = rowSum_i x_i + sum over links of L_ij (x_j - x_i).
 * A constant then gives exactly `rowSum` in f32, however large the links; and the matrix of a
 * coarser level is made of plain sums of row sums and of links.
 */
export interface Matrix extends Pattern {
  readonly format: Format;
  readonly links: DeviceArray;
  /** The numbers of each link beyond its first four, in formats that have them. */
  readonly linkTails: DeviceArray;
  readonly rowSums: DeviceArray;
}

export interface HostMatrix {
  readonly rows: Int32Array;
  readonly columns: Int32Array;
  readonly links: Float64Array;
  readonly linkTails: Float64Array;
  readonly rowSums: Float64Array;
}

/**
 * What the unknowns and blocks of a matrix are. Its WGSL defines the types `Value`, `Block` and
 * `Link`, and the same functions as shaders/linear/formats/scalar.wgsl. Blocks are stored by columns.
 */
export interface Format {
  readonly value: 'f32' | 'vec4f';
  readonly block: 'f32' | 'mat4x4f';
  readonly link: 'f32' | 'vec4f';
  readonly linkTail?: 'f32';
  /** Whether it is the saddle-point system of velocity and pressure. */
  readonly coupled: boolean;
  readonly sources: readonly string[];
  readonly flags: Readonly<Record<string, boolean>>;

  /** Writes row `row` of A x to `product`. */
  multiplyRow(
    matrix: HostMatrix,
    rotations: Rotations,
    x: Float64Array,
    row: number,
    product: Float64Array,
  ): void;
  /** Writes a row's diagonal block. */
  diagonal(matrix: HostMatrix, row: number, block: Float64Array): void;
  /** Writes a link as a full block. */
  linkBlock(matrix: HostMatrix, slot: number, block: Float64Array): void;
  /** Replaces `value` by the block's inverse times it. */
  solveBlock(block: Float64Array, value: Float64Array): void;
}

/** What a kernel on a matrix is compiled for. */
export type MatrixVariant = Pick<Matrix, 'format' | 'rotations'>;

export function createMatrix(backend: Backend, pattern: Pattern, format: Format): Matrix {
  const words = (type?: ElementType): number => (type ? elementWords[type] : 0);
  return {
    ...pattern,
    format,
    links: backend.zeros(pattern.slots * words(format.link)),
    linkTails: backend.zeros(pattern.slots * words(format.linkTail)),
    rowSums: backend.zeros(pattern.rowCount * words(format.block)),
  };
}

export function vectorLength({ rowCount, format }: Matrix): number {
  return paddedLength(rowCount * elementWords[format.value]);
}

export function matrixArrays(matrix: Matrix): Record<keyof HostMatrix, DeviceArray> {
  const { rows, columns, links, linkTails, rowSums } = matrix;
  return { rows, columns, links, linkTails, rowSums };
}

export function matrixBindings({ format }: MatrixVariant): {
  rows: Binding<'vec2u'>;
  columns: Binding<'u32'>;
  links: Binding<Format['link']>;
  linkTails: Binding<'f32'> | undefined;
  rowSums: Binding<Format['block']>;
} {
  return {
    rows: read('vec2u'),
    columns: read('u32'),
    links: read(format.link),
    linkTails: format.linkTail && read(format.linkTail),
    rowSums: read(format.block),
  };
}

export function matrixShader(
  { format, rotations }: MatrixVariant,
  source: string,
  flags: Readonly<Record<string, boolean>> = {},
): string {
  return preprocess([patternSource(rotations), ...format.sources, source], {
    ...format.flags,
    ...flags,
    ROTATED: rotations.length > 0,
  });
}
