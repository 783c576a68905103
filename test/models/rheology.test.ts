import { describe, expect, test } from 'vitest';
import {
  constitutive,
  deformations,
  homogeneous,
  materials,
  referenceStress,
} from '../../validation/problems/materials.ts';
import * as flows from '../../validation/problems/rheology.ts';
import { fieldError, root } from '../../validation/support/measures.ts';
import { recorded } from '../../validation/support/solve.ts';
import { relativeError } from '../support/flows.ts';
import { changed, onCpu, runners } from '../support/model-cases.ts';

const fluid = (entries) => `parameters { rho 1; type ${entries}; }`;
const time = { step: 0.01, end: 0.5, scheme: 'backward' };

test.each(Object.entries(materials))(
  '%s follows its published equation in a 3D flow',
  async (_, material) => {
    const { fields } = await onCpu(
      homogeneous(constitutive(material.entries), deformations.mixed, time),
    );
    expect(
      relativeError(
        fields.tau.cells.slice(0, 6),
        referenceStress(material, deformations.mixed, 0.5),
      ),
    ).toBeLessThan(1e-3);
  },
);

/** In a channel under a unit force the stress is the distance from the middle. */
const profileOf =
  (viscosity) =>
  ([, y]) => {
    const step = (1 - Math.abs(y)) / 200;
    const rateAt = (stress) => root((rate) => viscosity(rate) * rate - stress, 1e-12, 1e3);
    const rates = Array.from({ length: 200 }, (_, i) => rateAt(1 - (i + 0.5) * step));
    return step * rates.reduce((sum, rate) => sum + rate);
  };

describe.each(runners)('rheology on the %s', (_, run) => {
  test.each([
    [
      'CrossPowerLaw',
      'nu0 1; nuInf 0.1; m 2; n 0.8;',
      (rate) => 0.1 + 0.9 / (1 + (2 * rate) ** 0.8),
    ],
    [
      'BirdCarreau',
      'nu0 1; nuInf 0.1; k 3; n 0.4;',
      (rate) => 0.1 + 0.9 * (1 + 9 * rate * rate) ** -0.3,
    ],
    [
      'Casson',
      'm 0.2; tau0 0.1; nuMin 0; nuMax 100;',
      (rate) => Math.min((Math.sqrt(0.1 / rate) + Math.sqrt(0.2)) ** 2, 100),
    ],
  ])('a channel of %s has the profile that its law gives', async (name, entries, viscosity) => {
    const { constant, fields, ...channel } = flows.channel('', 1, 60);
    const solution = await run({
      ...channel,
      application: 'simpleFoam',
      div: '',
      constant: {
        fvOptions: constant.fvOptions,
        transportProperties: `transportModel ${name}; ${name}Coeffs { ${entries} }`,
      },
      fields: { U: fields.U, p: fields.p },
    });
    expect(fieldError(solution, 'U', profileOf(viscosity))).toBeLessThan(5e-3);
  });

  test.each([
    ['PowerLaw; k 1; n 0.5; etaMin 0; etaMax 1e4', 0.5, 0],
    ['PowerLaw; k 1; n 0.5; etaMin 0; etaMax 1e12', 0.5, 0],
    ['PowerLaw; k 1; n 2; etaMin 1e-2; etaMax 1e4', 2, 0],
    ['HerschelBulkley; k 1; n 1; tau0 0.3; eta0 1e6; m 1000', 1, 0.3],
  ])('a channel of %s has its exact profile, from rest', async (entries, n, plug) => {
    const solution = await run(flows.channel(fluid(entries), 1, 60));
    expect(fieldError(solution, 'U', flows.herschelBulkleyProfile(n, plug))).toBeLessThan(
      plug ? 0.02 : 5e-3,
    );
    expect(solution.summary.notes.filter(({ kind }) => kind === 'warning')).toEqual([]);
  });

  test.each(['no', 'yes'])(
    'a channel of UCM has its exact stresses, coupledStress %s',
    async (coupled) => {
      const solution = await run({
        ...flows.channel(flows.oldroydB(0, 1), 3, 60),
        algorithm: `coupledStress ${coupled};`,
      });
      expect(fieldError(solution, 'U', ([, y]) => 1.5 * (1 - y * y))).toBeLessThan(5e-3);
      expect(fieldError(solution, 'tau', ([, y]) => 18 * y * y)).toBeLessThan(5e-3);
    },
  );

  test('the stress keeps its digits at a Weissenberg number of 1e-5', async () => {
    const { fields } = await run(homogeneous(flows.oldroydB(0, 1e-5), [0, 1, 0, 0, 0, 0, 0, 0, 0]));
    expect(fields.tau.cells[1]).toBeCloseTo(1, 4);
  });
});

test('start-up in a channel follows the series of Waters and King', async () => {
  const solution = await onCpu(
    flows.channel(flows.oldroydB(1 / 9, 1), 3, 60, { step: 0.02, end: 1.2, scheme: 'backward' }),
  );
  expect(fieldError(solution, 'U', flows.watersKing(1 / 9, 1, 1.2))).toBeLessThan(2e-3);
});

// With a skewness correction outside its limiter, the residual had a step and the run never converged.
test('a limited scheme converges on a skewed mesh, to the published drag', async () => {
  const solution = await onCpu(flows.cylinder(0.7, 0.5));
  expect(solution.summary.iterations).toBeLessThan(60);
  expect(
    Math.abs((2 * recorded(solution, 'drag/force', 'total_x').last) / 117.315 - 1),
  ).toBeLessThan(0.01);
});

test.each([
  [fluid('Newtonian; eta 1'), 1],
  [fluid('Newtonian; eta 1'), 2],
  [flows.oldroydB(0.5, 0.2), 1],
])('Navier slip adds its exact speed (%#)', async (parameters, m) => {
  const fields = {
    U: { on: { '"top|bottom"': `navierSlip; knl 0.1; m ${m}; value uniform (0 0 0)` } },
  };
  const solution = await onCpu(changed(flows.channel(parameters, 2, 40), { fields }));
  expect(fieldError(solution, 'U', ([, y]) => 1 - y * y + 0.1 * 2 ** m)).toBeLessThan(5e-3);
});

test('a temperature shift reaches viscosity and relaxation time', async () => {
  const shift = (name) => `${name} { type WLF; c1 2; c2 90; T0 290; }`;
  const parameters = constitutive(
    `type Oldroyd-BLog; etaP 1; lambda 1; ${shift('thermoEta')} ${shift('thermoLambda')}`,
  );
  const {
    fields: { p, ...fields },
    ...spec
  } = flows.channel(parameters, 1, 40);
  const thermoProperties = 'type boussinesq; rhoCp 1; beta 0; TRef 300; kappaCoeffs { a0 1; }';
  const solution = await onCpu({
    ...spec,
    application: 'rheoHeatFoam',
    constant: {
      ...spec.constant,
      thermoProperties,
      g: 'dimensions [0 1 -2 0 0 0 0]; value (0 0 0);',
    },
    fields: {
      ...fields,
      p_rgh: p,
      T: { first: 300, on: { top: 'fixedValue; value uniform 300' } },
    },
  });
  expect(fieldError(solution, 'U', ([, y]) => (0.5 * (1 - y * y)) / 10 ** -0.2)).toBeLessThan(5e-3);
  expect(fieldError(solution, 'tau', ([, y]) => 2 * y * y)).toBeLessThan(0.01);
});
