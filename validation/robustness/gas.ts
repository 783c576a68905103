import {
  air,
  backPressureFor,
  bump,
  chokedFlow,
  Cp,
  gamma,
  nozzle,
  nozzleShock,
  R,
  soundAt,
} from '../problems/gas.ts';
import { grid } from '../support/blocks.ts';
import { facesOf, fluxThrough } from '../support/boundary.ts';
import { greatest, root, sum } from '../support/measures.ts';
import type { Solution } from '../support/solve.ts';
import type { Spec } from '../support/spec.ts';
import { fixed, pascals } from '../support/spec.ts';
import type { Cases, Check, Problem } from './checks.ts';
import {
  alongX,
  inflow,
  massBalance,
  meanOver,
  near,
  pressureGradient,
  temperatureBounds,
} from './checks.ts';
import {
  channelPlan,
  ductFlow,
  extended,
  inletTurbulence,
  mirrored,
  onAxis,
  outflow,
  turbulent,
  wallLayers,
} from './setups.ts';
import { frictionFactor } from './turbulence.ts';
import type { Variation } from './variation.ts';

const upwind =
  'div(phi,h) bounded Gauss upwind; div(phi,K) bounded Gauss upwind; div(phid,p) Gauss upwind;';

function ofGas(
  flow: Spec,
  transport: string,
  p: Spec['fields'][string],
  T: Spec['fields'][string],
): Spec {
  return {
    ...flow,
    application: 'rhoSimpleFoam',
    constant: { thermophysicalProperties: air(transport) },
    fields: { U: flow.fields.U, p: { dimensions: pascals, ...p }, T },
    div: upwind,
  };
}

/** The greatest total pressure is the reservoir's, but for the wiggles of a scheme at a shock or a corner. */
function reservoirBound({ p, fields: { Ma } }: Solution, p0: number, limit: number): Check {
  return near(
    limit,
    'total pressure',
    greatest(p.cells.map((value, cell) => value * (1 + 0.2 * Ma.cells[cell] ** 2) ** 3.5)),
    p0,
  );
}

const machAt = (areaRatio: number): number =>
  root((mach) => ((1 + 0.2 * mach ** 2) / 1.2) ** 3 / mach - areaRatio, 1, 6);

/** Inviscid, from a reservoir into still air at 1 bar. The exit stays supersonic. */
function chokedNozzle(vary: Variation, wedge: boolean): Problem {
  const [p0, T0, areaRatio] = [
    1e5 * vary.number('bar', 12, 40),
    vary.number('T0', 280, 900),
    vary.number('area ratio', 1.4, 2.1),
  ];
  const exit = wedge ? Math.sqrt(areaRatio) : areaRatio;
  const height = (x: number): number =>
    0.01 *
    (1 +
      (x < 0.08
        ? Math.cos((Math.PI * x) / 0.16) ** 2
        : (exit - 1) * Math.sin((Math.PI * (x - 0.08)) / 0.24) ** 2));
  const plan = grid([0, [0.2, vary.cells(60)]], [0, [1, vary.cells(8)]], {
    patches: wedge ? onAxis : { bottom: mirrored },
  });
  const U = {
    first: [0, 0, 0],
    on: {
      inlet: 'pressureInletOutletVelocity; value uniform (0 0 0)',
      outlet: outflow,
      walls: 'slip',
    },
  };
  const flow = {
    application: '',
    constant: {},
    ...vary.mesh(plan, { wedge, map: (x, y) => [x, y * height(x)] }, ['regular', 'distorted']),
    fields: { U },
  };
  const p = {
    first: vary.pick('ambient', 'half full') === 'ambient' ? 1e5 : p0 / 2,
    on: {
      inlet: `totalPressure; p0 uniform ${p0}; psi thermo:psi; gamma 1.4; value uniform ${p0}`,
      outlet: fixed(1e5),
    },
  };
  const T = {
    first: 300,
    on: { inlet: `totalTemperature; T0 uniform ${T0}; gamma 1.4; value uniform ${T0}` },
  };
  const throat = wedge ? 0.5e-4 * Math.sin(Math.PI / 36) : 0.01;
  return {
    spec: ofGas(flow, 'mu 0; Pr 0.7;', p, T),
    // Upwind density is of first order, which costs a few per cent on 60 cells.
    check: (s) => [
      near(0.04, 'mass flow', inflow(s), (throat * p0 * Math.sqrt(gamma / (R * T0))) / 1.2 ** 3),
      near(
        0.06,
        'exit Mach number',
        meanOver(s, alongX(0.18, 0.2), (cell) => s.fields.Ma.cells[cell]),
        machAt(areaRatio),
      ),
      reservoirBound(s, p0, 0.1),
    ],
  };
}

