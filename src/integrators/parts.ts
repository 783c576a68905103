import type { Backend } from '../compute/backend.ts';
import { CpuBackend } from '../compute/cpu/cpu-backend.ts';
import { Discretisation } from '../physics/discretisation.ts';
import type { FlowProblem } from '../physics/flow/problem.ts';
import { auxiliarySolvers } from './auxiliary.ts';
import { blockMaker } from './blocks.ts';
import { MeanVelocity } from './correctors/mean-velocity.ts';
import { usualMixingDepth } from './memory.ts';
import { OuterIteration } from './outer-iteration.ts';
import type { SolverSettings } from './solver-types.ts';

export interface FlowParts {
  readonly discretisation: Discretisation;
  readonly settings: SolverSettings;
  readonly outer: OuterIteration;
  readonly strategy: Record<string, number>;
  readonly start: { share: number };
}

export function assembleParts(
  problem: FlowProblem,
  device: Backend,
  settings: SolverSettings,
): FlowParts {
  const { schemes } = problem;
  const mixed = settings.precision === 'mixed' && device.kind === 'gpu';
  const discretisation = new Discretisation(problem, mixed ? new CpuBackend() : device);
  const { domain, flow, unknowns, drivingForce, models } = discretisation;
  const makeBlock = blockMaker(discretisation, device, settings);
  discretisation.prepare(auxiliarySolvers(domain, makeBlock));
  const segregated = settings.algorithm === 'segregated';
  const strategy = Object.assign(
    {
      newtonShare: segregated || schemes.creeping ? 0 : 0.5,
      plainIterations: 3,
      mixingDepth: usualMixingDepth,
      driftSize: 3e-3,
      patience: segregated ? 500 : 20,
      linearReduction: flow.effectiveDensity
        ? 0.1
        : schemes.time
          ? 0.2
          : domain.topology.frame.dimensions < 3
            ? 0.35
            : models.length
              ? 0.45
              : 0.55,
      stepAllowance: schemes.time?.method === 'Euler' && !flow.effectiveDensity ? 100 : 10,
    },
    ...models.map((model) => model.strategy?.()),
  );
  const meanVelocity = drivingForce && new MeanVelocity(flow, drivingForce);
  const start = { share: 1 };
  const blocks = discretisation
    .blocks(!segregated)
    .map((equations) => makeBlock(equations, schemes.time ? undefined : flow.pseudoTime))
    .map(({ system, corrector }) => ({
      system,
      corrector:
        (system.matrix.format.saddle && meanVelocity?.wrap(system, corrector)) || corrector,
    }));
  const outer = new OuterIteration({
    ...{ domain, blocks, unknowns, meanVelocity },
    mixingDepth: strategy.mixingDepth,
    speed: () => flow.velocity.scale / flow.typical.speed,
    async before(iteration) {
      await discretisation.update(iteration);
      flow.pseudoTime.rate.set(start.share * discretisation.scales().rate);
    },
  });
  return { discretisation, settings, outer, strategy, start };
}
