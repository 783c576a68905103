import { describe, expect, it } from 'vitest';
import { boxMesh } from '../../src/mesh/box.ts';
import { cyclicTransform } from '../../src/mesh/cyclic.ts';
import { computeGeometry } from '../../src/mesh/geometry.ts';
import { rotationMatrix } from '../../src/mesh/vector.ts';
import { hexahedra, mapPoints, withCyclic, withPatches } from '../support/meshes.ts';

const transformOf = (mesh, patch) => cyclicTransform(mesh, computeGeometry(mesh), patch);

/** A sector about z, whose sides may wind as those of a blade passage do. */
function sector(angle, twist, cells = [4, 8, 3]) {
  const map = (x, y, z) => {
    const turn = angle * y + twist * (x * x + z);
    return [(1 + x) * Math.cos(turn) + 5, (1 + x) * Math.sin(turn), z];
  };
  return withCyclic(boxMesh({ cells, map }), 'bottom', 'top');
}

function expectTurn(rotation, angle) {
  rotationMatrix([0, 0, 1], angle).forEach((value, i) => expect(rotation[i]).toBeCloseTo(value, 9));
}

describe('cyclicTransform', () => {
  it('finds no rotation in a translation, even with rounded points', () => {
    const sheared = mapPoints(hexahedra(3), (x, y, z) =>
      [x + y / 7 + z / 3, y, z].map((value) => Number(value.toPrecision(6))),
    );
    expect(transformOf(withCyclic(sheared, 'left', 'right'), 0)).toBeUndefined();
  });

  describe.each([0, 0.3])('on a sector with twist %f', (twist) => {
    it.each([0.01, 0.5, Math.PI / 2, Math.PI, 4])('finds a turn of %f', (angle) => {
      const mesh = sector(angle, twist);
      expectTurn(transformOf(mesh, 3), angle);
      expectTurn(transformOf(mesh, 2), -angle);
    });
  });

  it('takes the stated axis where one face cannot tell', () => {
    const top = { transform: 'rotational', rotationAxis: [0, 0, -2] };
    expectTurn(transformOf(withPatches(sector(Math.PI, 0, [1, 8, 1]), { top }), 3), Math.PI);
  });

  it('refuses a stated transform that the faces contradict', () => {
    const mesh = withPatches(sector(0.5, 0), { top: { transform: 'translational' } });
    expect(() => transformOf(mesh, 3)).toThrow(/top: face \d+ at \(.*does not match/);
  });

  it('refuses faces that differ, and partners that are missing', () => {
    const tapered = mapPoints(hexahedra(3), (x, y, z) => [x, y * (1 + 0.1 * x), z]);
    expect(() => transformOf(withCyclic(tapered, 'left', 'right'), 0)).toThrow(/does not match/);
    expect(() => transformOf(withCyclic(tapered, 'left', 'far'), 0)).toThrow(/far is not another/);
  });
});
