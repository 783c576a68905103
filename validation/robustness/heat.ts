import { behindWall, heatedCavity } from '../problems/heat.ts';
import { grid, rectangle, toBothEnds } from '../support/blocks.ts';
import { greatest, sum, vectorsOf } from '../support/measures.ts';
import type { FieldSpec, Spec } from '../support/spec.ts';
import { fixed, gravity } from '../support/spec.ts';
import type { Cases, Problem } from './checks.ts';
import {
  alongX,
  balance,
  eddyViscosity,
  heatLeaving,
  inRange,
  massBalance,
  meanOver,
  near,
  temperatureBounds,
  velocity,
} from './checks.ts';
import type { Closure } from './setups.ts';
import {
  channelPlan,
  ductFlow,
  extended,
  inletTurbulence,
  newtonian,
  turbulent,
  wallLayers,
} from './setups.ts';
import type { Variation } from './variation.ts';

const air = { nu: 1.5e-5, Pr: 0.71, beta: 1 / 300 };
const fluid = ({ nu, Pr, beta }: typeof air): string =>
  `${newtonian(nu)} beta ${beta}; TRef 300; Pr ${Pr}; Prt 0.85;`;

function heated(
  { fields: { U }, ...flow }: Spec,
  T: FieldSpec,
  g: string,
  scheme = 'limitedLinear 1',
): Spec {
  const p_rgh = {
    first: 0,
    on: { '".*"': 'fixedFluxPressure; rho rhok; value uniform 0', outlet: fixed(0) },
  };
  return extended(
    { ...flow, fields: { U, T, p_rgh } },
    {
      application: 'buoyantBoussinesqSimpleFoam',
      constant: { g },
      div: `div(phi,T) bounded Gauss ${scheme};`,
    },
  );
}

/** The first fields of a cavity between 299.5 and 300.5 K, with a buoyant speed of 1. */
function started(vary: Variation, spec: Spec): Spec {
  const { U, T } = spec.fields;
  return extended(spec, {
    fields: {
      U: { ...U, first: vary.firstVelocity([0.1, 0]) },
      T: { ...T, first: vary.between(299.5, 300.5) },
    },
  });
}

/** de Vahl Davis (1983); Hortmann, Perić and Scheuerer (1990); Le Quéré (1991). */
const nusselt = { 1e4: 2.24475, 1e5: 4.52164, 1e6: 8.8252 };
const alphaAt = (rayleigh: number): number => 1 / Math.sqrt(0.71 * rayleigh);

function turbulentAir(
  vary: Variation,
  spec: Spec,
  model: Closure,
  speed: number,
  size: number,
): Spec {
  const walls = '"walls|hot|cold"';
  const alphat = {
    first: 0,
    on: {
      '".*"': 'calculated; value uniform 0',
      [walls]: 'alphatJayatillekeWallFunction; Prt 0.85; value uniform 0',
    },
  };
  return extended(turbulent(vary, spec, { model, walls, ...inletTurbulence(speed, size) }), {
    fields: { alphat },
  });
}

/** A room 3 m high between a radiator and a window, each a whole wall. */
function closedRoom(vary: Variation, model: Closure): Problem {
  const difference = vary.number('ΔT', 10, 40);
  const speed = Math.sqrt(9.81 * air.beta * difference * 3);
  const grading = toBothEnds(vary.between(2, 4));
  const plan = grid([0, [3, vary.cells(32), grading]], [0, [3, vary.cells(32), grading]], {
    patches: { left: 'hot wall', right: 'cold wall' },
  });
  const T = {
    first: 300 + difference * vary.between(0, 1),
    on: { hot: fixed(300 + difference), cold: fixed(300) },
  };
  const flow = ductFlow(
    vary,
    vary.mesh(plan, wallLayers, ['regular', 'distorted']),
    0.1 * speed,
    fluid(air),
  );
  const alpha = air.nu / air.Pr;
  return {
    spec: turbulentAir(vary, heated(flow, T, gravity(9.81)), model, speed, 0.3),
    check: (s) => [
      balance(
        0.02,
        'heat',
        heatLeaving(s, () => alpha, 300),
      ),
      temperatureBounds(s, 300, 300 + difference),
      // Wall functions give the usual 0.05 Ra^(1/3) only to a factor of two or three.
      inRange(
        0.015,
        0.15,
        'Nu / Ra^(1/3)',
        sum(heatLeaving(s, () => alpha, 300, 'cold')) /
          (alpha * difference) /
          Math.cbrt((3 * speed) ** 2 / (air.nu * alpha)),
      ),
    ],
  };
}

