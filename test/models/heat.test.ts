import { describe, expect, test } from 'vitest';
import { loadCase } from '../../src/index.ts';
import * as heat from '../../validation/problems/heat.ts';
import { rectangle, strip } from '../../validation/support/blocks.ts';
import { fieldError, relativeL2 } from '../../validation/support/measures.ts';
import { caseFiles, fixed } from '../../validation/support/spec.ts';
import { distortedQuads, triangles } from '../support/meshes.ts';
import { changed, onCpu, runners } from '../support/model-cases.ts';

const rod = (on, more = {}) => ({
  application: 'laplacianFoam',
  mesh: rectangle([1, 0.1], [40, 2]),
  constant: { transportProperties: 'DT 0.5; rho 2; Cp 4;' },
  fields: { T: { first: 0, on } },
  ...more,
});
const wall = (entries) => `externalWallHeatFluxTemperature; ${entries}; value uniform 0`;

describe.each(runners)('heat on the %s', (_, run) => {
  test.each(['yes', 'no'])(
    'the heated cavity has its published Nusselt number, coupledTemperature %s',
    async (coupled) => {
      const cavity = await run({
        ...heat.heatedCavity(1e4, heat.gradedSquare(32)),
        algorithm: `coupledTemperature ${coupled};`,
      });
      expect(heat.heatThrough(cavity, 'left') / 2.24475).toBeCloseTo(1, 2);
      expect(heat.imbalance(cavity)).toBeLessThan(1e-4);
    },
  );

  test.each([1, 1e2, 1e4, 1e6])(
    'heat balances behind a wall of conductivity %d',
    async (conductivity) => {
      const cavity = await run(heat.behindWall(1e5, 32, conductivity));
      expect(heat.imbalance(cavity)).toBeLessThan(1e-4);
      expect(cavity.summary.notes.filter(({ kind }) => kind === 'warning')).toEqual([]);
    },
  );

  test('a room that loses heat slowly warms until it balances, in few iterations', async () => {
    const on = {
      left: wall('mode flux; q uniform 1'),
      right: wall('mode coefficient; h uniform 0.05; Ta constant 300'),
    };
    const cavity = heat.heatedCavity(1e5, heat.gradedSquare(16));
    const room = await run({ ...cavity, fields: { ...cavity.fields, T: { first: 300, on } } });
    expect(heat.heatThrough(room, 'right')).toBeCloseTo(-1, 3);
    expect(room.summary.iterations).toBeLessThan(40);
  });

  test('a stable fluid stays at rest on triangles', async () => {
    expect(heat.topSpeed(await run(heat.stratified(triangles(40))))).toBeLessThan(1e-4);
  });

  test('two slabs have their exact temperatures', async () => {
    expect(fieldError(await run(heat.twoSlabs), 'T', heat.inTwoSlabs)).toBeLessThan(1e-5);
  });

  test('a flux and a coefficient of heat transfer give the exact line', async () => {
    // The conductivity is 4, and the layer takes the coefficient from 10 to 5.
    const on = {
      left: wall('mode flux; q uniform 20'),
      right: wall(
        'mode coefficient; h uniform 10; Ta constant 3; thicknessLayers (0.2); kappaLayers (2)',
      ),
    };
    expect(fieldError(await run(rod(on)), 'T', ([x]) => 7 + 5 * (1 - x))).toBeLessThan(1e-4);
  });

  test('a typed equation is of second order', async () => {
    const errors = [];
    for (const cells of [12, 24])
      errors.push(
        fieldError(await run(heat.reactionDiffusion(distortedQuads(cells))), 'C', heat.reacted),
      );
    expect(Math.log2(errors[0] / errors[1])).toBeGreaterThan(1.8);
  });
});

test('a balance that f32 cannot reach is reported, and mixed precision reaches it', async () => {
  const sections = ['hot', undefined, 'cold'].map((zone, i) => ({ to: i + 1, cells: 10, zone }));
  const sandwich = {
    ...heat.twoSlabs,
    mesh: strip({ sections, cells: 2 }),
    constant: {
      transportProperties: 'DT 1; rhoCp 1; solids { hot { kappa 1e6; } cold { kappa 1e6; } }',
    },
    fields: { T: { first: 0, on: { left: fixed(1), right: fixed(0) } } },
  };
  const onGpu = runners[1][1];
  await expect(onGpu(sandwich)).rejects.toThrow(
    /Not converged.*energy that enters and leaves differs.*--precision mixed/,
  );
  expect(heat.imbalance(await onGpu(sandwich, { precision: 'mixed' }))).toBeLessThan(1e-4);
});

