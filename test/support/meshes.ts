// Seeded meshes of the unit square or cube, with `n` cells or so along a side and the patches left,
// right, bottom, top, back and front. A square is one cell deep, z from 0 to 1, back and front empty.
import type { PolyMesh } from '../../src/foam/poly-mesh.ts';
import { boxMesh, boxPatchNames } from '../../src/mesh/box.ts';
import { MeshBuilder } from '../../src/mesh/builder.ts';
import {
  extrudedCells,
  extrudedPoints,
  facesOfCells,
  packLists,
  polyhedralCells,
  shapedCells,
} from '../../src/mesh/cells.ts';
import { latticeCorners } from '../../src/mesh/lattice.ts';
import * as vector from '../../src/mesh/vector.ts';
import { voronoiCells } from './voronoi.ts';

/** Uniform on [0, 1). */
export function seededRandom(seed = 1) {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  return () => {
    state = (state + 0x6d2b79f5) | 0;
    let bits = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32;
  };
}

const range = (count) => Array.from({ length: count }, (_, index) => index);
const wave = (x) => Math.sin(2 * Math.PI * x);

/** Moves each coordinate by up to `reach`, but for those that hold a point on a wall. */
function jitter(reach, seed, axes = 3) {
  const random = seededRandom(seed);
  const moves = (value, axis) => axis < axes && value > 0 && value < 1;
  return (...point) =>
    point.map((value, axis) => (moves(value, axis) ? value + reach * (2 * random() - 1) : value));
}

export function uniformQuads(n): PolyMesh {
  return boxMesh({ cells: [n, n, 1], twoDimensional: true });
}

/** The same smooth distortion at every resolution. */
export function distortedQuads(n, amplitude = 0.05): PolyMesh {
  const map = (x, y, z) => [
    x + amplitude * wave(x) * wave(y),
    y + amplitude * wave(x) * wave(y),
    z,
  ];
  return boxMesh({ cells: [n, n, 1], twoDimensional: true, map });
}

/** Points move at random by up to `amplitude` cells, so refining does not make it smoother. */
export function perturbedQuads(n, seed = 1, amplitude = 0.2): PolyMesh {
  const back = uniformQuads(n);
  const moved = mapPoints(back, jitter(amplitude / n, seed, 2)).points;
  return { ...back, points: extrudedPoints(moved.subarray(0, moved.length / 2), 0, 1) };
}

/** About 2.3 n² triangles. */
export function triangles(n, seed = 1): PolyMesh {
  const { points, polygons } = triangulateSquare(n, seed);
  const cells = extrudedCells(packLists(polygons), points.length);
  return unitMesh(extrudedPoints(Float64Array.from(points.flat()), 0, 1), cells, true);
}

/** Smoothly distorted, with warped faces; amplitude 0 gives cubes. */
export function hexahedra(n, amplitude = 0.04): PolyMesh {
  const map = (x, y, z) => {
    const shift = amplitude * wave(x) * wave(y) * wave(z);
    return [x + shift, y + shift, z + shift];
  };
  return boxMesh({ cells: [n, n, n], map });
}

/** n layers of the irregular triangles. */
export function prisms(n, seed = 1): PolyMesh {
  const { points, polygons } = triangulateSquare(n, seed);
  const layers = range(n + 1).flatMap((k) => points.flatMap(([x, y]) => [x, y, k / n]));
  const lift = (polygon, k) => polygon.map((point) => point + k * points.length);
  const corners = range(n).flatMap((k) =>
    polygons.map((polygon) => [...lift(polygon, k), ...lift(polygon, k + 1)]),
  );
  return unitMesh(Float64Array.from(layers), shapedCells(packLists(corners)));
}

/** 6 n³ tetrahedra, on points moved at random by up to `amplitude` of their spacing. */
export function tetrahedra(n, seed = 1, amplitude = 0.15): PolyMesh {
  const { points } = boxMesh({ cells: [n, n, n], map: jitter(amplitude / n, seed) });
  const cubes = latticeCorners([n, n, n]);
  const aroundDiagonal = [1, 2, 3, 7, 4, 5, 1];
  const corners = range(n ** 3).flatMap((cube) =>
    range(6).map((i) =>
      [0, aroundDiagonal[i], aroundDiagonal[i + 1], 6].map((corner) => cubes[8 * cube + corner]),
    ),
  );
  return unitMesh(points, shapedCells(packLists(corners)));
}

