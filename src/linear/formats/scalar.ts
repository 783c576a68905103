import source from '../../../shaders/linear/formats/scalar.wgsl?raw';
import type { Format } from '../matrix.ts';
import { CELL_MASK, STRIDE } from '../pattern.ts';

export const scalarFormat: Format = {
  value: 'f32',
  block: 'f32',
  link: 'f32',
  coupled: false,
  sources: [source],
  flags: {},

  multiplyRow({ rows, columns, links, rowSums }, _rotations, x, row, product) {
    let sum = rowSums[row] * x[row];
    for (let slot = rows[2 * row]; slot < rows[2 * row + 1]; slot += STRIDE) {
      sum += links[slot] * (x[columns[slot] & CELL_MASK] - x[row]);
    }
    product[0] = sum;
  },

  diagonal({ rows, links, rowSums }, row, block) {
    block[0] = rowSums[row];
    for (let slot = rows[2 * row]; slot < rows[2 * row + 1]; slot += STRIDE) {
      block[0] -= links[slot];
    }
  },

  linkBlock({ links }, slot, block) {
    block[0] = links[slot];
  },

  solveBlock(block, value) {
    value[0] = block[0] === 0 ? 0 : value[0] / block[0];
  },
};
