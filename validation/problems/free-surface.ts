import type { PolyMesh, Vector } from '../../src/foam/poly-mesh.ts';
import type { Simulation, StepEvent } from '../../src/index.ts';
import type { Plan } from '../support/blocks.ts';
import { rectangle, strip } from '../support/blocks.ts';
import { integral, sum } from '../support/measures.ts';
import type { Solution } from '../support/solve.ts';
import type { FieldSpec, Runner, Spec } from '../support/spec.ts';
import { gravity, pascals } from '../support/spec.ts';
import { constitutive, noStress } from './materials.ts';

type Shape = (x: number, y: number) => boolean;

/** The share of a square cell of side `h` that lies within a shape. */
export function within(shape: Shape, h: number): (centre: Vector) => number {
  const offsets = Array.from({ length: 32 }, (_, i) => ((i + 0.5) / 32 - 0.5) * h);
  return ([x, y]) => {
    const corners = [-1, 0, 1].flatMap((i) => [-1, 0, 1].map((j) => shape(x + i * h, y + j * h)));
    if (corners.every((inside) => inside === corners[0])) return +corners[0];
    return sum(offsets.flatMap((dx) => offsets.map((dy) => +shape(x + dx, y + dy)))) / 1024;
  };
}

export const disc =
  (cx: number, cy: number, radius: number): Shape =>
  (x, y) =>
    Math.hypot(x - cx, y - cy) < radius;

interface Tank {
  readonly mesh: Plan | PolyMesh;
  readonly water: FieldSpec['first'];
  readonly time: NonNullable<Spec['time']>;
  /** Density and kinematic viscosity of each phase. */
  readonly fluids?: readonly [number, number, number, number];
  readonly sigma?: number;
  readonly g?: number;
  readonly walls?: FieldSpec['on'];
  /** The top is open to the air. */
  readonly open?: boolean;
  /** Without it the time step is fixed. */
  readonly maxCo?: number;
}

export function tank({
  mesh,
  water,
  time,
  fluids = [1000, 1e-6, 1, 1.48e-5],
  sigma = 0,
  g = 9.81,
  walls,
  open,
  maxCo,
}: Tank): Spec {
  const phase = (name: string, at: number): string =>
    `${name} { transportModel Newtonian; rho ${fluids[at]}; nu ${fluids[at + 1]}; }`;
  const top = (condition: string): FieldSpec['on'] => (open ? { top: condition } : {});
  return {
    application: 'interFoam',
    mesh,
    time,
    constant: {
      g: gravity(g),
      transportProperties: `phases (water air); ${phase('water', 0)} ${phase('air', 2)} sigma ${sigma};`,
    },
    fields: {
      U: {
        first: [0, 0, 0],
        on: {
          '".*"': 'noSlip',
          ...walls,
          ...top('pressureInletOutletVelocity; value uniform (0 0 0)'),
        },
      },
      p_rgh: {
        dimensions: pascals,
        first: 0,
        on: { '".*"': 'fixedFluxPressure; value uniform 0', ...top('totalPressure; p0 uniform 0') },
      },
      'alpha.water': {
        first: water,
        on: top('inletOutlet; inletValue uniform 0; value uniform 0'),
      },
    },
    div: 'div(phi,alpha) Gauss vanLeer;',
    controls: maxCo ? `adjustTimeStep yes; maxCo ${maxCo}; maxAlphaCo ${maxCo}; maxDeltaT 1;` : '',
  };
}

export const fraction = ({ fields }: Pick<Solution, 'fields'>): Float64Array =>
  fields['alpha.water'].cells;

/** Half full. The surface lies on the mesh's faces. */
export function stillWater(mesh: Plan | PolyMesh): Spec {
  return tank({
    mesh,
    water: ([, y]) => +(y < 0.5),
    time: { step: 0.01, end: 2 },
    open: true,
    maxCo: 0.5,
  });
}

/** Of radius 0.25 and tension 1, so that its pressure is 4. */
export function drop(cells: number, end = 5): Spec {
  const water = within(disc(0.5, 0.5, 0.25), 1 / cells);
  return tank({
    mesh: rectangle([1, 1], [cells, cells]),
    water,
    time: { step: 0.01, end },
    fluids: [1000, 1e-3, 1, 1e-2],
    sigma: 1,
    g: 0,
    maxCo: 0.5,
  });
}

export function pressureJump(solution: Solution): number {
  const { geometry, p } = solution;
  const mean = (chosen: (alpha: number) => boolean): number =>
    integral(geometry, (cell) => +chosen(fraction(solution)[cell]) * p.cells[cell]) /
    integral(geometry, (cell) => +chosen(fraction(solution)[cell]));
  return mean((alpha) => alpha > 0.999) - mean((alpha) => alpha < 0.001);
}

