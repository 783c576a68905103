// Small cases of kinds that trouble steady solvers. Each has a known answer.
import { appendFileSync, cpSync } from 'node:fs';
import { join } from 'node:path';
import type { SolveOptions } from '../../src/index.ts';
import { grid } from '../support/blocks.ts';
import { edit, writeFile } from '../support/cases.ts';
import { greatest, relativeL2, root } from '../support/measures.ts';
import type { Reshaping } from '../support/plane-meshes.ts';
import { reshape } from '../support/plane-meshes.ts';
import type { Solution } from '../support/solve.ts';
import { solve } from '../support/solve.ts';
import type { Spec } from '../support/spec.ts';
import { caseFiles, fixed, meshOf, pascals } from '../support/spec.ts';
import { alongX, inflow, meanOver, patchMean, pressureGradient } from '../robustness/checks.ts';
import { porosity } from '../robustness/porous.ts';
import { extended, mirrored, newtonian, onAxis, outflow } from '../robustness/setups.ts';
import { inFreeStream } from '../robustness/turbulence.ts';
import { aerofoilMesh, streamAt } from './aerofoil.ts';
import { developedFlow, herschelBulkley } from './developed-flow.ts';
import { air, gamma, R } from './gas.ts';

/** A result beside its exact value. */
export type Pair = readonly [found: number, exact: number];

const built = (mesh: Spec['mesh'], options: Reshaping): Spec['mesh'] =>
  reshape(meshOf({ mesh }), options);

function duct(
  mesh: Spec['mesh'],
  transportProperties: string,
  speed: number,
  walls = 'noSlip',
  outlet = 'zeroGradient',
): Spec {
  return {
    application: 'simpleFoam',
    mesh,
    constant: { transportProperties },
    fields: {
      U: { first: [0, 0, 0], on: { inlet: fixed([speed, 0, 0]), outlet, walls } },
      p: { first: 0, on: { outlet: fixed(0) } },
    },
  };
}

const throat = 0.01;
const areaRatio = (mach: number): number => ((1 + 0.2 * mach ** 2) / 1.2) ** 3 / mach;
const nozzleHeight = (x: number): number =>
  throat *
  (1 +
    (x < 0.06
      ? 2 * Math.cos((Math.PI * x) / 0.12) ** 2
      : (areaRatio(2.25) - 1) * Math.sin((Math.PI * (x - 0.06)) / 0.28) ** 2));

/** Half a plane nozzle for Mach 2.25, inviscid, from a reservoir at 300 K into 1 bar. The gas starts at rest. */
export function nozzleFromRest(p0 = 2e6, firstPressure = 1e5): Spec {
  const plan = grid([0, [0.2, 60]], [0, [1, 8]], { patches: { bottom: mirrored } });
  return {
    application: 'rhoSimpleFoam',
    mesh: built(plan, { map: (x, y) => [x, y * nozzleHeight(x)], depth: 0.01 }),
    constant: {
      thermophysicalProperties: air().replace('sensibleEnthalpy', 'sensibleInternalEnergy'),
    },
    fields: {
      U: {
        first: [0, 0, 0],
        on: {
          inlet: 'pressureInletOutletVelocity; value uniform (0 0 0)',
          outlet: outflow,
          walls: 'slip',
        },
      },
      p: {
        dimensions: pascals,
        first: firstPressure,
        on: {
          inlet: `totalPressure; p0 uniform ${p0}; psi thermo:psi; gamma 1.4; value uniform ${p0}`,
          outlet: fixed(1e5),
        },
      },
      T: {
        first: 300,
        on: {
          inlet: 'totalTemperature; T0 uniform 300; gamma 1.4; value uniform 300',
          outlet: 'inletOutlet; inletValue uniform 300; value uniform 300',
        },
      },
    },
    div: 'div(phi,e) bounded Gauss upwind; div(phi,Ekp) bounded Gauss upwind; div(phid,p) Gauss upwind;',
  };
}

/** Against one-dimensional theory. The mass flow is for a metre of depth. */
export function nozzleResults(
  solution: Solution,
  p0 = 2e6,
): Record<'massFlow' | 'mach' | 'totalPressure', Pair> {
  const {
    p,
    fields: { Ma },
  } = solution;
  const nearExit = alongX(0.16, 0.19);
  return {
    massFlow: [inflow(solution) / 0.01, (throat * p0 * Math.sqrt(gamma / (R * 300))) / 1.2 ** 3],
    mach: [
      meanOver(solution, nearExit, (cell) => Ma.cells[cell]),
      meanOver(solution, nearExit, (_, [x]) =>
        root((mach) => areaRatio(mach) - nozzleHeight(x) / throat, 1, 5),
      ),
    ],
    totalPressure: [
      greatest(p.cells.map((value, cell) => value * (1 + 0.2 * Ma.cells[cell] ** 2) ** 3.5)),
      p0,
    ],
  };
}

/** Air at 1 m/s between slip walls, through a slab 0.5 thick. */
export function porousSlab(d = 1e8, f = 0, shape: Reshaping = {}): Spec {
  const plan = grid([0, [1.25, 25], [1.75, 10], [3, 25]], [0, [1, 20]], {
    blocks: { '1 0': 'slab' },
  });
  return extended(
    duct(built(plan, { depth: 0.1, ...shape }), newtonian(1.5e-5), 1, 'slip', outflow),
    {
      constant: { fvOptions: porosity('slab', d, f) },
    },
  );
}

