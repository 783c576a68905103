import { grid, toBothEnds } from '../support/blocks.ts';
import { greatest, vectorsOf } from '../support/measures.ts';
import type { Spec } from '../support/spec.ts';
import { formula } from '../support/spec.ts';
import type { Cases } from './checks.ts';
import { balance, inRange, near, patchMean, torqueOn, velocity } from './checks.ts';
import { ductFlow, extended, newtonian, onAxis, periodic } from './setups.ts';

/** x is the angle, clockwise, and y the radius. */
const polar = { map: (x: number, y: number) => [y * Math.sin(x), y * Math.cos(x)] as const };
const quarter = Math.PI / 2;

const inFrame = (spec: Spec, omega: number, still = ''): Spec =>
  extended(spec, {
    constant: {
      MRFProperties: `frame { cellZone rotor; active yes; nonRotatingPatches (${still}); origin (0 0 0); axis (0 0 1); omega ${omega}; }`,
    },
  });

export const rotating: Cases = {
  'couette-frame'(vary) {
    const omega = vary.number('omega', 0.1, 100);
    const nu = omega / vary.number('Re', 5, 200);
    const plan = grid(
      [0, [quarter, vary.cells(28)]],
      [1, [1.5, vary.cells(10)], [2, vary.cells(10)]],
      { blocks: { '0 0': 'rotor' }, patches: { ...periodic, bottom: 'shaft wall' } },
    );
    return {
      spec: inFrame(ductFlow(vary, vary.mesh(plan, polar), omega, newtonian(nu)), omega),
      check: (s) => [
        velocity(0.04, s, ([x, y]) => {
          const rate = (omega * (4 / (x * x + y * y) - 1)) / 3;
          return [-rate * y, rate * x, 0];
        }),
      ],
    };
  },

  'paddle-mixer'(vary) {
    const omega = vary.number('omega', 0.1, 100);
    const nu = omega / vary.number('Re', 10, 300);
    const [side, ring] = [vary.cells(16), vary.cells(10)];
    const plan = grid(
      [0, [0.7, side], [quarter - 0.7, 4], [quarter, side]],
      [0.4, [1, ring], [1.3, ring - 4], [1.6, ring - 4], [2, ring - 2]],
      {
        blocks: {
          '0 0': 'rotor',
          '1 0': 'hole',
          '2 0': 'rotor',
          '0 1': 'rotor',
          '1 1': 'rotor',
          '2 1': 'rotor',
        },
        patches: { ...periodic, bottom: 'paddle wall', hole: 'paddle wall' },
      },
    );
    return {
      spec: inFrame(ductFlow(vary, vary.mesh(plan, polar), omega, newtonian(nu)), omega),
      check(s) {
        // The normal gradient of U on a turning wall counts its rigid rotation as shear: 2 nu omega for each unit of the rotor's area.
        const area = 0.5 * 0.4 ** 2 * 1.4 + 0.5 * (quarter - 1.4);
        const paddle = torqueOn(s, 'paddle', nu, [0, 0, 1]) - 2 * nu * omega * area;
        return [
          balance(0.15, 'torque', [paddle, torqueOn(s, 'walls', nu, [0, 0, 1])]),
          inRange(
            0.8,
            1.5,
            'greatest speed',
            greatest(vectorsOf(s.U.cells).map((U) => Math.hypot(...U))) / omega,
          ),
        ];
      },
    };
  },

  'vaneless-diffuser'(vary) {
    const speed = vary.number('U', 0.1, 30);
    const swirl = speed * vary.number('swirl', 0.3, 2);
    const nu = speed / vary.number('Re', 300, 3000);
    const plan = grid(
      [0, [quarter, vary.cells(28)]],
      [1, [2, vary.cells(24), vary.between(1, 2)]],
      {
        blocks: { '0 0': 'rotor' },
        patches: { ...periodic, bottom: 'inlet patch', top: 'outlet patch' },
      },
    );
    const inlet = formula(
      `vector(${speed}*pos().x() - ${swirl}*pos().y(), ${speed}*pos().y() + ${swirl}*pos().x(), 0)`,
    );
    return {
      // A source with a free vortex is exact, in whatever frame it is solved.
      spec: inFrame(
        ductFlow(vary, vary.mesh(plan, polar), speed, newtonian(nu), { inlet }),
        swirl * vary.between(0.3, 1),
        'inlet outlet',
      ),
      check: (s) => [
        velocity(0.03, s, ([x, y]) => [
          (speed * x - swirl * y) / (x * x + y * y),
          (speed * y + swirl * x) / (x * x + y * y),
          0,
        ]),
        near(0.1, 'pressure rise', -patchMean(s, 'inlet', 'p'), 0.375 * (speed ** 2 + swirl ** 2)),
      ],
    };
  },

  'rotor-stator'(vary) {
    const omega = vary.number('omega', 0.1, 100);
    const nu = omega / vary.number('Re', 100, 3000);
    const plan = grid(
      [0, [0.25, vary.cells(24), toBothEnds(vary.between(3, 5))]],
      [0, [1, vary.cells(36), 0.3]],
      { patches: { ...onAxis, left: 'disc wall', right: 'walls wall' } },
    );
    const disc = `rotatingWallVelocity; origin (0 0 0); axis (1 0 0); omega ${omega}`;
    const spec = ductFlow(vary, vary.mesh(plan, { wedge: true }), 0.2 * omega, newtonian(nu), {
      disc,
    });
    return {
      spec,

      check: (s) => [
        balance(
          0.05,
          'torque',
          ['disc', 'walls'].map((patch) => torqueOn(s, patch, nu, [1, 0, 0])),
        ),
      ],
    };
  },
};
