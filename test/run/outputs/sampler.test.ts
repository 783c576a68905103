import { describe, expect, it } from 'vitest';
import { computeGeometry } from '../../../src/mesh/geometry.ts';
import { faceCrossings } from '../../../src/run/outputs/line-crossings.ts';
import { Sampler } from '../../../src/run/outputs/sampler.ts';
import * as meshes from '../../support/meshes.ts';
import { exactField, near } from './support.ts';

const samplerOf = (mesh) => new Sampler(mesh, computeGeometry(mesh));

function randomPoints(count) {
  const random = meshes.seededRandom(7);
  return Array.from({ length: count }, () => [random(), random(), random()]);
}

describe('sampling', () => {
  it.each(Object.keys(meshes.cubeMeshes))('is exact for a linear field on %s', (name) => {
    const mesh = meshes.cubeMeshes[name](3);
    const formula = (x, y, z) => [1 + 2 * x - 3 * y + z, y - z, 4 * x];
    const [field, sampler] = [exactField(mesh, formula), samplerOf(mesh)];
    for (const point of [...randomPoints(60), [0, 0, 0], [1, 0.3, 0.4], [1, 1, 0.5]]) {
      expect(sampler.sample(field, point)).toEqual(near(formula(...point), 8));
    }
  });

  it.each(Object.keys(meshes.squareMeshes))('is of second order on %s', (name) => {
    const formula = (x, y) => Math.sin(3 * x) * Math.exp(y);
    const [coarse, fine] = [12, 24].map((n) => {
      const mesh = meshes.squareMeshes[name](n);
      const [field, sampler] = [exactField(mesh, formula), samplerOf(mesh)];
      const errors = randomPoints(1000).map((at) => sampler.sample(field, at)[0] - formula(...at));
      return Math.hypot(...errors);
    });
    expect(Math.log2(coarse / fine)).toBeGreaterThan(1.8);
  });

  it('gives exactly the value of a uniform wall, whatever the cells hold', () => {
    const mesh = meshes.triangles(6);
    const field = exactField(mesh, (x, y) => 2 + Math.sin(5 * x) * Math.sqrt(Math.abs(y)));
    for (const x of [0.013, 0.37, 0.5, 0.99]) {
      expect(samplerOf(mesh).sample(field, [x, 0, 0.5])).toEqual(near([2], 12));
    }
  });

  it('does not depend on the size or place of the mesh', () => {
    const mesh = meshes.moveMesh(meshes.scaleMesh(meshes.tetrahedra(2), 1e-5), [1, 0, 0]);
    const field = exactField(mesh, (x, y) => 1e5 * (x - 1 + y));
    expect(samplerOf(mesh).sample(field, [1 + 3e-6, 4e-6, 5e-6])).toEqual(near([0.7], 6));
  });

  it('has no value outside the mesh', () => {
    const mesh = meshes.uniformQuads(2);
    const field = exactField(mesh, () => 1);
    expect(samplerOf(mesh).sample(field, [1.01, 0.5, 0.5])).toBeUndefined();
  });
});

describe('face crossings', () => {
  const mesh = meshes.uniformQuads(4);
  it.each([
    ['through cells', [0, 0.3, 0.5], [1, 0.3, 0.5], [0, 0.25, 0.5, 0.75, 1]],
    ['along faces', [0.5, 1, 0.5], [0.5, 0, 0.5], [0, 0.25, 0.5, 0.75, 1]],
    ['through edges', [0, 0, 0.5], [1, 1, 0.5], [0, 0.25, 0.5, 0.75, 1]],
    ['from outside', [-0.5, 0.3, 0.5], [0.5, 0.3, 0.5], [0.5, 0.75, 1]],
    ['past the mesh', [0, 1.1, 0.5], [1, 1.1, 0.5], []],
  ])('are found once each on a line %s', (_, start, end, expected) => {
    expect(faceCrossings(mesh, computeGeometry(mesh), start, end)).toEqual(near(expected));
  });
});
