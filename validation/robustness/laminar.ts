import { readFileSync } from 'node:fs';
import { parseDictionary } from '../../src/foam/read-dictionary.ts';
import { blockMesh } from '../../src/mesh/block/block-mesh.ts';
import { grid, rectangle, toBothEnds } from '../support/blocks.ts';
import { forceOn } from '../support/boundary.ts';
import { published } from '../support/cases.ts';
import { extremum, profile } from '../support/measures.ts';
import { meshes } from '../support/meshes.ts';
import { fixed, formula } from '../support/spec.ts';
import type { Cases } from './checks.ts';
import {
  alongX,
  backflow,
  inflow,
  massBalance,
  meanOver,
  near,
  pressureGradient,
  throughFlow,
  velocity,
  wallStress,
} from './checks.ts';
import {
  channelPlan,
  ductFlow,
  extended,
  meanVelocityForce,
  mirrored,
  newtonian,
  onAxis,
  periodic,
  pipePlan,
  stepPlan,
} from './setups.ts';

const poiseuille =
  (mean: number) =>
  ([, y]: readonly number[]) =>
    [1.5 * mean * (1 - 4 * y * y), 0, 0] as const;

export const laminar: Cases = {
  'channel-entry'(vary) {
    const speed = vary.number('U', 0.01, 10);
    const nu = speed / vary.number('Re', 1, 120);
    const developed = alongX(9, 13);
    return {
      spec: ductFlow(vary, vary.mesh(channelPlan(vary, 14)), speed, newtonian(nu)),
      check: (s) => [
        velocity(0.02, s, poiseuille(speed), developed),
        near(0.03, 'pressure gradient', pressureGradient(s, developed), 12 * nu * speed),
      ],
    };
  },

  'pipe-entry'(vary) {
    const speed = vary.number('U', 0.01, 10);
    const nu = speed / vary.number('Re', 5, 300);
    const developed = alongX(28, 38);
    return {
      spec: ductFlow(vary, vary.mesh(pipePlan(vary, 40), { wedge: true }), speed, newtonian(nu)),
      check: (s) => [
        velocity(0.02, s, ([, r]) => [2 * speed * (1 - 4 * r * r), 0, 0], developed),
        near(0.03, 'pressure gradient', pressureGradient(s, developed), 32 * nu * speed),
      ],
    };
  },

  'total-pressure-channel'(vary) {
    const speed = vary.number('U', 0.1, 10);
    const nu = speed / vary.number('Re', 10, 120);
    // Friction, the dynamic head, and about 0.67 of it again for the entry.
    const p0 = 12 * nu * speed * 14 + (1.67 * speed ** 2) / 2;
    const duct = ductFlow(vary, vary.mesh(channelPlan(vary, 14)), speed, newtonian(nu), {
      inlet: 'pressureInletOutletVelocity; value uniform (0 0 0)',
    });
    const p = {
      first: 0,
      on: { inlet: `totalPressure; p0 uniform ${p0}; value uniform ${p0}`, outlet: fixed(0) },
    };
    return {
      spec: extended(duct, { fields: { p } }),
      check: (s) => [
        near(0.1, 'flow rate', inflow(s), speed),
        near(0.03, 'pressure gradient', pressureGradient(s, alongX(9, 13)), 12 * nu * inflow(s)),
      ],
    };
  },

  'square-duct'(vary) {
    const speed = vary.number('U', 0.01, 10);
    const nu = speed / vary.number('Re', 0.1, 5);
    const shape = vary.pick('tetrahedra', 'prisms', 'polyhedra');
    const mesh = meshes[shape]({ tetrahedra: 8, prisms: 10, polyhedra: 9 }[shape]);
    const through = 'pressureInletVelocity; value uniform (0 0 0)';
    const duct = ductFlow(vary, { mesh, gradient: 'leastSquares' }, speed, newtonian(nu), {
      '"left|right"': through,
    });
    // The series for a square gives a mean speed of 0.035144 G a² / nu.
    const p = { first: 0, on: { left: fixed((nu * speed) / 0.035144), right: fixed(0) } };
    return {
      spec: extended(duct, { fields: { p } }),
      check: (s) => [
        near(
          0.08,
          'mean speed',
          meanOver(
            s,
            () => true,
            (cell) => s.U.cells[3 * cell],
          ),
          speed,
        ),
      ],
    };
  },

  'forced-channel'(vary) {
    const speed = vary.number('U', 0.01, 10);
    const nu = speed / vary.number('Re', 10, 1000);
    const plan = grid(
      [0, [1, vary.cells(16)]],
      [-0.5, [0.5, vary.cells(24), toBothEnds(vary.between(1, 3))]],
      { patches: periodic },
    );
    return {
      spec: extended(ductFlow(vary, vary.mesh(plan), speed, newtonian(nu)), {
        constant: { fvOptions: meanVelocityForce(speed) },
      }),
      check: (s) => [velocity(0.03, s, poiseuille(speed))],
    };
  },

  'lid-cavity'(vary) {
    const speed = vary.number('U', 0.01, 100);
    const plan = rectangle(
      [1, 1],
      [vary.cells(36), vary.cells(36)],
      undefined,
      toBothEnds(vary.between(2, 4)),
    );
    return {
      spec: ductFlow(vary, vary.mesh(plan), speed, newtonian(speed / 1000), {
        top: fixed([speed, 0, 0]),
      }),
      // Botella and Peyret (1998).
      check: (s) => [
        near(
          0.08,
          'least u',
          extremum('min', profile(s, 0, [0.5001, 0, 0.5], [0.5001, 1, 0.5])),
          -0.38857 * speed,
        ),
      ],
    };
  },

  'laminar-step'(vary) {
    const speed = vary.number('U', 0.01, 10);
    const nu = speed / vary.number('Re', 50, 250);
    return {
      spec: ductFlow(vary, vary.mesh(stepPlan(vary, 1)), speed, newtonian(nu)),
      check: (s) => [...throughFlow(s, nu), backflow(s, speed)],
    };
  },

  tee(vary) {
    const speed = vary.number('U', 0.01, 10);
    const nu = speed / vary.number('Re', 20, 250);
    const [across, along] = [vary.cells(14), vary.cells(30)];
    const plan = grid(
      [-3, [0, across, 0.3], [1, across], [11, along, 8]],
      [0, [1, across], [11, along, 8]],
      {
        blocks: { '0 1': 'hole', '2 1': 'hole' },
        patches: { 'top 1': 'outletBranch patch' },
      },
    );
    return {
      spec: ductFlow(vary, vary.mesh(plan), speed, newtonian(nu)),
      check: (s) => [...throughFlow(s, nu), backflow(s, speed)],
    };
  },

  orifice(vary) {
    const speed = vary.number('U', 0.01, 10);
    const nu = speed / vary.number('Re', 20, 100);
    const plan = grid(
      [-2, [0, vary.cells(14), 0.15], [0.1, 4], [14, vary.cells(50), 20]],
      [0, [0.25, vary.cells(10)], [0.5, vary.cells(10)]],
      { blocks: { '1 1': 'hole' }, patches: onAxis },
    );
    return {
      spec: ductFlow(vary, vary.mesh(plan, { wedge: true }), speed, newtonian(nu)),
      check: (s) => [
        ...throughFlow(s, nu),
        backflow(s, 4 * speed),
        near(0.03, 'pressure gradient', pressureGradient(s, alongX(10, 13.5)), 32 * nu * speed),
      ],
    };
  },

  cylinder(vary) {
    const speed = vary.number('U', 0.01, 10);
    const nu = (0.1 * speed) / 20;
    const coarser = (count: string): number => vary.cells(0.4 * Number(count));
    const dictionary = readFileSync('cases/cylinder/system/blockMeshDict', 'utf8').replace(
      /\((\d+) (\d+) 1\)(?= \w+Grading)/g,
      (_, x: string, y: string) => `(${coarser(x)} ${coarser(y)} 1)`,
    );
    const inlet = formula(`vector(${(6 * speed) / 0.41 ** 2}*pos().y()*(0.41 - pos().y()), 0, 0)`);
    return {
      spec: ductFlow(
        vary,
        vary.mesh(blockMesh(parseDictionary(dictionary))),
        speed,
        newtonian(nu),
        { inlet },
      ),
      check: (s) => [
        near(
          0.04,
          'drag',
          forceOn(s, 'cylinder', nu)[0] / (0.05 * speed ** 2),
          published('cylinder', 'drag'),
        ),
      ],
    };
  },

  'blasius-plate'(vary) {
    const speed = vary.number('U', 0.1, 30);
    const reynolds = vary.number('Re', 1e4, 3e5);
    const nu = speed / reynolds;
    const layer = 6 / Math.sqrt(reynolds);
    const plan = grid(
      [-0.3, [0, vary.cells(10), 0.1], [1, vary.cells(36), 10]],
      [0, [layer, vary.cells(18), 3], [1, vary.cells(16), 0.2 / (layer / 10)]],
      {
        patches: { 'bottom 0': mirrored, top: 'above symmetryPlane' },
      },
    );
    return {
      spec: ductFlow(vary, vary.mesh(plan, {}, ['regular', 'distorted']), speed, newtonian(nu)),
      // The mean of 0.332 U² / sqrt(Re x) from x = 0.3 to 0.9.
      check: (s) => [
        massBalance(s),
        near(
          0.08,
          'friction',
          wallStress(s, 'walls', nu, alongX(0.3, 0.9)),
          (0.4437 * speed ** 2) / Math.sqrt(reynolds),
        ),
      ],
    };
  },
};
