import { expect, test } from 'vitest';
import { loadCase } from '../../src/index.ts';
import { caseFiles } from '../../validation/support/spec.ts';
import { relativeError } from '../support/flows.ts';
import { cavity } from '../run/small-cases.ts';
import { modelCases, onCpu, runners } from '../support/model-cases.ts';

const tolerance = 1e-8;

function expectAlike(fields, expected, limit) {
  for (const [name, { cells }] of Object.entries(expected)) {
    const size = cells.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
    // Pressure is all but zero in the channels.
    if (size > 1e-6)
      expect.soft(relativeError(fields[name].cells, cells), name).toBeLessThan(limit);
  }
}

async function solved(files, options = { tolerance }) {
  const simulation = await loadCase(files);
  expect((await simulation.solve({ backend: 'cpu', ...options })).status).toBe('endTime');
  const stored = {};
  for await (const { path, bytes } of simulation.files()) stored[path] = bytes;
  return { stored, ...(await simulation.readFields()) };
}

test.each(Object.entries(modelCases))(
  '%s: both backends, and a restart, give one answer',
  async (_, spec) => {
    const whole = await onCpu(spec, { tolerance });
    expectAlike((await runners[1][1](spec)).fields, whole.fields, 2e-3);

    const half = await solved(
      caseFiles({ ...spec, time: { ...spec.time, end: spec.time.end / 2 } }),
    );
    const rest = await solved({
      ...half.stored,
      'system/controlDict': caseFiles(spec)['system/controlDict'],
    });
    expectAlike(rest.fields, whole.fields, 1e-5);
    if (rest.points) expect(relativeError(rest.points, whole.mesh.points)).toBeLessThan(1e-9);
  },
);

test.each(['Euler', 'backward', 'CrankNicolson 0.9'])(
  '%s: a restart retraces the unbroken run, however loosely steps are solved',
  async (scheme) => {
    const until = (endTime) =>
      cavity({ cells: 16, scheme, controls: { endTime, deltaT: 0.025, writePrecision: 15 } });
    const loosely = { tolerance: 1e-4 };
    const whole = await solved(until(0.25), loosely);
    const { stored } = await solved(until(0.05), loosely);
    const rest = await solved({ ...stored, ...until(0.25) }, loosely);
    expectAlike(rest.fields, whole.fields, 1e-9);
  },
);

test.each([
  'buoyancy',
  'kEpsilon',
  'a separate stress',
  'a gas',
  'a free surface',
  'a moving mesh',
])('%s: the segregated algorithm gives it too', async (name) => {
  const [coupled, segregated] = [
    await onCpu(modelCases[name]),
    await onCpu(modelCases[name], { algorithm: 'segregated' }),
  ];
  expectAlike(segregated.fields, coupled.fields, 5e-3);
});
