import type { Dictionary } from '../../../foam/dictionary.ts';
import type { Vector } from '../../../foam/poly-mesh.ts';
import type { BuildContext } from '../function-object.ts';
import { faceCrossings } from '../line-crossings.ts';
import { addScaled, length, subtract } from '../../../mesh/vector.ts';

const mostPoints = 1_000_000;

/** The points of a set, and the place from which their `distance` is measured. */
type SetType = (
  settings: Dictionary,
  context: BuildContext,
) => { origin: Vector; points: Vector[] };

/** A set on a straight line, from the fractions of the way along it. */
function onLine(fractions: (settings: Dictionary, crossings: () => number[]) => number[]): SetType {
  return (settings, { problem }) => {
    const start = settings.vector('start');
    const end = settings.vector('end');
    const span = subtract(end, start);
    if (length(span) === 0) throw settings.error('The line ends where it starts.', 'end');
    const crossings = (): number[] => faceCrossings(problem.mesh, problem.geometry, start, end);
    const points = fractions(settings, crossings).map((fraction) =>
      addScaled(start, span, fraction),
    );
    return { origin: start, points };
  };
}

function midpoints(fractions: number[]): number[] {
  return fractions.slice(1).map((fraction, index) => (fraction + fractions[index]) / 2);
}

const uniform = onLine((settings) => {
  const count = settings.integer('nPoints');
  if (count < 2 || count > mostPoints) {
    throw settings.error(`A line has from 2 to ${mostPoints} points.`, 'nPoints');
  }
  return Array.from({ length: count }, (_, index) => index / (count - 1));
});
const atFaces = onLine((_, crossings) => crossings());
const inCells = onLine((_, crossings) => midpoints(crossings()));
const inCellsAndAtFaces = onLine((_, crossings) => {
  const fractions = crossings();
  return [...fractions, ...midpoints(fractions)].sort((a, b) => a - b);
});

const listed: SetType = (settings) => {
  const points = settings.get('points').listOf((items) => items.vector());
  if (points.length === 0) throw settings.error('The list is empty.', 'points');
  return { origin: points[0], points };
};

/** Each under openfoam.com's name and then openfoam.org's. */
export const setTypes: ReadonlyMap<string, SetType> = new Map([
  ['uniform', uniform],
  ['lineUniform', uniform],
  ['face', atFaces],
  ['lineFace', atFaces],
  ['midPoint', inCells],
  ['lineCell', inCells],
  ['midPointAndFace', inCellsAndAtFaces],
  ['lineCellFace', inCellsAndAtFaces],
  ['cloud', listed],
  ['points', listed],
]);