/** 2 n³ Voronoi cells of a shaken body-centred lattice. Those inside have 14 flat faces. */
export function polyhedra(n, seed = 1, amplitude = 0.1): PolyMesh {
  const shake = jitter(amplitude / n, seed);
  const cubeOf = (cell) => [1, n, n * n].map((stride) => Math.floor((cell >> 1) / stride) % n);
  const seeds = range(2 * n ** 3).map((cell) =>
    shake(...cubeOf(cell).map((index) => (index + 0.25 + 0.5 * (cell % 2)) / n)),
  );
  const steps = range(27).map((i) => [1, 3, 9].map((stride) => (Math.floor(i / stride) % 3) - 1));
  const nearbySeeds = (cell) => {
    const away = (other) => vector.distance(seeds[cell], seeds[other]);
    return steps
      .map((step) => vector.add(cubeOf(cell), step))
      .filter((cube) => cube.every((index) => index >= 0 && index < n))
      .flatMap(([i, j, k]) => [0, 1].map((half) => 2 * (i + n * (j + n * k)) + half))
      .filter((other) => other !== cell && away(other) < 1.9 / n)
      .sort((a, b) => away(a) - away(b));
  };
  const { points, cells } = voronoiCells(seeds, nearbySeeds);
  let faceCount = 0;
  const cellFaces = packLists(cells.map((faces) => faces.map(() => faceCount++)));
  const shapes = polyhedralCells(packLists(cells.flat()), cellFaces);
  return unitMesh(Float64Array.from(points.flat()), shapes);
}

export const squareMeshes = { uniformQuads, distortedQuads, perturbedQuads, triangles };
export const cubeMeshes = { hexahedra, prisms, tetrahedra, polyhedra };

/** Rows of unequal counts, stitched by the shorter diagonal and relaxed: five to seven at a point. */
function triangulateSquare(n, seed) {
  const random = seededRandom(seed);
  const rowCount = Math.round(n / Math.sqrt(0.75));
  const shake = jitter(0.2 / n, seed + 1, 2);
  const points = [];
  const rows = range(rowCount + 1).map((row) => {
    const count = Math.max(1, Math.round(n * (0.88 + 0.24 * random())));
    return range(count + 1).map((i) => points.push(shake(i / count, row / rowCount, 0)) - 1);
  });
  const polygons = range(rowCount).flatMap((row) => stitch(points, rows[row], rows[row + 1]));
  for (let pass = 0; pass < 3; pass++) relax(points, polygons);
  return { points, polygons };
}

function stitch(points, below, above) {
  const span = (i, j) =>
    i < below.length && j < above.length
      ? vector.distance(points[below[i]], points[above[j]])
      : Infinity;
  const polygons = [];
  for (let i = 0, j = 0; i + j < below.length + above.length - 2;) {
    if (span(i + 1, j) < span(i, j + 1)) polygons.push([below[i], below[++i], above[j]]);
    else polygons.push([above[j], below[i], above[++j]]);
  }
  return polygons;
}

function relax(points, polygons) {
  const around = points.map(() => []);
  for (const polygon of polygons) {
    polygon.forEach((point, index) => around[point].push(polygon[(index + 1) % 3]));
  }
  points.forEach(([x, y], point) => {
    if (x === 0 || x === 1 || y === 0 || y === 1) return;
    const sum = around[point].map((other) => points[other]).reduce(vector.add);
    points[point] = vector.scale(sum, 1 / around[point].length);
  });
}

function unitMesh(points, cells, twoDimensional = false) {
  const builder = new MeshBuilder(cells, points.length / 3);
  const boundary = builder.unclaimedSides();
  const isOn = (wall, point) => Math.abs(points[3 * point + (wall >> 1)] - (wall % 2)) < 1e-12;
  const patches = boxPatchNames.map((name, wall) => ({
    header: { name, type: twoDimensional && wall >= 4 ? 'empty' : 'patch', groups: [] },
    sides: boundary.filter((side) => builder.pointsOf(side).every((point) => isOn(wall, point))),
  }));
  if (builder.unclaimedSides(patches).length > 0) throw new Error('The cells do not fit together.');
  return builder.build(points, patches);
}

export function mapPoints(mesh, map): PolyMesh {
  const points = new Float64Array(mesh.points.length);
  for (let point = 0; point < points.length / 3; point++) {
    points.set(map(...vector.vectorAt(mesh.points, point)), 3 * point);
  }
  return { ...mesh, points };
}

