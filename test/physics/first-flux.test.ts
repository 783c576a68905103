// A transient run that starts from stored fields takes its first flux from phi.
import { describe, expect, test } from 'vitest';
import { loadCase } from '../../src/index.ts';
import * as gas from '../../validation/problems/gas.ts';
import { blockInChannel } from '../../validation/problems/hard-steady.ts';
import { withWalls } from '../../validation/problems/heat.ts';
import { caseFiles, fixed } from '../../validation/support/spec.ts';
import { filesOf } from '../releases/archive.ts';
import { distortedQuads } from '../support/meshes.ts';

const cavity = {
  application: 'simpleFoam',
  mesh: withWalls(distortedQuads(12)),
  constant: { transportProperties: 'nu 0.01;' },
  fields: {
    U: { first: [0, 0, 0], on: { '".*"': 'noSlip', top: fixed([1, 0, 0]) } },
    p: { first: 0 },
  },
};

async function solved(files) {
  const simulation = await loadCase(files);
  const summary = await simulation.solve({ backend: 'cpu' });
  const { fields } = await simulation.readFields();
  const written = await filesOf(simulation);
  await simulation.dispose();
  return { summary, written, p: fields.p.cells };
}

/** The files of one short step from a steady result, and how far such a step moves pressure. */
async function afterSteady(spec, application, step) {
  const steady = await solved(caseFiles(spec));
  const files = caseFiles({ ...spec, application, time: { step, end: step, scheme: 'Euler' } });
  for (const name of [...Object.keys(spec.fields), 'phi'])
    files[`0/${name}`] = steady.written[`${steady.summary.time}/${name}`];
  const range = Math.max(...steady.p) - Math.min(...steady.p);
  const jolt = ({ p }) => Math.max(...p.map((value, i) => Math.abs(value - steady.p[i]))) / range;
  return { files, jolt };
}

const withoutFlux = (files) =>
  Object.fromEntries(Object.entries(files).filter(([path]) => path !== '0/phi'));

test.each([
  ['an open channel', blockInChannel(3), 'pimpleFoam', 1e-5],
  ['a closed cavity', cavity, 'pimpleFoam', 1e-5],
  ['a gas', gas.nozzle(gas.backPressureFor(0.75), 40), 'rhoPimpleFoam', 1e-6],
])('the stored flux spares %s a jolt of pressure', async (_, spec, application, step) => {
  const { files, jolt } = await afterSteady(spec, application, step);
  const [smooth, jolted] = [jolt(await solved(files)), jolt(await solved(withoutFlux(files)))];
  expect(smooth).toBeLessThan(0.01);
  expect(smooth).toBeLessThan(0.1 * jolted);
});

describe('a stored flux is done without', () => {
  const header = 'FoamFile { version 2.0; format ascii; class surfaceScalarField; object phi; }';
  const flux = (values) =>
    `${header} dimensions [0 3 -1 0 0 0 0]; internalField ${values}; boundaryField { ".*" { type calculated; value uniform 0; } }`;

  test.each([
    ['if it belongs to another flow', 'uniform 1', 0],
    ['with a note, if it cannot be read', 'nonuniform List<scalar> 2(1 2)', 1],
  ])('%s', async (_, values, notes) => {
    const { files } = await afterSteady(cavity, 'pimpleFoam', 1e-3);
    const { p, summary } = await solved({ ...files, '0/phi': flux(values) });
    expect(p).toEqual((await solved(withoutFlux(files))).p);
    expect(summary.notes.filter(({ text }) => /flux is taken from U/.test(text))).toHaveLength(
      notes,
    );
  });
});
