import source from '../../../shaders/linear/formats/flow.wgsl?raw';
import type { Format, HostMatrix } from '../matrix.ts';
import { CELL_MASK, rotate, ROTATION_SHIFT, STRIDE } from '../pattern.ts';

/** The link last loaded: area x, y, z, then the momentum and the pressure coefficient. */
const link = new Float64Array(5);
const turned = new Float64Array(3);

function loadLink(matrix: HostMatrix, slot: number, planar: boolean, coupled: boolean): void {
  const { links, linkTails } = matrix;
  link[0] = coupled ? links[4 * slot] : 0;
  link[1] = coupled ? links[4 * slot + 1] : 0;
  link[2] = coupled && !planar ? links[4 * slot + 2] : 0;
  link[3] = coupled ? links[4 * slot + 3] : links[slot];
  link[4] = coupled ? (planar ? links[4 * slot + 2] : linkTails[slot]) : 0;
}

/** Adds the link last loaded, times a factor, to a full block. */
function addLink(block: Float64Array, factor: number): void {
  for (let axis = 0; axis < 3; axis++) {
    block[5 * axis] += factor * link[3];
    block[4 * axis + 3] += factor * link[axis];
    block[12 + axis] += factor * link[axis];
  }
  block[15] += factor * link[4];
}

function solveBlock(block: Float64Array, value: Float64Array, planar: boolean): void {
  const depth = planar ? 0 : 1;
  const xx = block[0];
  const yx = block[1];
  const zx = depth * block[2];
  const xy = block[4];
  const yy = block[5];
  const zy = depth * block[6];
  const xz = depth * block[8];
  const yz = depth * block[9];
  const zz = planar ? 1 : block[10];

  // The adjugate of the velocity part, row by row.
  const a0 = yy * zz - zy * yz;
  const a1 = zy * xz - xy * zz;
  const a2 = xy * yz - yy * xz;
  const b0 = yz * zx - zz * yx;
  const b1 = zz * xx - xz * zx;
  const b2 = xz * yx - yz * xx;
  const c0 = depth * (yx * zy - zx * yy);
  const c1 = depth * (zx * xy - xx * zy);
  const c2 = depth * (xx * yy - yx * xy);
  const factor = 1 / (xx * a0 + yx * a1 + zx * a2);

  const freeX = factor * (a0 * value[0] + a1 * value[1] + a2 * value[2]);
  const freeY = factor * (b0 * value[0] + b1 * value[1] + b2 * value[2]);
  const freeZ = factor * (c0 * value[0] + c1 * value[1] + c2 * value[2]);
  const responseX = factor * (a0 * block[12] + a1 * block[13] + a2 * block[14]);
  const responseY = factor * (b0 * block[12] + b1 * block[13] + b2 * block[14]);
  const responseZ = factor * (c0 * block[12] + c1 * block[13] + c2 * block[14]);

  const schur = block[15] - block[3] * responseX - block[7] * responseY - block[11] * responseZ;
  const imbalance = value[3] - block[3] * freeX - block[7] * freeY - block[11] * freeZ;
  const pressure = block[15] > 0 ? imbalance / schur : 0;
  value[0] = freeX - pressure * responseX;
  value[1] = freeY - pressure * responseY;
  value[2] = freeZ - pressure * responseZ;
  value[3] = pressure;
}

/**
 * Velocity and pressure in one block: see shaders/linear/formats/flow.wgsl. Without `coupled`,
 * the links hold the momentum coefficient alone, and the fourth unknown stays zero.
 */
export function flowFormat(planar: boolean, coupled = true): Format {
  return {
    value: 'vec4f',
    block: 'mat4x4f',
    link: coupled ? 'vec4f' : 'f32',
    linkTail: coupled && !planar ? 'f32' : undefined,
    coupled,
    sources: [source],
    flags: { PLANAR: planar, VELOCITY_ONLY: !coupled },

    multiplyRow(matrix, rotations, x, row, product) {
      const { rows, columns, rowSums } = matrix;
      const u = x[4 * row];
      const v = x[4 * row + 1];
      const w = x[4 * row + 2];
      const p = x[4 * row + 3];
      for (let i = 0, at = 16 * row; i < 4; i++, at++) {
        product[i] =
          rowSums[at] * u + rowSums[at + 4] * v + rowSums[at + 8] * w + rowSums[at + 12] * p;
      }
      for (let slot = rows[2 * row]; slot < rows[2 * row + 1]; slot += STRIDE) {
        loadLink(matrix, slot, planar, coupled);
        const column = columns[slot];
        const other = 4 * (column & CELL_MASK);
        for (let axis = 0; axis < 3; axis++) turned[axis] = x[other + axis];
        if (column > CELL_MASK) rotate(rotations[(column >> ROTATION_SHIFT) - 1], turned, 0);
        const du = turned[0] - u;
        const dv = turned[1] - v;
        const dw = turned[2] - w;
        const dp = x[other + 3] - p;
        product[0] += link[3] * du + link[0] * dp;
        product[1] += link[3] * dv + link[1] * dp;
        product[2] += link[3] * dw + link[2] * dp;
        product[3] += link[0] * du + link[1] * dv + link[2] * dw + link[4] * dp;
      }
    },

    diagonal(matrix, row, block) {
      const { rows, rowSums } = matrix;
      for (let i = 0; i < 16; i++) block[i] = rowSums[16 * row + i];
      for (let slot = rows[2 * row]; slot < rows[2 * row + 1]; slot += STRIDE) {
        loadLink(matrix, slot, planar, coupled);
        addLink(block, -1);
      }
    },

    linkBlock(matrix, slot, block) {
      loadLink(matrix, slot, planar, coupled);
      addLink(block.fill(0), 1);
    },

    solveBlock: (block, value) => solveBlock(block, value, planar),
  };
}
