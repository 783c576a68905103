import { expect, it } from 'vitest';
import { uniformQuads, withPatches } from '../../support/meshes.ts';
import { exactFlow, outputsOf, stepAt } from './support.ts';

const mesh = withPatches(uniformQuads(2), { bottom: { type: 'wall' } });
const flow = exactFlow(mesh, (x, y) => [y, 0, 0]);
const progress = { verdict: 'continue', linearIterations: 1, corrections: { U: 1, p: 1 } };
const line = 'start=(0.2 0 0.5), end=(0.2 1 0.5)';
const body = 'patches=(bottom), CofR=(0 0 0), rhoInf=1';
const scales = 'magUInf=1, lRef=1, Aref=1, dragDir=(1 0 0), liftDir=(0 1 0)';

it.each([
  ['residuals', '0/solverInfo.dat'],
  ['residuals(p, U)', '0/solverInfo.dat'],
  ['flowRatePatch(name=right)', '0/surfaceFieldValue.dat'],
  ['patchFlowRate(patch=right)', '0/surfaceFieldValue.dat'],
  ['patchAverage(name=right, p)', '0/surfaceFieldValue.dat'],
  ['patchIntegrate(patch=right, fields=(p U))', '0/surfaceFieldValue.dat'],
  ['probes(points=((0.2 0.2 0.5)), p)', '0/p'],
  [`forcesIncompressible(${body})`, '0/force.dat'],
  [`forceCoeffsIncompressible(${body}, ${scales})`, '0/coefficient.dat'],
  [`graphUniform(${line}, nPoints=5, U)`, '1/line_U.xy'],
  [`graphCell(${line}, fields=(p))`, '1/line_p.xy'],
  ['wallShearStress', '0/wallShearStress.dat'],
])('#includeFunc %s writes %s', (call, path) => {
  const outputs = outputsOf(mesh, `#includeFunc ${call}\n`);
  const { files } = outputs.record(stepAt(1, { isWriteTime: true, progress }), flow);
  expect(outputs.notes).toEqual([]);
  expect(files[0].path.split('/').slice(2).join('/')).toBe(path);
});
