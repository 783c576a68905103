import { expect } from 'vitest';
import { parseDictionary } from '../../../src/foam/read-dictionary.ts';
import { computeGeometry } from '../../../src/mesh/geometry.ts';
import { dot, vectorAt } from '../../../src/mesh/vector.ts';
import { createOutputs } from '../../../src/run/outputs/outputs.ts';

/** A field with the exact values of `formula` at cell and face centres. */
export function exactField(mesh, formula, name = 'field') {
  const { cellCentres, faceCentres } = computeGeometry(mesh);
  const at = (centres) =>
    Float64Array.from(
      Array.from({ length: centres.length / 3 }, (_, i) => formula(...vectorAt(centres, i))).flat(),
    );
  const cells = at(cellCentres);
  const boundary = at(faceCentres.subarray(3 * mesh.neighbour.length));
  return { name, components: cells.length / mesh.cellCount, dimensions: [], cells, boundary };
}

export function exactFlow(mesh, velocity, pressure = () => 0) {
  const { faceCentres, faceAreas } = computeGeometry(mesh);
  const U = exactField(mesh, velocity);
  const p = exactField(mesh, pressure);
  return {
    velocity: U.cells,
    pressure: p.cells,
    boundaryVelocity: U.boundary,
    boundaryPressure: p.boundary,
    flux: Float64Array.from(mesh.owner, (_, face) =>
      dot(velocity(...vectorAt(faceCentres, face)), vectorAt(faceAreas, face)),
    ),
  };
}

export function outputsOf(mesh, functions, { method = 'leastSquares', start = 0 } = {}) {
  const schemes = { velocityGradient: { method, limit: 0 }, skewCorrection: false };
  return createOutputs(parseDictionary(functions, 'system/functions'), {
    problem: { mesh, geometry: computeGeometry(mesh), viscosity: 0.5, schemes },
    start: { time: start, name: String(start) },
    precision: 6,
  });
}

export function stepAt(index, changes = {}) {
  const step = { time: index, name: String(index), index, deltaT: 1 };
  return { ...step, isWriteTime: false, isLast: false, ...changes };
}

export function bytesOf(file) {
  return Buffer.concat([...file.content]);
}

/** The text of each file, by path. */
export function texts(files) {
  return Object.fromEntries(files.map((file) => [file.path, bytesOf(file).toString()]));
}

/** Matches numbers, or nested lists of them, to `digits` decimals. */
export function near(expected, digits = 9) {
  return Array.isArray(expected)
    ? expected.map((value) => near(value, digits))
    : expect.closeTo(expected, digits);
}
