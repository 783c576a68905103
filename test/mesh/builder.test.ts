import { describe, expect, it } from 'vitest';
import { computeGeometry } from '../../src/mesh/geometry.ts';
import { length, vectorAt } from '../../src/mesh/vector.ts';
import { cubeMeshes, joinMeshes, moveMesh, shuffleCells, squareMeshes } from '../support/meshes.ts';

function expectSound(mesh, volume) {
  const { cellVolumes, faceAreas } = computeGeometry(mesh);
  expect(Math.min(...cellVolumes)).toBeGreaterThan(0);
  expect(cellVolumes.reduce((sum, value) => sum + value)).toBeCloseTo(volume, 12);
  for (const { start, size } of mesh.patches) {
    let area = 0;
    for (let face = start; face < start + size; face++) area += length(vectorAt(faceAreas, face));
    expect(area).toBeCloseTo(1, 12);
  }
  const keys = Array.from(mesh.neighbour, (cell, face) => mesh.owner[face] * mesh.cellCount + cell);
  expect(keys).toEqual(keys.toSorted((a, b) => a - b));
  expect(mesh.neighbour.every((cell, face) => cell > mesh.owner[face])).toBe(true);
}

describe.each(Object.entries({ ...squareMeshes, ...cubeMeshes }))('%s', (_, generate) => {
  it.each([1, 2, 6])('fills the unit cube in upper-triangular order at resolution %i', (n) => {
    expectSound(generate(n), 1);
  });

  it('keeps its cells when they are shuffled', () => {
    const original = generate(4);
    const { mesh, newCell } = shuffleCells(original);
    expectSound(mesh, 1);
    const { cellVolumes } = computeGeometry(mesh);
    computeGeometry(original).cellVolumes.forEach((volume, cell) => {
      expect(cellVolumes[newCell[cell]]).toBeCloseTo(volume, 14);
    });
  });

  it('joins another mesh', () => {
    expectSound(joinMeshes(generate(3), moveMesh(generate(2), [2, 0, 0])), 2);
  });
});
