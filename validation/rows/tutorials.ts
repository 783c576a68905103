import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { after, atMost, type Row } from '../row.ts';
import { relativeL2 } from '../support/measures.ts';
import { readStored, solve } from '../support/solve.ts';
import { runTool, tutorials } from '../support/tools.ts';

export const tutorialRows = [
  tutorial('cavity', 'cavity/cavity', ['blockMesh'], 0.01),
  tutorial('elbow', 'elbow', ['fluentMeshToFoam', 'elbow.msh'], 0.04),
];

function tutorial(name: string, path: string, [mesher, ...args]: string[], limit: number): Row {
  return {
    name: `tutorial-${name}`,
    setup: `The tutorial \`icoFoam/${path}\`, unchanged, meshed by \`${mesher}\`.`,
    source: '`icoFoam` on the same files',
    needs: ['openfoam', 'tutorials'],
    async run(folder) {
      const [ours, theirs] = [join(folder, 'millrace'), join(folder, 'openfoam')];
      cpSync(join(tutorials, 'incompressible/icoFoam', path), ours, { recursive: true });
      runTool(ours, 'gunzip', '-r', '.');
      runTool(ours, mesher, ...args);
      cpSync(ours, theirs, { recursive: true });
      runTool(theirs, 'icoFoam');
      const solution = await solve(ours);
      const { summary, mesh, geometry, U } = solution;
      const reference = await readStored(theirs, summary.time, 'U', mesh);
      const difference = relativeL2(U.cells, reference, geometry);
      return after([solution], atMost(limit, `U at t = ${summary.time}`, difference));
    },
  };
}
