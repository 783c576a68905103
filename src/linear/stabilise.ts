import source from '../../shaders/linear/stabilise.wgsl?raw';
import type { Backend, DeviceArray, Step } from '../compute/backend.ts';
import { defineKernel, read, update } from '../compute/kernel.ts';
import { preprocess } from '../compute/preprocess.ts';
import type { Matrix } from './matrix.ts';
import { matrixArrays } from './matrix.ts';
import { CELL_MASK, patternSource, STRIDE } from './pattern.ts';
import { rowOperation } from './row-operations.ts';

/** Below 1, so that levels made from evenly merged cells keep their Galerkin matrices. */
const share = 0.7;

const stabiliseKernel = defineKernel({
  name: 'stabilise',
  params: { share: 'f32' },
  bindings: (planar: boolean) => ({
    rows: read('vec2u'),
    columns: read('u32'),
    squaredAreas: read('f32'),
    weights: read('vec4f'),
    links: planar ? update('vec4f') : undefined,
    linkTails: planar ? undefined : update('f32'),
    rowSums: update('mat4x4f'),
  }),
  shader: (planar) => preprocess([patternSource([]), source], { PLANAR: planar }),
  twin({ rows, columns, squaredAreas, weights, links, linkTails, rowSums }, params, count, planar) {
    const response = (row: number): number => Math.max(weights[4 * row], weights[4 * row + 1]);
    const pressures = planar ? links : linkTails;
    for (let row = 0; row < count; row++) {
      const at = 16 * row + 12;
      const heldArea = rowSums[at] ** 2 + rowSums[at + 1] ** 2 + rowSums[at + 2] ** 2;
      rowSums[at + 3] = Math.max(rowSums[at + 3], heldArea * response(row));
      for (let slot = rows[2 * row]; slot < rows[2 * row + 1]; slot += STRIDE) {
        const mean = 0.5 * (response(row) + response(columns[slot] & CELL_MASK));
        const place = planar ? 4 * slot + 2 : slot;
        pressures[place] = Math.min(pressures[place], -params.share * squaredAreas[slot] * mean);
      }
    }
  },
});

/** Steps that mend the pressure coupling of a coarse velocity-pressure matrix, in place. */
export function stabilise(
  backend: Backend,
  matrix: Matrix,
  squaredAreas: DeviceArray,
  scratch: DeviceArray,
): Step[] {
  return [
    rowOperation(backend, 'weights', matrix, { result: scratch }),
    backend.bind(stabiliseKernel, {
      count: matrix.rowCount,
      variant: matrix.format.linkTail === undefined,
      arrays: { ...matrixArrays(matrix), squaredAreas, weights: scratch },
      params: { share },
    }),
  ];
}