const fromRestOrNot = (vary: Variation, spec: Spec): Spec =>
  vary.pick('rest', 'uniform') === 'rest'
    ? extended(spec, { fields: { U: { ...spec.fields.U, first: [0, 0, 0] } } })
    : spec;

export const gas: Cases = {
  'low-mach-heater'(vary) {
    const speed = soundAt(300) * vary.number('Mach', 0.001, 0.03);
    const [mu, hot] = [
      ((1e5 / (R * 300)) * speed) / vary.number('Re', 5, 25),
      vary.number('wall T', 330, 700),
    ];
    const flow = ductFlow(vary, vary.mesh(channelPlan(vary, 20)), speed, '');
    const T = { first: vary.between(300, hot), on: { inlet: fixed(300), walls: fixed(hot) } };
    const developed = alongX(15, 19);
    return {
      spec: ofGas(flow, `mu ${mu}; Pr 0.7;`, { first: 1e5, on: { outlet: fixed(1e5) } }, T),
      // Once the gas is as hot as the walls, it flows as Poiseuille's at its new density.
      check(s) {
        const density = meanOver(s, developed, (cell) => s.p.cells[cell]) / (R * hot);
        return [
          massBalance(s),
          temperatureBounds(s, 300, hot),
          near(
            0.04,
            'pressure gradient',
            pressureGradient(s, developed),
            (12 * mu * inflow(s)) / density,
          ),
        ];
      },
    };
  },

  'subsonic-bump'(vary) {
    const mach = vary.number('Mach', 0.1, 0.55);
    const channel = bump(mach, vary.cells(16));
    const T = 300 / (1 + 0.2 * mach ** 2);
    const flow = (1e5 / (1 + 0.2 * mach ** 2) ** 3.5 / (R * T)) * mach * soundAt(T);
    return {
      spec: fromRestOrNot(vary, { ...channel, ...vary.mesh(channel.mesh) }),
      check: (s) => [
        near(0.03, 'mass flow', inflow(s, 'left'), flow),
        massBalance(s),
        reservoirBound(s, 1e5, 0.03),
      ],
    };
  },

  'choked-nozzle': (vary) => chokedNozzle(vary, false),
  'choked-round-nozzle': (vary) => chokedNozzle(vary, true),

  'nozzle-with-shock'(vary) {
    const place = vary.number('shock at', 0.68, 0.85);
    return {
      spec: fromRestOrNot(vary, nozzle(backPressureFor(place), vary.cells(140))),
      check: (s) => [
        near(0.02, 'mass flow', inflow(s, 'left'), chokedFlow),
        near(0.04, 'place of the shock', nozzleShock(s), place),
      ],
    };
  },

  'supersonic-wedge'(vary) {
    const [mach, turn] = [
      vary.number('Mach', 2, 4),
      (vary.number('degrees', 6, 16) * Math.PI) / 180,
    ];
    const [pressure, speed] = [vary.number('p', 1e3, 1e5), mach * soundAt(250)];
    const plan = grid(
      [-0.25, [0, vary.cells(8)], [1, vary.cells(32)]],
      [0, [1.1, vary.cells(30), vary.between(1, 2)]],
    );
    const mesh = vary.mesh(plan, {
      map: (x, y) => [x, y + Math.max(x, 0) * Math.tan(turn) * (1 - y / 1.1)],
    });
    const U = {
      first: [speed * vary.pick(1, 0.7), 0, 0],
      on: { inlet: fixed([speed, 0, 0]), walls: 'slip' },
    };
    const spec = ofGas(
      { application: '', constant: {}, ...mesh, fields: { U } },
      'mu 0; Pr 0.7;',
      { first: pressure, on: { inlet: fixed(pressure) } },
      { first: 250, on: { inlet: fixed(250) } },
    );
    const normal = (angle: number): number => (mach * Math.sin(angle)) ** 2;
    const shock = root(
      (b) =>
        (2 * (normal(b) - 1)) / Math.tan(b) / (mach ** 2 * (gamma + Math.cos(2 * b)) + 2) -
        Math.tan(turn),
      Math.asin(1 / mach),
      1.1,
    );
    return {
      spec: {
        ...spec,
        div: 'div(phi,U) Gauss vanAlbadaV; div(phi,h) Gauss vanAlbada; div(phid,p) Gauss vanAlbada;',
      },
      check: (s) => [
        near(
          0.04,
          'pressure on the ramp',
          meanOver(
            s,
            ([x, y]) => x > 0.6 && y < x * Math.tan(turn) + 0.05,
            (cell) => s.p.cells[cell],
          ),
          (pressure * (7 * normal(shock) - 1)) / 6,
        ),
        massBalance(s),
      ],
    };
  },

  'gas-pipe-kOmegaSST'(vary) {
    const [mach, reynolds] = [vary.number('Mach', 0.1, 0.45), vary.number('Re', 2e5, 3e6)];
    const [speed, density] = [mach * soundAt(300), 1e5 / (R * 300)];
    const plan = grid([0, [80, vary.cells(44), vary.between(1, 3)]], [0, [0.5, vary.cells(14)]], {
      patches: onAxis,
    });
    const massFlow = (density * speed * Math.sin(Math.PI / 36)) / 8;
    const flow = ductFlow(vary, vary.mesh(plan, { ...wallLayers, wedge: true }), speed, '', {
      inlet: `flowRateInletVelocity; massFlowRate ${massFlow}; rhoInlet ${density}; value uniform (0 0 0)`,
    });
    const pipe = ofGas(
      flow,
      `mu ${(density * speed) / reynolds}; Pr 0.7;`,
      { first: 1e5, on: { outlet: fixed(1e5) } },
      { first: 300, on: { inlet: fixed(300) } },
    );
    const alphat = {
      dimensions: '1 -1 -1 0',
      first: 0,
      on: {
        '".*"': 'calculated; value uniform 0',
        walls: 'compressible::alphatWallFunction; value uniform 0',
      },
    };
    return {
      spec: extended(turbulent(vary, pipe, { model: 'kOmegaSST', ...inletTurbulence(speed) }), {
        fields: { alphat },
      }),
      check(s) {
        const developed = alongX(55, 78);
        const [rho, Ma] = [s.fields.rho, s.fields.Ma].map(({ cells }) =>
          meanOver(s, developed, (cell) => cells[cell]),
        );
        // Fanno's flow, with Prandtl's friction.
        const gradient =
          ((0.5 * frictionFactor(reynolds) * (density * speed) ** 2) / rho) *
          ((1 + 0.4 * Ma ** 2) / (1 - Ma ** 2));
        const enthalpy = (patch: string): number => {
          const faces = facesOf(s, patch);
          const carried = faces.map(
            (face) =>
              fluxThrough(s, face) *
              (Cp * s.fields.T.boundary[face.index] + 0.5 * s.U.boundary[3 * face.index] ** 2),
          );
          return -sum(carried) / inflow(s, patch);
        };
        return [
          massBalance(s),
          near(0.12, 'friction', pressureGradient(s, developed), gradient),
          near(0.002, 'total enthalpy', enthalpy('outlet'), enthalpy('inlet')),
        ];
      },
    };
  },
};