/** By one factor, or by one for each axis. */
export function scaleMesh(mesh, factor): PolyMesh {
  const factors = typeof factor === 'number' ? [factor, factor, factor] : factor;
  return mapPoints(mesh, (...point) => point.map((value, axis) => value * factors[axis]));
}

/** About an axis through the origin, in radians. */
export function rotateMesh(mesh, axis, angle): PolyMesh {
  const rotation = vector.rotationMatrix(axis, angle);
  return mapPoints(mesh, (...point) => vector.transform(rotation, point));
}

export function moveMesh(mesh, offset): PolyMesh {
  return mapPoints(mesh, (...point) => vector.add(point, offset));
}

/** Changes patches by name: `withPatches(mesh, { top: { type: 'wall' } })`. */
export function withPatches(mesh, changes): PolyMesh {
  return { ...mesh, patches: mesh.patches.map((patch) => ({ ...patch, ...changes[patch.name] })) };
}

/** Joins two opposite patches of a mesh of quadrilaterals or hexahedra. */
export function withCyclic(mesh, first, second): PolyMesh {
  return withPatches(mesh, {
    [first]: { type: 'cyclic', neighbourPatch: second },
    [second]: { type: 'cyclic', neighbourPatch: first },
  });
}

/** Cell i becomes cell `newCell[i]`. Boundary faces keep their order. */
export function shuffleCells(mesh, seed = 1): { mesh: PolyMesh; newCell: Int32Array } {
  const random = seededRandom(seed);
  const newCell = Int32Array.from(range(mesh.cellCount));
  for (let i = newCell.length - 1; i > 0; i--) {
    const j = Math.floor(random() * (i + 1));
    [newCell[i], newCell[j]] = [newCell[j], newCell[i]];
  }
  const renumber = (cells) => cells.map((cell) => newCell[cell]);
  const owner = renumber(mesh.owner);
  const cellFaces = facesOfCells(mesh.cellCount, owner, renumber(mesh.neighbour));
  const faces = { starts: mesh.faceStarts, items: mesh.facePoints };
  const builder = new MeshBuilder(polyhedralCells(faces, cellFaces), mesh.points.length / 3);
  const patches = mesh.patches.map((patch) => ({
    header: patch,
    sides: range(patch.size).map((i) => builder.findSide(pointsOfFace(mesh, patch.start + i))),
  }));
  const zones = new Map([...mesh.cellZones].map(([name, cells]) => [name, renumber(cells).sort()]));
  return { mesh: builder.build(mesh.points, patches, zones), newCell };
}

/** Two meshes as one, with no face between them. The second's patch names gain the suffix. */
export function joinMeshes(first, second, suffix = '2'): PolyMesh {
  const parts = [
    { mesh: first, cells: 0, points: 0, suffix: '' },
    { mesh: second, cells: first.cellCount, points: first.points.length / 3, suffix },
  ];
  const facesOf = ({ mesh, cells, points }, start, size) =>
    range(size).map((i) => ({
      points: pointsOfFace(mesh, start + i).map((point) => point + points),
      owner: mesh.owner[start + i] + cells,
      neighbour: mesh.neighbour[start + i] + cells,
    }));
  const internal = parts.flatMap((part) => facesOf(part, 0, part.mesh.neighbour.length));
  let faces = internal;
  const patches = parts.flatMap((part) =>
    part.mesh.patches.map((patch) => {
      const start = faces.length;
      faces = faces.concat(facesOf(part, patch.start, patch.size));
      const partner = patch.neighbourPatch && {
        neighbourPatch: patch.neighbourPatch + part.suffix,
      };
      return { ...patch, ...partner, name: patch.name + part.suffix, start };
    }),
  );
  const { starts, items } = packLists(faces.map((face) => face.points));
  return {
    cellCount: first.cellCount + second.cellCount,
    points: Float64Array.from([...first.points, ...second.points]),
    faceStarts: starts,
    facePoints: items,
    owner: Int32Array.from(faces, (face) => face.owner),
    neighbour: Int32Array.from(internal, (face) => face.neighbour),
    patches,
    cellZones: first.cellZones,
  };
}

export function pointsOfFace(mesh, face): Int32Array {
  return mesh.facePoints.subarray(mesh.faceStarts[face], mesh.faceStarts[face + 1]);
}
