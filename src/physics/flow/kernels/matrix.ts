import source from '../../../../shaders/physics/flow/matrix.wgsl?raw';
import { defineKernel, read, write } from '../../../compute/kernel.ts';
import { COEFFICIENTS, TERM_WORDS } from '../../../fv/face-terms.ts';
import { dot, Face } from '../../../fv/face.ts';
import { meshBindings, meshShader } from '../../../fv/fv-mesh.ts';
import type { Rotations } from '../../../linear/pattern.ts';
import { STRIDE } from '../../../linear/pattern.ts';

function addBoundaryBlock(block: Float64Array, { area }: Face, terms: Float64Array): void {
  const [normal, tangential, heldPressure, heldFlux] = terms.subarray(4);
  const extra = (normal - tangential) / Math.max(dot(area, area), 1e-60);
  for (let column = 0; column < 3; column++) {
    for (let row = 0; row < 3; row++) block[4 * column + row] += extra * area[row] * area[column];
    block[5 * column] += tangential;
    block[4 * column + 3] -= heldFlux * area[column];
    block[12 + column] -= heldPressure * area[column];
  }
  block[15] += terms[COEFFICIENTS + 2];
}

function addImageBlock(block: Float64Array, face: Face, terms: Float64Array): void {
  if (!face.rotation) return;
  for (let column = 0; column < 3; column++) {
    for (let row = 0; row < 3; row++) {
      const turn = face.rotation[3 * row + column] - (row === column ? 1 : 0);
      block[4 * column + row] -= terms[COEFFICIENTS] * turn;
      block[4 * column + 3] += face.weight * face.area[row] * turn;
    }
  }
}

interface Variant {
  readonly rotations: Rotations;
  readonly planar: boolean;
}

export const matrixKernel = defineKernel({
  name: 'flowMatrix',
  params: { linkingFaces: 'u32', internalFaces: 'u32' },
  bindings: ({ planar }: Variant) => ({
    sideRanges: meshBindings.sideRanges,
    sides: meshBindings.sides,
    faces: meshBindings.faces,
    faceTerms: read('vec4f'),
    links: write('vec4f'),
    linkTails: planar ? undefined : write('f32'),
    rowSums: write('mat4x4f'),
  }),
  shader: ({ rotations, planar }) => meshShader(rotations, [source], { PLANAR: planar }),
  twin(arrays, { linkingFaces, internalFaces }, count, { rotations, planar }) {
    const { sideRanges, sides, faceTerms, links, linkTails, rowSums } = arrays;
    const face = new Face(arrays.faces, rotations);
    rowSums.fill(0);
    for (let cell = 0; cell < count; cell++) {
      let netOutflow = 0;
      for (let slot = sideRanges[2 * cell]; slot < sideRanges[2 * cell + 1]; slot += STRIDE) {
        const index = sides[slot] >> 1;
        face.load(sides[slot]);
        const at = TERM_WORDS * index + COEFFICIENTS;
        const outflow = sides[slot] & 1 ? -faceTerms[at + 1] : faceTerms[at + 1];
        netOutflow += outflow;
        if (index >= linkingFaces) {
          const add = index >= internalFaces ? addBoundaryBlock : addImageBlock;
          add(rowSums.subarray(16 * cell), face, faceTerms.subarray(TERM_WORDS * index));
          continue;
        }
        for (let axis = 0; axis < 3; axis++) links[4 * slot + axis] = face.weight * face.area[axis];
        links[4 * slot + 3] = Math.min(outflow, 0) - faceTerms[at];
        if (planar) links[4 * slot + 2] = -faceTerms[at + 2];
        else linkTails[slot] = -faceTerms[at + 2];
      }
      for (let axis = 0; axis < 3; axis++) rowSums[16 * cell + 5 * axis] += Math.max(netOutflow, 0);
    }
  },
});
