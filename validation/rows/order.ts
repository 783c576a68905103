import { join } from 'node:path';
import type { PolyMesh } from '../../src/foam/poly-mesh.ts';
import { after, atLeast, short, type Row } from '../row.ts';
import { writeMesh, writeSettings } from '../support/cases.ts';
import { kovasznay, kovasznaySource, viscosity } from '../support/kovasznay.ts';
import { writeKovasznayFields } from '../support/kovasznay.ts';
import { velocityError } from '../support/measures.ts';
import { meshes } from '../support/meshes.ts';
import { solve } from '../support/solve.ts';

interface Study {
  readonly name: string;
  readonly cells: string;
  readonly mesh: (cellsPerSide: number) => PolyMesh;
  readonly sizes: readonly number[];
  readonly gradient: string;
  readonly outlet?: string;
  readonly leastOrder: number;
}

const studies: Study[] = [
  {
    name: 'order-quadrilaterals',
    cells: 'uniform quadrilaterals',
    mesh: meshes.uniformQuads,
    sizes: [16, 32, 64],
    gradient: 'Gauss linear',
    outlet: 'right',
    leastOrder: 1.8,
  },
  {
    name: 'order-distorted',
    cells: 'smoothly distorted quadrilaterals',
    mesh: meshes.distortedQuads,
    sizes: [16, 32, 64],
    gradient: 'leastSquares',
    leastOrder: 1.8,
  },
  {
    name: 'order-triangles',
    cells: 'irregular triangles',
    mesh: meshes.triangles,
    sizes: [16, 32, 64],
    gradient: 'leastSquares',
    outlet: 'right',
    leastOrder: 1.8,
  },
  {
    name: 'order-tetrahedra',
    cells: 'randomly shaken tetrahedra',
    mesh: meshes.tetrahedra,
    sizes: [5, 10, 20],
    gradient: 'leastSquares',
    outlet: 'right',
    leastOrder: 1.5,
  },
];

export const orderRows = studies.map((study): Row => ({
  name: study.name,
  setup:
    `Kovasznay flow at Re 40 on ${study.cells}, ${study.sizes.join(', ')} to a side, with ` +
    `\`${study.gradient}\` gradients and ${study.outlet ? 'a pressure outlet' : 'velocity given on all sides'}. ` +
    'The order is that between the two finest meshes.',
  source: kovasznaySource,
  run: (folder) => observeOrder(study, folder),
}));

async function observeOrder(study: Study, root: string): ReturnType<Row['run']> {
  const solutions = [];
  for (const size of study.sizes) {
    const folder = join(root, String(size));
    const mesh = study.mesh(size);
    writeMesh(folder, mesh);
    writeSettings(folder, { viscosity, gradient: study.gradient });
    writeKovasznayFields(folder, mesh, study.outlet);
    solutions.push(await solve(folder));
  }
  const errors = solutions.map((solution) => velocityError(solution, kovasznay));
  const [coarse, fine] = solutions.slice(-2).map(({ mesh }) => mesh);
  const dimensions = fine.patches.some((patch) => patch.type === 'empty') ? 2 : 3;
  const refinement = Math.log(fine.cellCount / coarse.cellCount) / dimensions;
  const [coarseError, fineError] = errors.slice(-2);
  const order = Math.log(coarseError / fineError) / refinement;
  const measurement = atLeast(study.leastOrder, 'Order of the error in U', order);
  const result = `${measurement.result} (errors ${errors.map(short).join(', ')})`;
  return after(solutions, { ...measurement, reference: 2, result });
}