test('the zero of temperature changes neither the answer nor the way to it', async () => {
  const from = (first) => {
    const cavity = heat.heatedCavity(1e4, heat.gradedSquare(16));
    const on = { left: fixed(first + 1), right: fixed(first) };
    return onCpu({ ...cavity, fields: { ...cavity.fields, T: { first, on } } });
  };
  const reference = await from(300);
  for (const first of [0, 0.9, -40]) {
    const { U, summary, geometry } = await from(first);
    expect(relativeL2(U.cells, reference.U.cells, geometry)).toBeLessThan(1e-8);
    expect(summary.iterations).toBe(reference.summary.iterations);
  }
});

test('a wave of temperature fades at its exact rate', async () => {
  const fields = { T: { first: ([x]) => Math.cos(Math.PI * x) } };
  const solution = await onCpu(
    rod({}, { fields, time: { step: 0.004, end: 0.2, scheme: 'backward' } }),
  );
  expect(
    fieldError(solution, 'T', ([x]) => Math.cos(Math.PI * x) * Math.exp(-0.1 * Math.PI ** 2)),
  ).toBeLessThan(2e-3);
});

test('viscous heating in Couette flow gives the exact parabola', async () => {
  const cavity = heat.hotLid(4, false);
  const solution = await onCpu({
    ...cavity,
    mesh: strip({ sections: [{ to: 0.1, cells: 3 }], cells: 40, types: 'cyclic cyclic wall wall' }),
    constant: {
      ...cavity.constant,
      transportProperties: `${cavity.constant.transportProperties} viscousHeating yes; Cp 0.05;`,
    },
    fields: { ...cavity.fields, T: { first: 0, on: { '"top|bottom"': fixed(0) } } },
  });
  expect(fieldError(solution, 'T', ([, y]) => 7 * y * (1 - y))).toBeLessThan(2e-3);
});

test.each(['limitedLinear 1', 'vanLeer', 'CUBISTA'])(
  '%s keeps a step within bounds, and sharper than upwind',
  async (scheme) => {
    const [limited, upwind] = [
      await onCpu(heat.obliqueStep(scheme, 20), { tolerance: 1e-6 }),
      await onCpu(heat.obliqueStep('upwind', 20)),
    ].map(heat.stepErrors);
    expect(limited.overshoot).toBeLessThan(1e-4);
    expect(limited.error).toBeLessThan(0.8 * upwind.error);
  },
);

describe('the built-in temperature is matched', () => {
  const typed = heat.hotLid(16, true);
  const { equations, ...constant } = typed.constant;
  const expectBuiltIn = async (cells) => {
    const { fields, geometry } = await onCpu(heat.hotLid(16, false));
    expect(
      relativeL2(
        ...[cells, fields.T.cells].map((each) => each.map((value) => value - 300)),
        geometry,
      ),
    ).toBeLessThan(1e-4);
  };

  test('by an equation that a program gives', async () => {
    const simulation = await loadCase(caseFiles({ ...typed, constant }), { equations });
    await simulation.solve({ backend: 'cpu' });
    await expectBuiltIn((await simulation.readFields()).fields.T.cells);
  });

  test('by a passive scalar', async () => {
    const functions = `dye { type scalarTransport; field T; D ${0.01 / 0.7}; }`;
    await expectBuiltIn((await onCpu({ ...typed, constant, functions })).fields.T.cells);
  });
});

test('typed buoyancy is that of the built-in model', async () => {
  const built = heat.heatedCavity(1e3, heat.gradedSquare(24));
  const equations = `properties { alpha "nu/0.71"; lift [0 1 -2 -1 0 0 0] (0 1 0); T0 [0 0 0 1 0 0 0] 300; }
    equations { T "div(U*T) = laplacian(alpha*T)"; } forces { buoyancy "lift*(T - T0)"; }`;
  const { U, T } = built.fields;
  const typed = {
    ...changed(built, { constant: { equations } }),
    application: 'simpleFoam',
    functions: '',
    fields: { U, T, p: { first: 0 } },
  };
  const [a, b] = [await onCpu(typed), await onCpu(built)];
  expect(relativeL2(a.U.cells, b.U.cells, a.geometry)).toBeLessThan(0.02);
});

test('two typed equations react with each other in time', async () => {
  const equations = `properties { k [0 0 -1 0 0 0 0] 2; } equations { A "ddt(A) = -k*A*A"; B "ddt(B) - k*A*A = 0"; }`;
  const time = { step: 0.005, end: 1, scheme: 'backward' };
  const { fields } = await onCpu({
    application: 'equationsFoam',
    mesh: rectangle([1, 1], [2, 2]),
    time,
    constant: { equations },
    fields: { A: { first: 1 }, B: { first: 0 } },
  });
  expect([fields.A.cells[0], fields.B.cells[0]]).toEqual([
    expect.closeTo(1 / 3, 3),
    expect.closeTo(2 / 3, 3),
  ]);
});
