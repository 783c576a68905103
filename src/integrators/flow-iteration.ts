import type { Discretisation } from '../physics/discretisation.ts';
import { steadyParameters } from '../parameters.ts';
import { f } from '../symbolic/formula.ts';
import type { BlockMaker } from './blocks.ts';
import { MeanVelocity } from './correctors/mean-velocity.ts';
import { OuterIteration } from './outer-iteration.ts';
import type { SolverSettings } from './solver-types.ts';

/** What an integrator is built on. */
export interface IntegratorSetting {
  readonly discretisation: Discretisation;
  readonly settings: SolverSettings;
  readonly makeBlock: BlockMaker;
}

/** The outer iteration over all of a problem's equations. */
export function flowIteration(
  { discretisation, settings, makeBlock }: IntegratorSetting,
  andersonDepth: number,
): OuterIteration {
  const { domain, flow, unknowns, drivingForce, continuity, temporal } = discretisation;
  const { count, dampingShare } = steadyParameters.subIterations;
  const meanVelocity = drivingForce && new MeanVelocity(flow, drivingForce);
  const blocks = discretisation.blocks(settings.algorithm !== 'segregated').map((equations) => {
    const isStiff = !temporal.scheme && equations.some(({ stiff }) => stiff);
    const block = makeBlock(equations, f`${isStiff ? dampingShare : 1} * ${flow.pseudoTime.rate}`);
    if (isStiff) return { ...block, solves: settings.algorithm === 'segregated' ? 1 : count };
    if (!meanVelocity || !equations.includes(continuity)) return block;
    return { ...block, corrector: meanVelocity.wrap(block.system, block.corrector) };
  });
  return new OuterIteration({ domain, blocks, unknowns, meanVelocity, andersonDepth });
}
