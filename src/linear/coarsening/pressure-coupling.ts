import type { DeviceArray, Step } from '../../compute/backend.ts';
import { f } from '../../symbolic/formula.ts';
import type { Records } from '../../symbolic/memory.ts';
import type { Node } from '../../symbolic/node.ts';
import { thread } from '../../symbolic/node.ts';
import type { Value } from '../../symbolic/value.ts';
import type { Matrix } from '../matrix.ts';
import { linearParameters } from '../../parameters.ts';
import { inverseDiagonalStep } from '../row-operations.ts';

const share = linearParameters.coarseOperator.pressureCoupling;

/**
 * Gives a coarse level at least the Rhie-Chow coupling of its own cells, area^2 / a_P. Where thin
 * cells have merged one way only, the summed coupling is far weaker than that: pressure could then
 * checkerboard on the level, and its smoother would diverge.
 */
export function raisePressureCoupling(
  matrix: Matrix,
  squaredAreas: Records,
  scratch: DeviceArray,
): Step[] {
  const { format, pattern, links, rowSums, rowSum, link } = matrix;
  if (!format.saddle) return [];
  const { velocity, pressure: p } = format.saddle;
  const inverses = matrix.rowsOf(scratch);
  const response = (row: Node): Value =>
    velocity.map((i): Value => [inverses(row)[i]]).reduce((a, b) => f`max(${a}, ${b})`);

  const { slot } = pattern.loop;
  const mean = f`0.5 * (${response(thread)} + ${response(matrix.neighbour)})`;
  const [coupling] = f`min(${[link[p][p]]}, -${share} * ${squaredAreas.at(slot)} * ${mean})`;
  // A row sum's pressure column is the area of the faces on which pressure is held.
  const heldArea = velocity.map((i) => rowSum[i][p]);
  const [held] = f`max(${[rowSum[p][p]]}, magSqr(${heldArea}) * ${response(thread)})`;

  const replaced = (words: Node[], at: number, value: Node): Node[] =>
    at < 0 ? words : words.with(at, value);
  return [
    inverseDiagonalStep(matrix, scratch),
    matrix.bind('stabilise', [
      ...links.store(slot, replaced(links.at(slot), format.link[p][p], coupling)),
      ...rowSums.store(thread, replaced(rowSums.at(thread), format.rowSum[p][p], held)),
    ]),
  ];
}
