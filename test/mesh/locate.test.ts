import { describe, expect, it } from 'vitest';
import { boxMesh } from '../../src/mesh/box.ts';
import { computeGeometry } from '../../src/mesh/geometry.ts';
import { CellLocator } from '../../src/mesh/locate.ts';
import { vectorAt } from '../../src/mesh/vector.ts';
import { cubeMeshes, seededRandom, squareMeshes } from '../support/meshes.ts';

describe.each(Object.entries({ ...squareMeshes, ...cubeMeshes }))('on %s', (_, generate) => {
  const mesh = generate(5);
  const geometry = computeGeometry(mesh);
  const locator = new CellLocator(mesh, geometry);

  it('finds each cell from its centre, and each owner from its face', () => {
    const cells = Array.from(geometry.cellVolumes.keys());
    expect(cells.map((cell) => locator.find(vectorAt(geometry.cellCentres, cell)))).toEqual(cells);
    const owners = mesh.owner.map((_, face) => locator.find(vectorAt(geometry.faceCentres, face)));
    expect(owners).toEqual(mesh.owner);
  });

  it('leaves no gap inside, and finds nothing outside', () => {
    const random = seededRandom();
    for (let i = 0; i < 300; i++) {
      const point = [0, 1, 2].map(() => 1.2 * random() - 0.1);
      const isInside = point.every((value) => value > 0 && value < 1);
      expect(locator.find(point) !== undefined).toBe(isInside);
    }
    expect(locator.find([1, 1, 1])).toBeDefined();
    expect(locator.find([NaN, 0.5, 0.5])).toBeUndefined();
  });
});

it('finds the thinnest cells of a steeply graded mesh', () => {
  const mesh = boxMesh({ cells: [10, 40, 1], map: (x, y, z) => [x, y ** 6, z] });
  const locator = new CellLocator(mesh, computeGeometry(mesh));
  for (let j = 0; j < 40; j++) {
    expect(locator.find([0.35, ((j + 0.5) / 40) ** 6, 0.2])).toBe(3 + 10 * j);
  }
});
