import type { PolyMesh } from '../../src/foam/poly-mesh.ts';
import { withWalls } from '../problems/heat.ts';
import { after, atMost, type Row } from '../row.ts';
import { meshes } from '../support/meshes.ts';
import type { Spec } from '../support/spec.ts';
import { fixed, run } from '../support/spec.ts';

const cavityOn = (mesh: PolyMesh): Spec => ({
  application: 'simpleFoam',
  mesh: withWalls(mesh),
  constant: { transportProperties: 'transportModel Newtonian; nu 0.001;' },
  fields: {
    U: { first: [0, 0, 0], on: { '".*"': 'noSlip', top: fixed([1, 0, 0]) } },
    p: { first: 0 },
  },
});

export const triangleCycles: Row = {
  name: 'triangle-cycles',
  setup: 'The cavity at Re 1000, on 300,000 irregular triangles and on as many squares.',
  source: 'The multigrid cycles that the squares take',
  async run() {
    const solutions = [
      await run(cavityOn(meshes.triangles(360))),
      await run(cavityOn(meshes.uniformQuads(548))),
    ];
    const [triangles, squares] = solutions.map(({ summary }) => summary.linearIterations);
    return after(solutions, {
      ...atMost(1.5, 'Cycles on triangles over those on squares', triangles / squares),
      reference: `${triangles} against ${squares}`,
    });
  },
};
