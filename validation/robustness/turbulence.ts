import { aerofoilMesh, liftCoefficient, potentialLift, streamAt } from '../problems/aerofoil.ts';
import { gradingFor } from '../problems/turbulence.ts';
import { grid, toBothEnds } from '../support/blocks.ts';
import { root } from '../support/measures.ts';
import type { Spec } from '../support/spec.ts';
import { fixed, text } from '../support/spec.ts';
import type { Cases, Problem, Region } from './checks.ts';
import {
  alongX,
  backflow,
  eddyViscosity,
  inRange,
  massBalance,
  meanOver,
  near,
  pressureGradient,
  throughFlow,
  wallStress,
} from './checks.ts';
import type { Closure } from './setups.ts';
import {
  ductFlow,
  extended,
  inletTurbulence,
  meanVelocityForce,
  mirrored,
  newtonian,
  onAxis,
  periodic,
  stepPlan,
  turbulent,
  wallLayers,
} from './setups.ts';
import type { Variation } from './variation.ts';

/** Darcy's friction factor of a smooth pipe, by Prandtl's law. */
export const frictionFactor = (reynolds: number): number =>
  root((f) => 2 * Math.log10(reynolds * Math.sqrt(f)) - 0.8 - 1 / Math.sqrt(f), 0.001, 0.1);

