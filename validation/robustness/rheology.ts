import { developedFlow, herschelBulkley } from '../problems/developed-flow.ts';
import { constitutive } from '../problems/materials.ts';
import { contraction, cylinder, oldroydB, openChannel } from '../problems/rheology.ts';
import { grid } from '../support/blocks.ts';
import { recorded } from '../support/solve.ts';
import type { Spec } from '../support/spec.ts';
import type { Cases, Problem } from './checks.ts';
import { alongX, massBalance, meanOver, near, pressureGradient, velocity } from './checks.ts';
import { channelPlan, ductFlow, extended, pipePlan } from './setups.ts';
import type { Variation } from './variation.ts';

interface Fluid {
  readonly model: string;
  readonly coefficients: Readonly<Record<string, number>>;
  viscosity(shearRate: number): number;
}

const clamp = (value: number, low: number, high: number): number =>
  Math.min(Math.max(value, low), high);

/** The fluid is made for a mean speed, which is also a typical shear rate, and a viscosity at that rate. */
function duct(
  vary: Variation,
  shape: 'channel' | 'pipe' | 'expansion',
  fluidFor: (rate: number, nu: number) => Fluid,
): Problem {
  const speed = vary.number('U', 0.01, 10);
  const { model, coefficients, viscosity } = fluidFor(speed, speed / vary.number('Re', 0.1, 20));
  const entries = Object.entries(coefficients).map(([name, value]) => `${name} ${value};`);
  const half = vary.cells(10);
  const plan = {
    channel: () => channelPlan(vary, 14),
    pipe: () => pipePlan(vary, 14),
    expansion: () =>
      grid(
        [-2, [0, vary.cells(14), 0.4], [14, vary.cells(40), 8]],
        [-0.5, [0, half], [0.5, half]],
        { blocks: { '0 0': 'hole' } },
      ),
  }[shape]();
  const spec = ductFlow(
    vary,
    vary.mesh(plan, { wedge: shape === 'pipe' }),
    shape === 'expansion' ? 2 * speed : speed,
    `transportModel ${model}; ${model}Coeffs { ${entries.join(' ')} }`,
  );
  return {
    spec,
    check(s) {
      const exact = developedFlow(viscosity, shape === 'pipe' ? shape : 'channel', 0.5, speed);
      const developed = alongX(8, 12);
      return [
        velocity(0.03, s, ([, y]) => [exact.speed(y), 0, 0], developed),
        near(0.05, 'pressure gradient', pressureGradient(s, developed), exact.gradient),
      ];
    },
  };
}

const powerLaw =
  (n: number) =>
  (rate: number, nu: number): Fluid => {
    const [k, nuMin, nuMax] = [nu * rate ** (1 - n), nu / 1000, nu * 1000];
    return {
      model: 'powerLaw',
      coefficients: { k, n, nuMin, nuMax },
      viscosity: (at) => clamp(k * at ** (n - 1), nuMin, nuMax),
    };
  };

const yielding =
  (vary: Variation, n: number) =>
  (rate: number, nu: number): Fluid => {
    const [tau0, k, nu0] = [
      nu * rate * vary.number('Bn', 1, 20),
      nu * rate ** (1 - n),
      nu * vary.number('nu0 ×', 1e3, 1e5),
    ];
    return {
      model: 'HerschelBulkley',
      coefficients: { tau0, k, n, nu0 },
      viscosity: herschelBulkley(tau0, k, n, nu0),
    };
  };

const guessed = (vary: Variation, spec: Spec): Spec =>
  extended(spec, { fields: { U: { ...spec.fields.U, first: vary.firstVelocity([1, 0], 2) } } });

/** Hulsen, Fattal and Kupferman (2005), by Weissenberg number. */
const cylinderDrag = { 0.1: 130.363, 0.3: 123.193, 0.5: 118.836, 0.7: 117.315 };

