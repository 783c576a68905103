import type { Plan } from '../support/blocks.ts';
import { grid } from '../support/blocks.ts';
import type { Spec } from '../support/spec.ts';
import type { Cases, Problem, Region } from './checks.ts';
import {
  alongX,
  eddyViscosity,
  massBalance,
  meanOver,
  near,
  patchMean,
  pressureGradient,
  totalPressureBound,
  velocity,
} from './checks.ts';
import { ductFlow, extended, inletTurbulence, newtonian, turbulent } from './setups.ts';
import type { Variation } from './variation.ts';

export function porosity(zone: string, d: number, f = 0): string {
  return `${zone} { type explicitPorositySource; explicitPorositySourceCoeffs { selectionMode cellZone; cellZone ${zone};
    type DarcyForchheimer; d (${d} ${d} ${d}); f (${f} ${f} ${f});
    coordinateSystem { type cartesian; origin (0 0 0); coordinateRotation { type axesRotation; e1 (1 0 0); e2 (0 1 0); } } } }`;
}

/** In a zone U follows the pressure gradient, which only least squares get right on a distorted mesh. */
const withZones = (spec: Spec, ...zones: string[]): Spec =>
  extended(spec, { gradient: 'leastSquares', constant: { fvOptions: zones.join('\n') } });

/** A duct of height 1. From x = 0 to `thickness` its lower and upper halves are the blocks "1 0" and "1 1". */
function plan(
  vary: Variation,
  thickness: number,
  behind: number,
  blocks: Record<string, string>,
): Plan {
  const half = vary.cells(10);
  return grid(
    [
      -1.5,
      [0, vary.cells(16), vary.between(0.4, 1)],
      [thickness, vary.cells(6 + 8 * thickness)],
      [thickness + behind, vary.cells(16 + 2 * behind), behind / 1.5],
    ],
    [0, [0.5, half], [1, half]],
    { blocks },
  );
}

const across = { '1 0': 'slab', '1 1': 'slab' };

function slab(vary: Variation, d: number, f: number): Problem {
  const [speed, nu] = [vary.number('U', 0.1, 10), vary.number('nu', 1e-6, 1e-4)];
  return {
    spec: withZones(
      ductFlow(vary, vary.mesh(plan(vary, 0.5, 1.5, across)), speed, newtonian(nu), {
        walls: 'slip',
      }),
      porosity('slab', d, f),
    ),
    check: (s) => [
      velocity(0.02, s, () => [speed, 0, 0]),
      near(
        0.02,
        'pressure drop',
        patchMean(s, 'inlet', 'p'),
        0.5 * (nu * d + 0.5 * f * speed) * speed,
      ),
    ],
  };
}

export const porous: Cases = {
  'darcy-slab': (vary) => slab(vary, vary.number('d', 1e7, 1e10), 0),
  'forchheimer-slab': (vary) => slab(vary, vary.number('d', 1e4, 1e7), vary.number('f', 10, 1e4)),

  'porous-layers'(vary) {
    const [speed, nu] = [vary.number('U', 0.01, 1), vary.number('nu', 1e-3, 1e-2)];
    const [d, ratio] = [vary.number('d', 1e6, 1e8), vary.number('ratio', 3, 100)];
    const duct = ductFlow(
      vary,
      vary.mesh(plan(vary, 4, 6, { '1 0': 'open', '1 1': 'tight' })),
      speed,
      newtonian(nu),
      { walls: 'slip' },
    );
    // Both layers have the same pressure gradient, so they share the flow inversely as their resistances.
    const fast = (2 * speed * ratio) / (1 + ratio);
    const middle = alongX(1.5, 2.5);
    return {
      spec: withZones(duct, porosity('open', d), porosity('tight', d * ratio)),
      check: (s) => [
        velocity(0.03, s, ([, y]) => [y < 0.5 ? fast : fast / ratio, 0, 0], middle),
        near(0.02, 'pressure gradient', pressureGradient(s, middle), nu * d * fast),
      ],
    };
  },

  'partial-blockage'(vary) {
    const speed = vary.number('U', 0.1, 10);
    const [nu, d] = [speed / vary.number('Re', 5, 40), vary.number('d', 1e6, 1e10)];
    const duct = ductFlow(
      vary,
      vary.mesh(plan(vary, 3, 6, { '1 0': 'block' })),
      speed,
      newtonian(nu),
    );
    // The block is all but solid: the gap carries Poiseuille's flow, whose gradient drives a seepage of 1e-4 of it at most.
    const gradient = 96 * nu * speed;
    const gap: Region = (at) => alongX(1.5, 2.5)(at) && at[1] > 0.5;
    const inside: Region = (at) => alongX(1.5, 2.5)(at) && at[1] < 0.4;
    return {
      spec: withZones(duct, porosity('block', d)),
      // A cell's width of slip, over the gap's ten cells, would take 25% off the gradient.
      check: (s) => [
        massBalance(s),
        near(0.25, 'pressure gradient', pressureGradient(s, gap), gradient),
        near(
          0.1,
          'pressure gradient in the block',
          pressureGradient(s, inside),
          pressureGradient(s, gap),
        ),
        {
          what: 'seepage',
          error: meanOver(s, inside, (cell) => Math.abs(s.U.cells[3 * cell])) / speed,
          limit: 1e-3,
        },
      ],
    };
  },

  'filter-kEpsilon'(vary) {
    const [speed, nu] = [vary.number('U', 2, 20), 1.5e-5];
    const [d, f] = [vary.number('d', 1e7, 1e9), vary.number('f', 10, 1000)];
    const duct = ductFlow(vary, vary.mesh(plan(vary, 0.5, 4, across)), speed, newtonian(nu));
    return {
      spec: turbulent(vary, withZones(duct, porosity('slab', d, f)), {
        model: 'kEpsilon',
        ...inletTurbulence(speed),
      }),
      check: (s) => [
        near(
          0.02,
          'pressure drop',
          patchMean(s, 'inlet', 'p'),
          0.5 * (nu * d + 0.5 * f * speed) * speed,
        ),
        velocity(0.08, s, () => [speed, 0, 0]),
        totalPressureBound(s),
        eddyViscosity(s, speed),
      ],
    };
  },
};