export function slabResults(
  solution: Solution,
  d = 1e8,
  f = 0,
): { drop: Pair; velocityError: number } {
  return {
    drop: [patchMean(solution, 'inlet', 'p'), 0.5 * (1.5e-5 * d + 0.5 * f)],
    velocityError: greatest(
      solution.U.cells.map((value, at) => Math.abs(value - (at % 3 === 0 ? 1 : 0))),
    ),
  };
}

export const stalling = { stream: streamAt(15), nu: 1 / 6e6 };

/** SST at Re 6e6 and 15°, resolved to the wall on 96 × 56 cells. */
export function stallingAerofoil(): Spec {
  const entering = (value: number): string =>
    `inletOutlet; inletValue uniform ${value}; value uniform ${value}`;
  return extended(
    inFreeStream(
      aerofoilMesh({ around: 96, outwards: 56, first: 2e-5, far: 100, radius: 1.09 }),
      stalling.stream,
      stalling.nu,
    ),
    {
      constant: {
        turbulenceProperties: 'simulationType RAS; RAS { RASModel kOmegaSST; turbulence on; }',
      },
      fields: {
        k: { first: 1e-6, on: { wing: fixed(0), far: entering(1e-6) } },
        omega: { first: 6, on: { wing: 'omegaWallFunction; value uniform 6', far: entering(6) } },
        nut: {
          first: stalling.nu,
          on: { wing: 'nutLowReWallFunction; value uniform 0', far: 'calculated; value uniform 0' },
        },
      },
      div: 'div(phi,k) bounded Gauss upwind; div(phi,omega) bounded Gauss upwind;',
    },
  );
}

const grease = {
  tau0: 650 / 910,
  k: 20.6 / 910,
  n: 0.605,
  radius: 0.005,
  speed: 0.0926844269832593,
};

/** A Herschel-Bulkley grease that enters a pipe evenly, on a wedge of 20 × 30 cells. Most of it is a plug. */
export function greasePipe(nu0 = 100): Spec {
  const { tau0, k, n, radius, speed } = grease;
  const mesh = built(grid([0, [0.05, 20]], [0, [radius, 30]], { patches: onAxis }), {
    wedge: true,
  });
  const fluid = `transportModel HerschelBulkley; HerschelBulkleyCoeffs { tau0 ${tau0}; k ${k}; n ${n}; nu0 ${nu0}; }`;
  return { ...duct(mesh, fluid, speed), div: 'div(phi,U) bounded Gauss linear;' };
}

export function greaseResults(
  solution: Solution,
  nu0 = 100,
): Record<'plugSpeed' | 'gradient', Pair> {
  const { tau0, k, n, radius, speed } = grease;
  const exact = developedFlow(herschelBulkley(tau0, k, n, nu0), 'pipe', radius, speed);
  const developed = alongX(0.025, 0.045);
  return {
    plugSpeed: [
      meanOver(
        solution,
        (at) => developed(at) && at[1] < radius / 5,
        (cell) => solution.U.cells[3 * cell],
      ),
      exact.speed(0),
    ],
    gradient: [pressureGradient(solution, developed), exact.gradient],
  };
}

/** A square block a little off the middle of a channel, at Re 25. `cells` lie along its side. */
export function blockInChannel(cells = 6): Spec {
  const stretch = (from: number, to: number): [number, number] => [
    to / 24,
    ((to - from) * cells) / 6,
  ];
  const plan = grid(
    [0, stretch(0, 16), stretch(16, 22), stretch(22, 60)],
    [0, stretch(0, 8), stretch(8, 14), stretch(14, 24)],
    { blocks: { '1 1': 'hole' } },
  );
  const spec = duct(built(plan, { depth: 0.1 }), newtonian(0.01), 1);
  return extended(spec, { fields: { U: { ...spec.fields.U, first: [1, 0, 0] } } });
}

/**
 * Solves a steady case in a folder, and goes on from what it wrote by one step of `pimpleFoam`, for each length.
 * A change is the relative L2 difference of p from the steady one.
 */
export async function continueInTime(
  spec: Spec,
  folder: string,
  steps: readonly number[],
  options: SolveOptions = {},
): Promise<{ steady: Solution; changes: number[] }> {
  const first = join(folder, 'steady');
  for (const [path, content] of Object.entries(caseFiles(spec))) writeFile(first, path, content);
  const steady = await solve(first, options);
  const changes = [];
  for (const step of steps) {
    const next = join(folder, String(step));
    cpSync(first, next, { recursive: true });
    // Later entries replace earlier ones.
    appendFileSync(
      join(next, 'system/controlDict'),
      `application pimpleFoam; deltaT ${step}; endTime ${Number(steady.summary.time) + step}; writeControl timeStep; writeInterval 1; timePrecision 10;`,
    );
    edit(next, 'system/fvSchemes', /steadyState/, 'Euler');
    edit(next, 'system/fvSolution', /SIMPLE/, 'PIMPLE');
    const { p, geometry, summary } = await solve(next, options);
    if (summary.timeSteps !== 1)
      throw new Error(`${summary.timeSteps} steps were taken, and not one.`);
    changes.push(relativeL2(p.cells, steady.p.cells, geometry));
  }
  return { steady, changes };
}
