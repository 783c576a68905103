import type { DenseBlock, Format, RowValues } from '../../linear/matrix.ts';
import { compress, Matrix } from '../../linear/matrix.ts';
import { residualRow } from '../../linear/row-operations.ts';
import type { LinearOptions } from '../../linear/solver.ts';
import { createLinearSolver } from '../../linear/solver.ts';
import { add, multiply } from '../../symbolic/algebra.ts';
import { f } from '../../symbolic/formula.ts';
import type { Store } from '../../symbolic/memory.ts';
import { Records } from '../../symbolic/memory.ts';
import type { Node } from '../../symbolic/node.ts';
import { thread, zero } from '../../symbolic/node.ts';
import type { FlowProblem } from '../../physics/flow/problem.ts';
import type { Assembled, Corrector } from './corrector.ts';

/** Of each of the two solves. */
const reduction = 0.2;

/** A matrix on the same pattern as another, and the stores that fill it. */
function partOf(
  whole: Matrix,
  blocks: { link: DenseBlock; rowSum: DenseBlock },
  turn: Format['turn'],
): [Matrix, Store[]] {
  const [link, rowSum] = [compress(blocks.link), compress(blocks.rowSum)];
  const format = { size: blocks.link.length, link: link.layout, rowSum: rowSum.layout, turn };
  const part = new Matrix(whole.backend, whole.pattern, format);
  return [
    part,
    [
      ...part.links.store(whole.pattern.loop.slot, link.words),
      ...part.rowSums.store(thread, rowSum.words),
    ],
  ];
}

/**
 * SIMPLE or SIMPLEC on a block of velocity and then pressure: relaxed momentum, then a pressure
 * correction. The relaxation factors act on the correction and never on the residual, so the
 * converged answer does not depend on them.
 */
export function segregatedCorrector(
  { matrix: coupled, residual }: Assembled,
  options: LinearOptions,
  relaxation: FlowProblem['relaxation'],
): Corrector {
  const { backend, format, link, rowSum } = coupled;
  const p = format.size - 1;
  const ofVelocity = (block: DenseBlock): DenseBlock =>
    block.slice(0, p).map((row) => row.slice(0, p));

  const neighbours = f`-${[coupled.overLinks(link[0][0])]}`;
  const own = f`min(${[rowSum[0][0]]}, ${[rowSum[Math.min(p - 1, 1)][Math.min(p - 1, 1)]]})`;
  const [extra] = f`${1 / relaxation.velocity - 1} * (${own} + ${neighbours})`;
  const resistance = f`${own} + ${[extra]} + ${relaxation.consistent ? 0 : neighbours}`;
  const relaxed = ofVelocity(rowSum).map((row, i) => row.with(i, add(row[i], extra)));
  const [momentum, momentumStores] = partOf(
    coupled,
    { link: ofVelocity(link), rowSum: relaxed },
    (values, rotation) => format.turn([...values, zero], rotation).slice(0, p),
  );

  // How far a cell's velocity answers a force, and how much further that is than Rhie-Chow has it.
  const responses = new Records(backend.zeros(2 * coupled.pattern.rowCount), 2);
  const found = [...f`1 / ${resistance}`, ...f`max((${own} + ${neighbours}) / ${resistance}, 1)`];
  const [response, ratio] = responses.at(thread);
  const meanRatio = f`0.5 * (${[ratio]} + ${[responses.at(coupled.neighbour)[1]]})`;
  const pressureBlocks = {
    link: [f`${meanRatio} * ${[link[p][p]]}`],
    rowSum: [[multiply(ratio, rowSum[p][p])]],
  };
  const [pressure, pressureStores] = partOf(coupled, pressureBlocks, (values) => values);
  const split = [
    coupled.bind('momentumMatrix', [...momentumStores, ...responses.store(thread, found)]),
    coupled.bind('pressureMatrix', pressureStores),
  ];

  const [forces, predicted] = [momentum.createVector(), momentum.createVector()];
  const [imbalance, pressureCorrection] = [pressure.createVector(), pressure.createVector()];
  // Relaxation makes the momentum matrix diagonally dominant: it needs no multigrid.
  const momentumSolver = createLinearSolver({
    matrix: momentum,
    residual: forces,
    solution: predicted,
  });
  const pressureSolver = createLinearSolver(
    { matrix: pressure, residual: imbalance, solution: pressureCorrection },
    options,
  );

  const velocityPart: RowValues = (row) => [...momentum.rowsOf(predicted)(row), zero];
  const pressurePart: RowValues = (row) => [
    ...Array<Node>(p).fill(zero),
    ...pressure.rowsOf(pressureCorrection)(row),
  ];
  const pickForces = momentum.assign(
    'pickForces',
    forces,
    coupled.rowsOf(residual)(thread).slice(0, p),
  );
  const findImbalance = pressure.assign(
    'imbalance',
    imbalance,
    residualRow(coupled, velocityPart, residual).slice(p),
  );
  const push = coupled.times(pressurePart).slice(0, p);
  const correction = coupled.createVector();
  const correct = coupled.assign('segregatedCorrection', correction, [
    ...f`${velocityPart(thread).slice(0, p)} - ${[response]} * ${push}`,
    ...f`${relaxation.pressure} * ${pressurePart(thread).slice(p)}`,
  ]);

  return {
    correction,
    prepare() {
      backend.run(split);
      momentumSolver.prepare();
      pressureSolver.prepare();
    },
    async solve({ scales }, followUp) {
      backend.run([pickForces]);
      const first = await momentumSolver.solve({ reduction, scales });
      backend.run([findImbalance]);
      const second = await pressureSolver.solve(
        { reduction, scales: scales?.slice(p) },
        { steps: [correct, ...(followUp?.steps ?? [])], arrays: followUp?.arrays ?? [] },
      );
      return {
        iterations: first.iterations + second.iterations,
        reduction: Math.max(first.reduction, second.reduction),
        followUp: second.followUp,
      };
    },
  };
}