export const rheology: Cases = {
  'thinning-expansion': (vary) => duct(vary, 'expansion', powerLaw(vary.number('n', 0.3, 0.7))),
  'thickening-pipe': (vary) => duct(vary, 'pipe', powerLaw(vary.number('n', 1.2, 1.8))),
  'herschel-bulkley-pipe': (vary) => duct(vary, 'pipe', yielding(vary, vary.number('n', 0.5, 0.9))),
  'bingham-expansion': (vary) => duct(vary, 'expansion', yielding(vary, 1)),

  'carreau-channel': (vary) =>
    duct(vary, 'channel', (rate, nu) => {
      const [k, n] = [vary.number('Cu', 1, 100) / rate, vary.number('n', 0.3, 0.6)];
      const nu0 = nu * (k * rate) ** (1 - n);
      const nuInf = nu0 / 1000;
      return {
        model: 'BirdCarreau',
        coefficients: { nu0, nuInf, k, n },
        viscosity: (at) => nuInf + (nu0 - nuInf) * (1 + (k * at) ** 2) ** ((n - 1) / 2),
      };
    }),

  'casson-pipe': (vary) =>
    duct(vary, 'pipe', (rate, m) => {
      const [tau0, nuMin, nuMax] = [
        m * rate * vary.number('Bn', 0.5, 10),
        m,
        m * vary.number('nuMax ×', 100, 1e4),
      ];
      return {
        model: 'Casson',
        coefficients: { m, tau0, nuMin, nuMax },
        viscosity: (at) => clamp((Math.sqrt(tau0 / at) + Math.sqrt(m)) ** 2, nuMin, nuMax),
      };
    }),

  'oldroyd-channel'(vary) {
    const [solvent, lambda] = [vary.number('solvent', 0.11, 0.6), vary.number('Wi', 0.1, 0.7)];
    const channel = openChannel(oldroydB(solvent, lambda), vary.cells(28));
    const developed = alongX(7, 9);
    return {
      spec: guessed(vary, { ...channel, ...vary.mesh(channel.mesh, {}, ['regular', 'distorted']) }),
      // The shear rate is 3y, and the normal stress 2 lambda etaP times its square.
      check: (s) => [
        velocity(0.02, s, ([, y]) => [1.5 * (1 - y * y), 0, 0], developed),
        near(
          0.05,
          'normal stress',
          meanOver(s, developed, (cell) => s.fields.tau.cells[6 * cell]),
          6 * lambda * (1 - solvent),
        ),
      ],
    };
  },

  'oldroyd-cylinder'(vary) {
    const weissenberg = vary.pick(0.1, 0.3, 0.5, 0.7);
    return {
      spec: guessed(vary, cylinder(weissenberg, vary.pick(0.375, 0.5))),
      check: (s) => [
        near(
          0.03,
          'drag',
          2 * recorded(s, 'drag/force', 'total_x').last,
          cylinderDrag[weissenberg],
        ),
      ],
    };
  },

  'ptt-contraction'(vary) {
    const [lambda, epsilon, solvent] = [vary.number('Wi', 0.3, 3), 0.25, 1 / 9];
    const parameters = constitutive(
      `type PTTLog; etaP ${1 - solvent}; lambda ${lambda}; epsilon ${epsilon}; zeta 0; destructionFunctionType linear;`,
      solvent,
    );
    // In steady shear the polymer's viscosity is etaP / f, where f³ - f² = 2 epsilon (lambda rate)², by Cardano's formula.
    const viscosity = (rate: number): number => {
      const half = epsilon * (lambda * rate) ** 2;
      const term = Math.cbrt(1 / 27 + half + Math.sqrt(half * (half + 2 / 27)));
      return solvent + (1 - solvent) / (1 / 3 + term + 1 / (9 * term));
    };
    return {
      spec: guessed(vary, contraction(parameters, vary.between(0.35, 0.5))),
      check(s) {
        const [exact, developed] = [developedFlow(viscosity, 'channel', 1, 1), alongX(15, 40)];
        return [
          massBalance(s),
          velocity(0.03, s, ([, y]) => [exact.speed(y), 0, 0], developed),
          near(0.05, 'pressure gradient', pressureGradient(s, developed), exact.gradient),
        ];
      },
    };
  },
};
