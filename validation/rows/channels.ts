import { after, within, type Row } from '../row.ts';
import { citationOf, copyShipped, published } from '../support/cases.ts';
import { extremum, risingZeros, type Curve } from '../support/measures.ts';
import { recorded, solve, type Solution } from '../support/solve.ts';

export const cylinder: Row = {
  name: 'cylinder',
  setup: '`cases/cylinder`: Re 20. Drag and pressures are those of its function objects.',
  source: citationOf('cylinder'),
  async run(folder) {
    const solution = await solve(copyShipped('cylinder', folder));
    const drag = recorded(solution, 'forceCoeffs', 'Cd').last;
    const [front, rear] = ['p 0', 'p 1'].map((probe) =>
      recorded(solution, 'frontAndRear/p', probe),
    );
    return after(
      [solution],
      within(1, 'Drag coefficient', drag, published('cylinder', 'drag')),
      within(1, 'Pressure drop', front.last - rear.last, published('cylinder', 'pressureDrop')),
    );
  },
};

export const shedding: Row = {
  name: 'cylinder-shedding',
  setup:
    '`cases/cylinder-shedding`: Re 100, from rest. Measured over the last whole period of lift.',
  source: citationOf('cylinder-shedding'),
  async run(folder) {
    const solution = await solve(copyShipped('cylinder-shedding', folder));
    const [drag, lift] = ['Cd', 'Cl'].map((name): Curve => {
      const { times, values } = recorded(solution, 'forceCoeffs', name);
      return { positions: times, values };
    });
    const [start, end] = risingZeros(lift).slice(-2);
    if (end === undefined) throw new Error('The cylinder sheds no vortices.');
    const peak = (curve: Curve): number => extremum('max', between(curve, start, end));
    const diameterOverSpeed = 0.1;
    const reference = (quantity: string): number => published('cylinder-shedding', quantity);
    return after(
      [solution],
      within(2, 'Strouhal number', diameterOverSpeed / (end - start), reference('strouhal')),
      within(2, 'Peak drag coefficient', peak(drag), reference('peakDrag')),
      within(5, 'Peak lift coefficient', peak(lift), reference('peakLift')),
    );
  },
};

export const junction: Row = {
  name: 't-junction',
  setup: '`cases/t-junction`: Re 300. Flow rates are those of its function objects.',
  source: citationOf('t-junction'),
  async run(folder) {
    const solution = await solve(copyShipped('t-junction', folder));
    const main = recorded(solution, 'mainFlow', 'sum(phi)').last;
    const branch = recorded(solution, 'branchFlow', 'sum(phi)').last;
    const reference = published('t-junction', 'split');
    const share = main / (main + branch);
    return after([solution], within(1, 'Share that goes straight on', share, reference));
  },
};

export const step: Row = {
  name: 'step',
  setup:
    '`cases/step`: Re 800, from rest. The flow reattaches where u next to the wall turns positive.',
  source: citationOf('step'),
  async run(folder) {
    const solution = await solve(copyShipped('step', folder));
    const reattachment = risingZeros(velocityAlong(solution, 'lowerWall')).at(-1) ?? NaN;
    const reference = published('step', 'lowerReattachment');
    return after([solution], within(2, 'Lower reattachment', reattachment, reference));
  },
};

/** The part of a curve in an interval, with one more point at each end. */
function between({ positions, values }: Curve, start: number, end: number): Curve {
  const first = positions.findLastIndex((position) => position <= start);
  const last = positions.findIndex((position) => position >= end);
  return { positions: positions.slice(first, last + 1), values: values.slice(first, last + 1) };
}

/** u in the cells on a patch, against x. */
function velocityAlong({ mesh, geometry, U }: Solution, name: string): Curve {
  const cells = mesh.patches
    .filter((patch) => patch.name === name)
    .flatMap(({ start, size }) => [...mesh.owner.subarray(start, start + size)])
    .sort((a, b) => geometry.cellCentres[3 * a] - geometry.cellCentres[3 * b]);
  return {
    positions: cells.map((cell) => geometry.cellCentres[3 * cell]),
    values: cells.map((cell) => U.cells[3 * cell]),
  };
}
