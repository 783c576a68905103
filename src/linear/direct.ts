import applySource from '../../shaders/linear/apply-inverse.wgsl?raw';
import invertSource from '../../shaders/linear/invert.wgsl?raw';
import { defineKernel, elementWords, read, write } from '../compute/kernel.ts';
import type { Format, HostMatrix, MatrixVariant } from './matrix.ts';
import { matrixBindings, matrixShader } from './matrix.ts';
import { CELL_MASK, rotate, ROTATION_SHIFT, STRIDE } from './pattern.ts';

const pin = 1e20;

/** Adds `factor` times the product of two blocks, stored by columns, to a third. */
function addProduct(sum: Float64Array, factor: number, a: Float64Array, b: Float64Array): void {
  const width = Math.sqrt(sum.length);
  for (let column = 0; column < width; column++) {
    for (let k = 0; k < width; k++) {
      const weight = factor * b[width * column + k];
      for (let row = 0; row < width; row++)
        sum[width * column + row] += a[width * k + row] * weight;
    }
  }
}

function product(factor: number, a: Float64Array, b: Float64Array): Float64Array {
  const result = new Float64Array(a.length);
  addProduct(result, factor, a, b);
  return result;
}

function identity(width: number): Float64Array {
  return Float64Array.from({ length: width * width }, (_, i) => (i % (width + 1) === 0 ? 1 : 0));
}

function fillRow(
  matrix: HostMatrix,
  { format, rotations }: MatrixVariant,
  row: number,
  blocks: readonly Float64Array[],
): void {
  const width = elementWords[format.value];
  const link = new Float64Array(width * width);
  blocks[row].set(matrix.rowSums.subarray(link.length * row, link.length * (row + 1)));
  for (let slot = matrix.rows[2 * row]; slot < matrix.rows[2 * row + 1]; slot += STRIDE) {
    format.linkBlock(matrix, slot, link);
    const column = matrix.columns[slot];
    const turn = identity(width);
    addProduct(blocks[row], -1, link, turn);
    if (column > CELL_MASK && width > 1) {
      for (const at of [0, 4, 8]) rotate(rotations[(column >> ROTATION_SHIFT) - 1], turn, at);
    }
    addProduct(blocks[column & CELL_MASK], 1, link, turn);
  }
}

function invertBlock(format: Format, block: Float64Array): Float64Array {
  const width = elementWords[format.value];
  const result = identity(width);
  for (let at = 0; at < result.length; at += width) {
    format.solveBlock(block, result.subarray(at, at + width));
  }
  return result;
}

/** `pinned` is 1 in a row whose last unknown is held at zero, and 0 elsewhere. */
export const invertKernel = defineKernel({
  name: 'invert',
  cooperative: true,
  params: { size: 'u32' },
  bindings: (variant: MatrixVariant) => ({
    ...matrixBindings(variant),
    pinned: read('f32'),
    inverse: write(variant.format.block),
  }),
  shader: (variant) => matrixShader(variant, invertSource),
  twin({ pinned, inverse, ...matrix }, { size }, _count, variant) {
    const words = elementWords[variant.format.block];
    const indices = Array.from({ length: size }, (_, i) => i);
    const blocks = indices.map((i) =>
      indices.map((j) => inverse.subarray(words * (i * size + j), words * (i * size + j + 1))),
    );
    inverse.fill(0);
    for (const row of indices) {
      fillRow(matrix, variant, row, blocks[row]);
      blocks[row][row][words - 1] += pinned[row] * pin;
    }
    for (const k of indices) {
      const others = indices.filter((i) => i !== k);
      const pivot = invertBlock(variant.format, blocks[k][k]);
      for (const j of others) blocks[k][j].set(product(1, pivot, blocks[k][j]));
      for (const i of others) {
        for (const j of others) addProduct(blocks[i][j], -1, blocks[i][k], blocks[k][j]);
        blocks[i][k].set(product(-1, blocks[i][k], pivot));
      }
      blocks[k][k].set(pivot);
    }
  },
});

export const applyInverseKernel = defineKernel({
  name: 'applyInverse',
  params: {},
  bindings: (format: Format) => ({
    inverse: read(format.block),
    b: read(format.value),
    result: write(format.value),
  }),
  shader: () => applySource,
  twin({ inverse, b, result }, _params, size, format) {
    const width = elementWords[format.value];
    for (let row = 0; row < size; row++) {
      for (let i = 0; i < width; i++) {
        let sum = 0;
        for (let j = 0; j < width * size; j++) {
          sum += inverse[width * (width * size * row + j) + i] * b[j];
        }
        result[width * row + i] = sum;
      }
    }
  },
});
