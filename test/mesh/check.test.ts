import { describe, expect, it } from 'vitest';
import { boxMesh } from '../../src/mesh/box.ts';
import { checkMesh } from '../../src/mesh/check.ts';
import { computeGeometry } from '../../src/mesh/geometry.ts';
import { describeMeshQuality, meshQuality } from '../../src/mesh/quality.ts';
import * as meshes from '../support/meshes.ts';

const { hexahedra, mapPoints, moveMesh, scaleMesh, uniformQuads, withPatches } = meshes;
const checking = (mesh, source?) => () => checkMesh(mesh, computeGeometry(mesh), source);
const qualityOf = (mesh) => meshQuality(mesh, computeGeometry(mesh));
const empty = { type: 'empty' };
const wedge = { type: 'wedge' };

function annularWedge(depth = 1) {
  const map = (x, y, z) => [x, 1 + y, 0.1 * (1 + y) * (z - 0.5)];
  return withPatches(boxMesh({ cells: [3, 3, depth], map }), { back: wedge, front: wedge });
}

describe('checkMesh', () => {
  it.each(Object.entries({ ...meshes.squareMeshes, ...meshes.cubeMeshes }))(
    'passes %s at any size, place and attitude',
    (_, generate) => {
      const turned = meshes.rotateMesh(generate(5), [1, 2, 3], 0.7);
      expect(checking(moveMesh(scaleMesh(turned, 1e-5), [1e4, 0, 0]))).not.toThrow();
    },
  );

  it('passes poor cells, wedges and 1D meshes', () => {
    const poor = mapPoints(hexahedra(4, 0), (x, y, z) => [x + 20 * y, y, 1e-6 * z]);
    const line = withPatches(boxMesh({ cells: [5, 1, 1], twoDimensional: true }), {
      top: empty,
      bottom: empty,
    });
    for (const mesh of [poor, line, annularWedge()]) expect(checking(mesh)).not.toThrow();
  });

  it('names a reversed face and the cells that it opens', () => {
    const mesh = hexahedra(2, 0);
    meshes.pointsOfFace(mesh, 0).reverse();
    expect(checking(mesh)).toThrow(/polyMesh\/faces: Cell 0 at \(.*\) is open.* 2 cells/);
    expect(checking(mesh)).toThrow('Face 0 at (0.5 0.25 0.25) points into its owner');
  });

  it('refuses a mirrored or flattened mesh, naming its source', () => {
    for (const factor of [-1, 0]) {
      const mesh = scaleMesh(hexahedra(2), [1, factor, 1]);
      expect(checking(mesh, 'pipe.msh')).toThrow(/pipe.msh: Cell 0 .* inside out or has no volume/);
    }
  });

  it('refuses faces with no area', () => {
    expect(checking(mapPoints(hexahedra(2), (x, y, z) => [x, y, y * z]))).toThrow(/has no area/);
  });

  it.each([
    ['two cells deep', withPatches(hexahedra(2), { back: empty, front: empty })],
    ['on one side only', withPatches(uniformQuads(2), { front: { type: 'wall' } })],
    ['on a wall too', withPatches(uniformQuads(2), { top: empty })],
  ])('refuses empty patches %s', (_, mesh) => {
    expect(checking(mesh)).toThrow(/boundary: \w+: Face \d+ at .* one cell thick/);
  });

  it('refuses a 2D mesh that leans', () => {
    const mesh = mapPoints(uniformQuads(2), (x, y, z) => [x + z, y, z]);
    expect(checking(mesh)).toThrow(/straight above its back/);
  });

  it('refuses wedges that are thick, one-sided or bent', () => {
    expect(checking(annularWedge(2))).toThrow(/between two wedge faces/);
    expect(checking(withPatches(annularWedge(), { front: { type: 'wall' } }))).toThrow(/between/);
    const bent = mapPoints(annularWedge(), (x, y, z) => [x, y, z + x * x]);
    expect(checking(bent)).toThrow(/not in the plane/);
  });

  it('refuses a mismatched cyclic pair once', () => {
    const tapered = mapPoints(hexahedra(2), (x, y, z) => [x, y * (1 + x), z]);
    expect(checking(meshes.withCyclic(tapered, 'left', 'right'))).toThrow(/^[^\n]*match[^\n]*$/);
  });
});

describe('meshQuality', () => {
  it('measures a sheared box exactly', () => {
    const quality = qualityOf(mapPoints(uniformQuads(4), (x, y, z) => [x + y, y, z]));
    expect(quality.nonOrthogonality.max).toBeCloseTo(45);
    expect(quality.nonOrthogonality.mean).toBeCloseTo(45);
    expect(quality.maxSkewness).toBeCloseTo(1);
    expect(quality.maxAspectRatio).toBeCloseTo(2);
    expect(quality.bounds).toEqual({ min: [0, 0, 0], max: [2, 1, 1] });
    expect(quality.warnings).toEqual([]);
    expect(describeMeshQuality(quality)).toContainEqual(['Cells', '16 hexahedra']);
  });

  it.each(['hexahedra', 'prisms', 'tetrahedra'])('counts %s', (shape) => {
    const quality = qualityOf(meshes[shape](3));
    expect(quality.shapes[shape]).toBe(quality.cells);
  });

  it('warns of thin cells', () => {
    const { warnings } = qualityOf(scaleMesh(uniformQuads(2), [2000, 1, 1]));
    expect(warnings).toEqual([expect.stringContaining('Aspect ratio reaches 2000')]);
  });

  it('counts parts, which a cyclic pair connects', () => {
    const apart = meshes.joinMeshes(uniformQuads(2), moveMesh(uniformQuads(2), [2, 0, 0]));
    expect(qualityOf(apart).regions).toBe(2);
    expect(qualityOf(meshes.withCyclic(apart, 'right', 'left2')).regions).toBe(1);
  });
});
