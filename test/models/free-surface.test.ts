import { describe, expect, test } from 'vitest';
import * as flows from '../../validation/problems/free-surface.ts';
import * as advection from '../../validation/problems/interface-advection.ts';
import { topSpeed } from '../../validation/problems/heat.ts';
import { movedBy } from '../../validation/problems/motion.ts';
import { rectangle } from '../../validation/support/blocks.ts';
import {
  fieldError,
  greatest,
  least,
  risingZeros,
  sum,
} from '../../validation/support/measures.ts';
import { changed, onCpu, runners } from '../support/model-cases.ts';

const square = (cells) => rectangle([1, 1], [cells, cells]);

describe.each(runners)('a free surface on the %s', (_, run) => {
  test('a drop has its Laplace pressure', async () => {
    expect(Math.abs(flows.pressureJump(await run(flows.drop(32, 0.3))) / 4 - 1)).toBeLessThan(0.05);
  });

  // HRIC turns to upwind where the interface lies aslant.
  test.each([
    ['vanLeer', 4, 0.25],
    ['CICSAM', 4, 0.25],
    ['HRIC', 8, 0.5],
  ])('%s keeps volume, bounds and sharpness in a vortex', async (scheme, cells, error) => {
    const { volume, excursion, width, shape } = advection.advectionErrors(
      await advection.singleVortex(run, 40, scheme),
    );
    expect(Math.max(volume, excursion)).toBeLessThan(1e-5);
    expect(width).toBeLessThan(cells);
    expect(shape).toBeLessThan(error);
  });
});

// With gravity at the faces' centres, a film of water in the first row of air grew tenfold in 0.2 s.
test.each([0, 0.3, 1e-4])(
  'still water stays still with %s of a row filled, though it is disturbed',
  async (filled) => {
    const water = ([x, y]) =>
      Math.min(Math.max(8 + filled + 1e-6 * Math.cos(40 * x) - 16 * y + 0.5, 0), 1);
    const spec = changed(flows.stillWater(square(16)), {
      fields: { 'alpha.water': { first: water } },
    });
    expect(topSpeed(await onCpu(spec))).toBeLessThan(1e-3);
  },
);

test.each(['no', 'yes'])(
  'water sloshes with the period of linear theory, coupledAlpha %s',
  async (coupled) => {
    const moment = (alpha, _, centres) => [
      sum(alpha.map((a, cell) => a * (centres[3 * cell] - 0.5))),
    ];
    const spec = { ...flows.sloshing(24, 2.2), algorithm: `coupledAlpha ${coupled};` };
    const { times, rows, solution } = await flows.history(onCpu, spec, moment);
    const [first, second] = risingZeros({ positions: times, values: rows.flat() });
    expect(Math.abs((second - first) / flows.sloshingPeriod - 1)).toBeLessThan(0.02);
    expect(sum(flows.fraction(solution)) / (24 * 12)).toBeCloseTo(1, 4);
  },
);

test.each([60, 120])(
  'a drop on a wall settles to a contact angle of %s degrees',
  async (degrees) => {
    const spec = flows.tank({
      mesh: rectangle([1, 0.5], [48, 24]),
      water: flows.within(flows.disc(0.5, 0, 0.2), 1 / 48),
      time: { step: 0.002, end: 1 },
      fluids: [1, 0.1, 1, 0.1],
      sigma: 1,
      g: 0,
    });
    const on = {
      bottom: `constantAlphaContactAngle; theta0 ${degrees}; limit gradient; value uniform 0`,
    };
    const alpha = flows.fraction(await onCpu(changed(spec, { fields: { 'alpha.water': { on } } })));
    const angle = (degrees * Math.PI) / 180;
    const radius = 0.2 * Math.sqrt(Math.PI / 2 / (angle - Math.sin(2 * angle) / 2));
    const height = sum(alpha.filter((_, cell) => cell % 48 === 24)) / 48;
    expect(Math.abs(height / (radius * (1 - Math.cos(angle))) - 1)).toBeLessThan(0.06);
  },
);

test('two viscoelastic layers have their exact profile', async () => {
  expect(fieldError(await onCpu(flows.twoLayers(40)), 'U', flows.inTwoLayers)).toBeLessThan(0.02);
});

test('water rides level in a tank that is lifted', async () => {
  const lift = movedBy(
    'solidBody',
    'solidBodyMotionFunction oscillatingLinearMotion; amplitude (0 0.01 0); omega 5;',
  );
  const tank = flows.tank({
    mesh: square(12),
    water: ([, y]) => +(y < 0.5),
    time: { step: 0.01, end: 0.2 },
    walls: { '".*"': 'movingWallVelocity; value uniform (0 0 0)' },
  });
  const solution = await onCpu(changed(tank, { constant: { dynamicMeshDict: lift } }));
  expect(fieldError(solution, 'U', () => Math.sin(1) - Math.sin(0.95), 1)).toBeLessThan(0.01);
  expect(fieldError(solution, 'alpha.water', ([, y]) => +(y < 0.5))).toBeLessThan(1e-3);
});

test('a turbulent dam break keeps its water and its bounds', async () => {
  const wall = (type, first) => ({
    first,
    on: { '"left|right|bottom"': `${type}WallFunction; value uniform ${first}` },
  });
  const solution = await onCpu(
    changed(flows.damBreak(6), {
      constant: { turbulenceProperties: 'simulationType RAS; RAS { RASModel kEpsilon; }' },
      fields: { k: wall('kqR', 1e-3), epsilon: wall('epsilon', 1e-2), nut: wall('nutk', 0) },
      div: 'div(phi,alpha) Gauss vanLeer; "div\\(phi,(k|epsilon)\\)" Gauss upwind;',
    }),
  );
  const alpha = flows.fraction(solution);
  expect(sum(alpha) / 72).toBeCloseTo(1, 4);
  expect(Math.max(-least(alpha), greatest(alpha) - 1)).toBeLessThan(1e-5);
  expect(least(solution.fields.k.cells)).toBeGreaterThan(0);
});
