import { InputError } from '../foam/errors.ts';
import type { Patch, PolyMesh } from '../foam/poly-mesh.ts';
import { mostRotations } from '../linear/pattern.ts';
import { boundaryFile, cyclicTransform } from '../mesh/cyclic.ts';
import type { Geometry } from '../mesh/geometry.ts';
import type { Matrix3 } from '../mesh/vector.ts';
import { cross, dot, length, normalise, rotationMatrix, scale } from '../mesh/vector.ts';

/**
 * Two boundary faces that act as one internal face: the halves of a cyclic, or the two sides of a
 * wedge, which join a cell to its own turned image.
 */
export interface Join {
  readonly face: number;
  readonly partner: number;
  /** The number of the rotation from the partner's side; the way back is the next number. */
  readonly rotation: number;
}

export interface Joins {
  readonly joins: readonly Join[];
  readonly rotations: readonly Matrix3[];
}

export function isOpenBoundary({ type }: Patch): boolean {
  return type !== 'empty' && type !== 'cyclic' && type !== 'wedge';
}

export function findJoins(mesh: PolyMesh, geometry: Geometry): Joins {
  const joins: Join[] = [];
  const rotations: Matrix3[] = [];
  const number = (patch: Patch, turn: Matrix3 | undefined): number => {
    if (!turn) return 0;
    rotations.push(
      turn,
      turn.map((_, at) => turn[3 * (at % 3) + Math.floor(at / 3)]),
    );
    if (rotations.length <= mostRotations) return rotations.length - 1;
    const text = `at most ${mostRotations >> 1} pairs of rotational patches are supported`;
    throw new InputError({ file: boundaryFile, entry: patch.name, text });
  };

  mesh.patches.forEach((patch, index) => {
    const other = mesh.patches.findIndex(({ name }) => name === patch.neighbourPatch);
    if (patch.type !== 'cyclic' || other < index) return;
    const rotation = number(patch, cyclicTransform(mesh, geometry, index));
    for (let i = 0; i < patch.size; i++) {
      joins.push({ face: patch.start + i, partner: mesh.patches[other].start + i, rotation });
    }
  });

  for (const [front, back] of wedgePairs(mesh, geometry)) {
    const rotation = number(front, wedgeTurn(geometry, front, back));
    const backFaces = new Map<number, number>();
    for (let i = 0; i < back.size; i++) backFaces.set(mesh.owner[back.start + i], back.start + i);
    for (let face = front.start; face < front.start + front.size; face++) {
      const partner = backFaces.get(mesh.owner[face]);
      if (partner === undefined) throw unpairedWedge(front);
      joins.push({ face, partner, rotation });
    }
  }
  return { joins, rotations };
}

function unpairedWedge({ name }: Patch): InputError {
  const text = 'a wedge patch needs a second one on the other side of the same cells';
  return new InputError({ file: boundaryFile, entry: name, text });
}

function patchNormal({ faceAreas }: Geometry, { start, size }: Patch): [number, number, number] {
  const sum: [number, number, number] = [0, 0, 0];
  for (let at = 3 * start; at < 3 * (start + size); at++) sum[at % 3] += faceAreas[at];
  return [...normalise(sum)];
}

function wedgePairs(mesh: PolyMesh, geometry: Geometry): [Patch, Patch][] {
  const left = mesh.patches.filter(({ type, size }) => type === 'wedge' && size > 0);
  const pairs: [Patch, Patch][] = [];
  for (let front = left.shift(); front; front = left.shift()) {
    const [cell, normal] = [mesh.owner[front.start], patchNormal(geometry, front)];
    const index = left.findIndex(
      (back) =>
        dot(normal, patchNormal(geometry, back)) < -0.5 &&
        mesh.owner.subarray(back.start, back.start + back.size).includes(cell),
    );
    if (index < 0 || left[index].size !== front.size) throw unpairedWedge(front);
    pairs.push([front, ...left.splice(index, 1)] as [Patch, Patch]);
  }
  return pairs;
}

/** The turn about the wedge's axis that lays its back on its front. */
function wedgeTurn(geometry: Geometry, front: Patch, back: Patch): Matrix3 | undefined {
  const [from, to] = [scale(patchNormal(geometry, back), -1), patchNormal(geometry, front)];
  const axis = cross(from, to);
  if (length(axis) === 0) return undefined;
  return rotationMatrix(normalise(axis), Math.atan2(length(axis), dot(from, to)));
}