/** Half a periodic channel of height 2. */
function channel(vary: Variation, model: Closure, resolved: boolean): Problem {
  const speed = vary.number('U', 0.5, 50);
  const reynolds = resolved ? vary.number('Re', 2e4, 3e5) : vary.number('Re', 1e5, 6e5);
  const nu = (2 * speed) / reynolds;
  // Dean's correlation.
  const stress = 0.5 * 0.073 * reynolds ** -0.25 * speed ** 2;
  const cells = vary.cells(resolved ? 56 : 20);
  const grading = resolved
    ? gradingFor((vary.between(0.3, 0.8) * nu) / Math.sqrt(stress), 1, cells)
    : vary.between(1, 1.5);
  const plan = grid([0, [1, resolved ? 8 : 18]], [0, [1, cells, grading]], {
    patches: { ...periodic, top: mirrored },
  });
  const flow = extended(
    ductFlow(vary, vary.mesh(plan, wallLayers, ['regular', 'distorted']), speed, newtonian(nu)),
    { constant: { fvOptions: meanVelocityForce(speed) } },
  );
  return {
    spec: turbulent(vary, flow, { model, resolved, ...inletTurbulence(speed) }),
    check: (s) => [
      near(0.15, 'friction', wallStress(s, 'walls', nu), stress),
      near(
        0.005,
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
}

function plate(vary: Variation, model: Closure): Problem {
  const [speed, reynolds] = [vary.number('U', 1, 70), vary.number('Re', 3e6, 2e7)];
  const nu = speed / reynolds;
  const cells = vary.cells(48);
  const plan = grid(
    [-0.3, [0, vary.cells(8), 0.1], [1, vary.cells(32), 12]],
    [0, [0.5, cells, gradingFor(vary.between(10, 20) / reynolds, 0.5, cells)]],
    { patches: { 'bottom 0': mirrored, top: 'above symmetryPlane' } },
  );
  const flow = ductFlow(
    vary,
    vary.mesh(plan, wallLayers, ['regular', 'distorted']),
    speed,
    newtonian(nu),
  );
  return {
    spec: turbulent(vary, flow, { model, resolved: true, k: 1e-5 * speed ** 2, nut: 3 * nu }),
    // White's correlation, at x = 0.75. NASA's result for SST is itself 7% below it.
    check: (s) => [
      near(
        0.15,
        'friction',
        wallStress(s, 'walls', nu, alongX(0.6, 0.9)),
        (0.5 * 0.455 * speed ** 2) / Math.log(0.06 * 0.75 * reynolds) ** 2,
      ),
      massBalance(s),
    ],
  };
}

function step(vary: Variation, model: Closure): Problem {
  const speed = vary.number('U', 1, 50);
  const nu = speed / vary.number('Re', 3e4, 1e6);
  return {
    spec: turbulent(
      vary,
      ductFlow(vary, vary.mesh(stepPlan(vary, 3), wallLayers), speed, newtonian(nu)),
      {
        model,
        ...inletTurbulence(speed),
      },
    ),
    // Measured flows reattach six to eight heights behind the step.
    check(s) {
      const forwards = (from: number, to: number): number =>
        wallStress(s, 'walls', nu, (at) => alongX(from, to)(at) && at[1] < 0.01) / speed ** 2;
      return [
        ...throughFlow(s, nu),
        eddyViscosity(s, speed),
        inRange(1e-5, 5e-3, 'reversed at 3', -forwards(2, 4)),
        inRange(1e-5, 5e-3, 'attached at 12', forwards(11, 14)),
      ];
    },
  };
}

/** A square rib on the ground, which keeps its wake from shedding. On triangles `simpleFoam` finds no steady state. */
function rib(vary: Variation, model: Closure): Problem {
  const speed = vary.number('U', 1, 30);
  const nu = speed / vary.number('Re', 5e4, 2e6);
  const plan = grid(
    [-6, [0, vary.cells(16), 0.15], [1, vary.cells(8)], [26, vary.cells(36), 14]],
    [0, [1, vary.cells(8)], [8, vary.cells(18), 7]],
    { blocks: { '1 0': 'hole' }, patches: { top: mirrored } },
  );
  return {
    spec: turbulent(
      vary,
      ductFlow(vary, vary.mesh(plan, wallLayers, ['regular', 'distorted']), speed, newtonian(nu)),
      {
        model,
        ...inletTurbulence(speed, 3),
      },
    ),
    check: (s) => [...throughFlow(s, nu), backflow(s, speed), eddyViscosity(s, 3 * speed)],
  };
}

export function inFreeStream(
  mesh: Spec['mesh'],
  stream: readonly number[],
  nu: number,
  first: Spec['fields'][string]['first'] = stream,
): Spec {
  return {
    application: 'simpleFoam',
    mesh,
    constant: { transportProperties: newtonian(nu) },
    fields: {
      U: {
        first,
        on: {
          wing: 'noSlip',
          far: `freestreamVelocity; freestreamValue uniform ${text(stream)}; value uniform ${text(stream)}`,
        },
      },
      p: {
        first: 0,
        on: { far: 'freestreamPressure; freestreamValue uniform 0; value uniform 0' },
      },
    },
  };
}

function aerofoil(vary: Variation, model: Closure, resolved: boolean): Problem {
  const [speed, reynolds, degrees] = [
    vary.number('U', 1, 70),
    vary.number('Re', 2e6, 8e6),
    vary.number('degrees', 3, 8),
  ];
  const [nu, stream] = [speed / reynolds, streamAt(degrees, speed)];
  const radius = 1.065;
  const mesh = aerofoilMesh({
    around: vary.cells(64),
    outwards: vary.cells(resolved ? 44 : 28),
    first: (resolved ? 60 : 8000) / reynolds,
    far: 30,
    radius,
  });
  const flow = inFreeStream(
    mesh,
    stream,
    nu,
    vary.pick('rest', 'uniform') === 'rest' ? [0, 0, 0] : stream,
  );
  return {
    spec: turbulent(vary, flow, {
      model,
      resolved,
      walls: 'wing',
      k: 1e-5 * speed ** 2,
      nut: 5 * nu,
    }),
    // The boundary layer, and so coarse a mesh, take something from the lift of potential flow.
    check: (s) => [
      inRange(
        0.65,
        1.05,
        'lift over potential lift',
        liftCoefficient(s, stream, nu) / potentialLift(degrees, radius),
      ),
    ],
  };
}

export const turbulence: Cases = {
  'channel-kEpsilon': (vary) => channel(vary, 'kEpsilon', false),
  'channel-resolved-kOmegaSST': (vary) => channel(vary, 'kOmegaSST', true),
  'plate-resolved-kOmegaSST': (vary) => plate(vary, 'kOmegaSST'),
  'plate-resolved-SpalartAllmaras': (vary) => plate(vary, 'SpalartAllmaras'),
  'step-kEpsilon': (vary) => step(vary, 'kEpsilon'),
  'step-kOmegaSST': (vary) => step(vary, 'kOmegaSST'),
  'rib-realizableKE': (vary) => rib(vary, 'realizableKE'),
  'rib-SpalartAllmaras': (vary) => rib(vary, 'SpalartAllmaras'),
  'aerofoil-resolved-kOmegaSST': (vary) => aerofoil(vary, 'kOmegaSST', true),
  'aerofoil-resolved-SpalartAllmaras': (vary) => aerofoil(vary, 'SpalartAllmaras', true),
  'aerofoil-kEpsilon': (vary) => aerofoil(vary, 'kEpsilon', false),
  'aerofoil-realizableKE': (vary) => aerofoil(vary, 'realizableKE', false),

  'pipe-realizableKE'(vary) {
    const [speed, reynolds] = [vary.number('U', 0.5, 50), vary.number('Re', 1e5, 2e6)];
    const plan = grid([0, [80, vary.cells(48), vary.between(1, 4)]], [0, [0.5, vary.cells(14)]], {
      patches: onAxis,
    });
    const flow = ductFlow(
      vary,
      vary.mesh(plan, { ...wallLayers, wedge: true }),
      speed,
      newtonian(speed / reynolds),
    );
    return {
      spec: turbulent(vary, flow, { model: 'realizableKE', ...inletTurbulence(speed) }),
      check: (s) => [
        near(
          0.12,
          'friction',
          pressureGradient(s, alongX(55, 78)),
          0.5 * frictionFactor(reynolds) * speed ** 2,
        ),
        eddyViscosity(s, speed),
      ],
    };
  },

  'round-jet-kEpsilon'(vary) {
    const speed = vary.number('U', 1, 100);
    const nu = speed / vary.number('Re', 2e4, 1e6);
    // The stream around the jet brings more than the jet entrains, so nothing flows back.
    const coflow = speed * vary.between(0.03, 0.05);
    const plan = grid(
      [0, [50, vary.cells(44), 8]],
      [0, [0.5, vary.cells(6)], [15, vary.cells(26), 20]],
      { patches: { ...onAxis, 'left 1': 'inletAround patch', top: 'rim patch' } },
    );
    const flow = ductFlow(vary, vary.mesh(plan, { wedge: true }), speed, newtonian(nu), {
      inletAround: fixed([coflow, 0, 0]),
      rim: 'slip',
    });
    const onTheAxis: Region = (at) => alongX(25, 40)(at) && at[1] < 0.5;
    return {
      spec: turbulent(vary, flow, { model: 'kEpsilon', ...inletTurbulence(speed) }),
      // On the axis of a measured jet the excess of U is about 6 D / x of the nozzle's.
      check: (s) => [
        ...throughFlow(s, nu),
        inRange(
          4,
          8,
          'decay constant',
          meanOver(
            s,
            onTheAxis,
            (cell, [x]) => (x * (s.U.cells[3 * cell] - coflow)) / (speed - coflow),
          ),
        ),
      ],
    };
  },

  'impinging-jet-kOmegaSST'(vary) {
    const speed = vary.number('U', 1, 50);
    const nu = speed / vary.number('Re', 5e4, 5e5);
    const plan = grid(
      [0, [3, vary.cells(26), toBothEnds(2)]],
      [0, [0.5, vary.cells(6)], [30, vary.cells(46), 20]],
      {
        patches: {
          'left 1': 'walls wall',
          right: 'walls wall',
          bottom: mirrored,
          top: 'outlet patch',
        },
      },
    );
    return {
      spec: turbulent(vary, ductFlow(vary, vary.mesh(plan, wallLayers), speed, newtonian(nu)), {
        model: 'kOmegaSST',
        ...inletTurbulence(speed),
      }),
      check: (s) => [...throughFlow(s, nu), eddyViscosity(s, speed)],
    };
  },

  'u-bend-SpalartAllmaras'(vary) {
    const speed = vary.number('U', 1, 50);
    const nu = speed / vary.number('Re', 5e4, 1e6);
    const radius = vary.number('inner radius', 0.7, 2);
    const plan = grid(
      [-4, [0, vary.cells(12), 0.4], [Math.PI, vary.cells(32)], [Math.PI + 14, vary.cells(28), 6]],
      [0, [1, vary.cells(20), toBothEnds(2)]],
    );
    const map = (x: number, y: number): [number, number] => {
      const angle = Math.min(Math.max(x, 0), Math.PI);
      return [
        (radius + y) * Math.sin(angle) + (x - angle) * Math.cos(angle),
        (radius + y) * Math.cos(angle),
      ];
    };
    return {
      spec: turbulent(
        vary,
        ductFlow(vary, vary.mesh(plan, { ...wallLayers, map }), speed, newtonian(nu)),
        {
          model: 'SpalartAllmaras',
          ...inletTurbulence(speed),
        },
      ),
      check: (s) => [...throughFlow(s, nu), eddyViscosity(s, speed)],
    };
  },
};
