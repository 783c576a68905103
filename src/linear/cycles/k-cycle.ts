import type { DeviceArray } from '../../compute/backend.ts';
import { multiply, subtract, sum } from '../../symbolic/algebra.ts';
import { define, f } from '../../symbolic/formula.ts';
import { Records } from '../../symbolic/memory.ts';
import type { Node } from '../../symbolic/node.ts';
import { thread, whole } from '../../symbolic/node.ts';
import { Totals } from '../../symbolic/totals.ts';
import type { Value } from '../../symbolic/value.ts';
import type { Matrix } from '../matrix.ts';
import { linearParameters } from '../../parameters.ts';
import type { Application } from '../preconditioner.ts';
import { multiplyStep, residualRow } from '../row-operations.ts';
import type { CoarseGrid } from './cycle.ts';

const { safe, range, leastPivot } = linearParameters.cycle.krylovSteps;

/** The vectors that a level needs besides its own. All variants of the cycle share them. */
const workVectors = new WeakMap<Matrix, readonly DeviceArray[]>();

/**
 * Two visits give the corrections c1 = B b and c2 = B (b - A c1). A W-cycle would add them. The
 * K-cycle (after Notay and Vassilevski) takes y1 c1 + y2 c2, whose residual is orthogonal to both.
 * So each level finds its own over-correction or damping, and no overshoot cancels itself.
 * The result is not linear in b.
 */
export function kCycle(grid: CoarseGrid, b: DeviceArray): Application {
  const { matrix } = grid;
  const vectors = workVectors.get(matrix) ?? [0, 1, 2].map(() => matrix.createVector());
  workVectors.set(matrix, vectors);
  const [result, residual, image] = vectors;
  const own = (vector: DeviceArray): readonly Node[] => matrix.rowsOf(vector)(thread);

  const first = grid.visit(kCycle, b);
  const keep = matrix.bind('residual', [
    ...matrix.vector(result).store(thread, own(first.result)),
    ...matrix.vector(residual).store(thread, residualRow(matrix, matrix.rowsOf(first.result), b)),
  ]);
  const second = grid.visit(kCycle, residual);

  const [c1, c2] = [own(result), own(second.result)];
  const columns = [own(b).map((each, i) => subtract(each, own(residual)[i])), own(image), own(b)];
  const sums = [c1, c2].flatMap((c) =>
    columns.map((column) => sum(c.map((each, i) => multiply(each, column[i])))),
  );
  const totals = new Totals(matrix.backend, 'kCycleProducts', matrix.pattern.rowCount, { sums });
  const [y1, y2] = stepLengths(new Records(totals.array, totals.array.length).at(whole(0)));
  const combined = c1.map((each, i) => f`${y1} * ${[each]} + ${y2} * ${[c2[i]]}`[0]);
  return {
    steps: [
      ...[...first.steps, keep, ...second.steps],
      multiplyStep(matrix, second.result, image),
      ...totals.steps(),
      matrix.assign('kCycleCombine', result, combined),
    ],
    result,
  };
}

/** Solves a_ij y_j = b_i, where a_ij = c_i . A c_j and b_i = c_i . b. Quotients come first, as f32 has little range. */
function stepLengths(products: readonly Node[]): Value[] {
  const [a11, a12, b1, a21, a22, b2] = products.map((product) => [product]);
  const { y1, y2 } = define(
    { a11, a12, b1, a21, a22, b2, range, leastPivot, safe1: safe[0], safe2: safe[1] },
    `first = a11 > 0 ? a11 : 1;
    pivot = a22 - a21 * (a12 / first);
    definite = min(a11, min(a22, pivot - leastPivot * a22)) > 0;
    second = (b2 - a21 * (b1 / first)) / (definite ? pivot : 1);
    extra1 = definite ? b1 / first - a12 / first * second - safe1 : 0;
    extra2 = definite ? second - safe2 : 0;
    shrink = max(max(mag(extra1), mag(extra2)) / range, 1);
    y1 = safe1 + extra1 / shrink;
    y2 = safe2 + extra2 / shrink;`,
  );
  return [y1, y2];
}