export const heat: Cases = {
  'graetz-channel'(vary) {
    const speed = vary.number('U', 0.01, 10);
    const [nu, peclet] = [speed / vary.number('Re', 10, 100), vary.number('Pe', 40, 100)];
    const T = { first: vary.between(280, 370), on: { inlet: fixed(350), walls: fixed(300) } };
    const flow = ductFlow(
      vary,
      vary.mesh(channelPlan(vary, 14)),
      speed,
      fluid({ nu, Pr: (peclet * nu) / speed, beta: 0 }),
    );
    return {
      spec: heated(flow, T, gravity(0), 'linearUpwind grad(T)'),
      // In developed flow the excess temperature decays as exp(-Nu x / Pe), with Graetz's Nu = 7.541.
      check(s) {
        const developed = alongX(7, 13);
        const middle = meanOver(s, developed, (_, [x]) => x);
        const slope =
          meanOver(
            s,
            developed,
            (cell, [x]) => (middle - x) * Math.log(s.fields.T.cells[cell] - 300),
          ) / meanOver(s, developed, (_, [x]) => (x - middle) ** 2);
        return [
          near(0.04, 'Nusselt number', slope * peclet, 7.541),
          balance(
            0.02,
            'heat',
            heatLeaving(s, () => speed / peclet, 300),
          ),
        ];
      },
    };
  },

  'heated-cavity'(vary) {
    const rayleigh = vary.pick(1e4, 1e5, 1e6);
    const { mesh, gradient } = vary.mesh(
      rectangle(
        [1, 1],
        [vary.cells(32), vary.cells(32)],
        undefined,
        toBothEnds(vary.between(5, 8)),
      ),
    );
    const alpha = alphaAt(rayleigh);
    return {
      spec: started(vary, { ...heatedCavity(rayleigh, mesh), gradient }),
      check: (s) => [
        near(
          0.04,
          'Nusselt number',
          sum(heatLeaving(s, () => alpha, 300, 'right')) / alpha,
          nusselt[rayleigh],
        ),
        temperatureBounds(s, 299.5, 300.5),
      ],
    };
  },

  'stratified-tank'(vary) {
    const rayleigh = vary.number('Ra', 1e4, 1e7);
    const { mesh } = vary.mesh(rectangle([1, 1], [vary.cells(22), vary.cells(22)]));
    const T = { first: 300, on: { top: fixed(300.5), bottom: fixed(299.5) } };
    return {
      spec: started(
        vary,
        extended(heatedCavity(rayleigh, mesh, vary.pick(0.71, 7)), {
          gradient: 'leastSquares',
          fields: { T },
        }),
      ),
      check: (s) => [
        {
          what: 'rest',
          error: greatest(vectorsOf(s.U.cells).map((U) => Math.hypot(...U))),
          limit: 1e-3,
        },
        {
          what: 'linear T',
          error: meanOver(
            s,
            () => true,
            (cell, [, y]) => Math.abs(s.fields.T.cells[cell] - 299.5 - y),
          ),
          limit: 0.005,
        },
      ],
    };
  },

  'mixed-convection'(vary) {
    const speed = vary.number('U', 0.01, 1);
    const nu = speed / vary.number('Re', 10, 60);
    const buoyancy = vary.number('Gr/Re', 20, 70);
    const plan = grid(
      [0, [14, vary.cells(44), vary.between(1, 4)]],
      [-0.5, [0.5, vary.cells(20)]],
      { patches: { bottom: 'cold wall', top: 'hot wall' } },
    );
    const T = {
      first: vary.between(295, 305),
      on: { inlet: fixed(300), hot: fixed(305), cold: fixed(295) },
    };
    const flow = ductFlow(
      vary,
      vary.mesh(plan),
      speed,
      fluid({ nu, Pr: 0.71, beta: (buoyancy * nu * speed) / 98.1 }),
    );
    return {
      spec: heated(flow, T, 'dimensions [0 1 -2 0 0 0 0]; value (-9.81 0 0);'),
      // Upwards between a hot and a cold wall, T is linear and U a cubic.
      check: (s) => [
        velocity(
          0.03,
          s,
          ([, y]) => [speed * (1 - 4 * y * y) * (1.5 + (buoyancy * y) / 24), 0, 0],
          alongX(8, 11),
        ),
        temperatureBounds(s, 295, 305),
      ],
    };
  },

  'conjugate-cavity'(vary) {
    const [rayleigh, conductivity] = [vary.pick(1e4, 1e5, 1e6), vary.number('k', 1e3, 1e5)];
    const cavity = behindWall(rayleigh, 2 * vary.cells(16), conductivity);
    const alpha = alphaAt(rayleigh);
    return {
      spec: started(vary, { ...cavity, ...vary.mesh(cavity.mesh) }),
      check: (s) => [
        near(
          0.04,
          'Nusselt number',
          sum(heatLeaving(s, () => alpha, 300, 'right')) / alpha,
          nusselt[rayleigh],
        ),
        temperatureBounds(s, 299.5, 300.5),
      ],
    };
  },

  'cooled-chip'(vary) {
    const speed = vary.number('U', 0.1, 5);
    const [nu, ratio] = [speed / vary.number('Re', 30, 200), vary.number('k', 10, 1e4)];
    const alpha = nu / 0.71;
    const plan = grid(
      [-2, [0, vary.cells(14), 0.4], [1, vary.cells(12)], [9, vary.cells(32), 6]],
      [0, [0.3, vary.cells(8)], [1, vary.cells(14)]],
      { blocks: { '1 0': 'chip' }, patches: { 'bottom 1': 'base wall' } },
    );
    const transport = `${fluid({ nu, Pr: 0.71, beta: 0 })} rhoCp 1200; solids { chip { kappa ${1200 * alpha * ratio}; } }`;
    // The flux is that of 100 K/m in the fluid.
    const T = {
      first: vary.between(290, 350),
      on: {
        inlet: fixed(300),
        base: `externalWallHeatFluxTemperature; mode flux; q uniform ${1200 * alpha * 100}; value uniform 300`,
      },
    };
    return {
      spec: heated(ductFlow(vary, vary.mesh(plan), speed, transport), T, gravity(0)),
      check: (s) => [
        near(0.02, 'heat', sum(heatLeaving(s, () => alpha, 300, 'inlet|outlet')), 100 * alpha),
        massBalance(s),
      ],
    };
  },

  'room-kEpsilon': (vary) => closedRoom(vary, 'kEpsilon'),
  'room-kOmegaSST': (vary) => closedRoom(vary, 'kOmegaSST'),

  'ventilated-room'(vary) {
    const [speed, difference] = [vary.number('U', 1, 3), vary.number('ΔT', 2, 10)];
    const plan = grid(
      [0, [6, vary.cells(40), toBothEnds(2)], [9, vary.cells(14), 4]],
      [0, [0.5, vary.cells(6)], [2.8, vary.cells(20), toBothEnds(2)], [3, 4]],
      {
        blocks: { '1 1': 'hole', '1 2': 'hole' },
        patches: { left: 'walls wall', 'left 2': 'inlet patch', 'bottom 0': 'hot wall' },
      },
    );
    const T = {
      first: 300 + difference * vary.between(0, 1),
      on: { inlet: fixed(300), hot: fixed(300 + difference) },
    };
    const flow = ductFlow(
      vary,
      vary.mesh(plan, wallLayers, ['regular', 'distorted']),
      speed,
      fluid(air),
    );
    return {
      spec: turbulentAir(vary, heated(flow, T, gravity(9.81)), 'kEpsilon', speed, 0.2),
      check: (s) => [
        massBalance(s),
        balance(
          0.03,
          'heat',
          heatLeaving(s, () => air.nu / air.Pr, 300),
        ),
        temperatureBounds(s, 300, 300 + difference),
        eddyViscosity(s, speed),
      ],
    };
  },
};