/** Solves, and takes one or more numbers from the state after each step. */
export async function history(
  run: Runner,
  spec: Spec,
  measure: (alpha: Float64Array, velocity: Float64Array, centres: Float64Array) => number[],
): Promise<{ solution: Solution; times: number[]; rows: number[][] }> {
  const [times, rows]: [number[], number[][]] = [[], []];
  const onStep = async (simulation: Simulation, { time }: StepEvent): Promise<void> => {
    const snapshot = await simulation.readFields();
    times.push(time);
    rows.push(measure(fraction(snapshot), snapshot.fields.U.cells, simulation.mesh.cellCentres));
  };
  return { solution: await run(spec, { onStep }), times, rows };
}

/** The right half of the first case of Hysing et al. `cells` span the whole width. */
export function bubble(cells: number): Spec {
  const mesh = strip({
    from: 0.5,
    sections: [{ to: 1, cells: cells / 2 }],
    y: [0, 2],
    cells: 2 * cells,
    types: 'symmetryPlane wall wall wall',
  });
  const inside = within(disc(0.5, 0.5, 0.25), 1 / cells);
  return tank({
    mesh,
    water: (at) => 1 - inside(at),
    time: { step: 0.001, end: 3 },
    fluids: [1000, 0.01, 100, 0.01],
    sigma: 24.5,
    g: 0.98,
    walls: { right: 'slip' },
    maxCo: 0.5,
  });
}

/** The bubble's rise speed and height. */
export function bubbleMeans(
  alpha: Float64Array,
  velocity: Float64Array,
  centres: Float64Array,
): number[] {
  return [velocity, centres].map(
    (vectors) =>
      sum(alpha.map((a, cell) => (1 - a) * vectors[3 * cell + 1])) / sum(alpha.map((a) => 1 - a)),
  );
}

export const columnWidth = 0.05715;

/** A column twice as high as wide. `cells` span its width. */
export function damBreak(cells: number): Spec {
  const a = columnWidth;
  const mesh = rectangle([5 * a, 2.5 * a], [5 * cells, 2.5 * cells], 'wall wall wall patch');
  return tank({
    mesh,
    water: ([x, y]) => +(x < a && y < 2 * a),
    time: { step: 1e-4, end: 0.185 },
    sigma: 0.07,
    open: true,
    maxCo: 0.5,
  });
}

/** Half a wavelength, 1 long and 0.5 deep, with an amplitude of 0.01. */
export function sloshing(cells: number, end = 2.5): Spec {
  const water = ([x, y]: Vector): number =>
    Math.min(Math.max((0.5 + 0.01 * Math.cos(Math.PI * x) - y) * cells + 0.5, 0), 1);
  return tank({
    mesh: rectangle([1, 0.75], [cells, 0.75 * cells], 'wall wall wall patch'),
    water,
    time: { step: 0.002, end },
    walls: { '"left|right|bottom"': 'slip' },
    open: true,
    maxCo: 0.5,
  });
}
export const sloshingPeriod =
  (2 * Math.PI) /
  Math.sqrt((9.81 * Math.PI * 999) / (1000 / Math.tanh(Math.PI / 2) + Math.tanh(Math.PI / 4)));

/** Two Oldroyd-B fluids of viscosities 1 and 0.25, below and above y = 0, driven by a unit force. */
export function twoLayers(cells: number): Spec {
  const phase = (name: string, eta: number, lambda: number): string =>
    `${name} { ${constitutive(`type Oldroyd-BLog; etaP ${0.7 * eta}; lambda ${lambda};`, 0.3 * eta)} }`;
  const mesh = strip({
    sections: [{ to: 6 / cells, cells: 3 }],
    y: [-1, 1],
    cells,
    types: 'cyclic cyclic wall wall',
  });
  const spec = tank({ mesh, water: ([, y]) => +(y < 0), time: { step: 0.05, end: 10 }, g: 0 });
  const stresses = ['water', 'air'].flatMap((name) => [
    [`tau.${name}`, { first: noStress, on: { '"top|bottom"': 'linearExtrapolation' } }],
    [`theta.${name}`, { first: noStress }],
  ]);
  return {
    ...spec,
    application: 'rheoInterFoam',
    constant: {
      g: gravity(0),
      constitutiveProperties: `phases (water air); ${phase('water', 1, 0.5)} ${phase('air', 0.25, 0.2)} sigma 0;`,
      equations: 'properties { push [0 1 -2 0 0 0 0] (1 0 0); } forces { drive "push"; }',
    },
    fields: { ...spec.fields, ...Object.fromEntries(stresses) },
    div: `${spec.div} div(phi,theta) GaussDefCmpw cubista;`,
  };
}

/** The shear stress is c - y, with c such that the velocities meet. */
export function inTwoLayers([, y]: readonly number[]): number {
  const c = 0.3;
  return y < 0 ? c * (y + 1) - (y * y - 1) / 2 : (c * (y - 1) - (y * y - 1) / 2) / 0.25;
}
