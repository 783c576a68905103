import type { Backend } from '../../compute/backend.ts';
import { CpuBackend } from '../../compute/cpu/cpu-backend.ts';
import type { Equation } from '../../fv/block-system.ts';
import { Domain } from '../../fv/domain.ts';
import { FaceField } from '../../fv/face-field.ts';
import { prepareMesh } from '../../fv/host-mesh.ts';
import { Clock } from '../../fv/time.ts';
import type { Unknown } from '../../fv/unknown.ts';
import { Forcing } from '../forcing.ts';
import { MeanVelocity } from '../iteration/mean-velocity.ts';
import { OuterIteration } from '../iteration/outer-iteration.ts';
import type { BuiltModel, ModelContext, Strategy } from '../model.ts';
import { createUnknown, restingShare } from '../unknowns.ts';
import { blockMaker } from './blocks.ts';
import { Flow } from './flow.ts';
import { usualMixingDepth } from './memory.ts';
import type { FlowProblem } from './problem.ts';
import type { SolverSettings } from './solver-types.ts';
import { addSolids } from './solids.ts';
import { addSources, scalarSource } from './sources.ts';
import { rangeOf } from './units.ts';

/** The parts of a flow solver, put together for one problem. */
export interface FlowParts extends ModelContext {
  readonly forcing: Forcing;
  readonly models: readonly BuiltModel[];
  readonly outer: OuterIteration;
  readonly meanVelocity?: MeanVelocity;
  /** How much of the strategy's starting rate is left. */
  readonly start: { share: number };
}

function defaultStrategy(
  { schemes, models }: FlowProblem,
  dimensions: number,
  { algorithm }: SolverSettings,
): Strategy {
  const segregated = algorithm === 'segregated';
  return {
    // Picard's linearisation alone overshoots where vortices stretch, and Newton's whole term makes
    // the matrix too indefinite for the multigrid. Half of it cures the one without the other.
    newtonShare: segregated || schemes.creeping ? 0 : 0.5,
    plainIterations: 3,
    mixingDepth: usualMixingDepth,
    startingRate: 0,
    driftSize: 3e-3,
    patience: segregated ? 500 : 20,
    // Solving further than an outer iteration gains is wasted, and in 3D it gains less.
    linearReduction: schemes.time ? 0.2 : dimensions < 3 ? 0.35 : models?.length ? 0.45 : 0.55,
    stepAllowance: schemes.time?.method === 'Euler' ? 100 : 10,
  };
}

export function assembleParts(
  problem: FlowProblem,
  device: Backend,
  settings: SolverSettings,
): FlowParts {
  const { schemes, initial } = problem;
  const host = prepareMesh(problem.mesh, problem.geometry, schemes.diffusion.orthogonal);
  const mixed = settings.precision === 'mixed' && device.kind === 'gpu';
  const domain = new Domain(mixed ? new CpuBackend() : device, host, schemes.skewCorrection);
  domain.moving = problem.models?.some((model) => model.movesMesh) ?? false;
  const clock = new Clock(domain, schemes.time);
  clock.time.set(initial.time);
  const forcing = new Forcing(problem, domain);
  const flow = new Flow(problem, domain, clock, forcing);
  addSources(flow, forcing);
  if (problem.givenFlux) holdFlux(flow, problem.givenFlux);
  if (problem.solid) addSolids(flow, problem.solid);
  const meanVelocity = problem.meanVelocity && new MeanVelocity(flow, problem.meanVelocity);

  const unknowns: Unknown[] = [flow.velocity, flow.pressure];
  const makeBlock = blockMaker(flow, device, settings);
  const context: ModelContext = {
    ...{ problem, settings, domain, clock, flow },
    named: new Map(unknowns.map(({ name, value }) => [name, value])),
    strategy: defaultStrategy(problem, host.topology.frame.dimensions, settings),
    shared: {},
    patchData: (conditions) => forcing.patchData(conditions),
    sourceOf: (name, value) => scalarSource(flow, forcing, name, value),
    iteration(equations, graph) {
      const block = makeBlock(equations, undefined, graph);
      return new OuterIteration({
        domain,
        blocks: [block],
        unknowns: [],
        mixingDepth: usualMixingDepth,
      });
    },
    unknown(input, options) {
      const first = options.initial ?? initial.others?.[input.name];
      if (!first) throw new Error(`The field ${input.name} has no first values.`);
      const patches = forcing.patchData(input.boundaries);
      const { unknown, floor } = createUnknown(domain, input, patches, {
        ...options,
        initial: first,
        entering: flow.conditions.entering,
      });
      unknowns.push(unknown);
      context.named.set(input.name, unknown.value);
      return { unknown, patches, floor };
    },
  };
  const models = (problem.models ?? []).map((model) => model.build(context));
  startFlow(flow);
  for (const model of models) model.prepare?.();
  forcing.watch(flow.velocity.value, flow.pressure.value);

  const { pseudoTime } = flow;
  const start = { share: 1 };
  const blocks = listBlocks(context, models)
    .map((equations) => makeBlock(equations, schemes.time ? undefined : pseudoTime))
    .map(({ system, corrector }) => ({
      system,
      corrector:
        (system.matrix.format.saddle && meanVelocity?.wrap(system, corrector)) || corrector,
    }));
  const outer = new OuterIteration({
    ...{ domain, blocks, unknowns, meanVelocity },
    mixingDepth: context.strategy.mixingDepth,
    speed: () => flow.velocity.scale / flow.typical.speed,
    async before(iteration) {
      await forcing.followFlow();
      for (const model of models) await model.beforeIteration?.(iteration);
      pseudoTime.rate.set(start.share * context.strategy.startingRate);
    },
  });
  return { ...context, forcing, models, outer, meanVelocity, start };
}

function holdFlux(flow: Flow, flux: Float64Array): void {
  const field = new FaceField(flow.domain);
  field.write(flux);
  flow.volumeFlux = field.at;
}

/** Gives U and p their first values, and the scales that their corrections are measured against. */
function startFlow({
  problem,
  domain,
  velocity,
  pressure,
  typical,
  pressureLevel,
  compressible,
}: Flow): void {
  const { initial } = problem;
  // A uniform first pressure says nothing, and is moved to the level that the boundaries hold.
  const [low, high] = rangeOf([initial.pressure]) ?? [0, 0];
  const isMoved = low === high && !compressible && !problem.frozen;
  velocity.write(initial.velocity);
  pressure.write(isMoved ? initial.pressure.map(() => pressureLevel) : initial.pressure);

  // Where pressure is uniform, the dynamic and the viscous pressure stand in for its range.
  const leastPressure = (): number =>
    typical.density *
    velocity.scale *
    Math.max(velocity.scale, typical.viscosity / domain.topology.frame.length);
  velocity.scale = typical.speed;
  pressure.scale = Math.max(leastPressure(), high - low);
  let resting: number | undefined;
  velocity.measure = ({ largest, largestStep }) => {
    resting ??= restingShare * largest;
    return Math.max(largest, largestStep, resting, velocity.leastScale);
  };
  pressure.measure = ({ range }) => Math.max(range, leastPressure(), pressure.leastScale);
}

function listBlocks(
  { problem, settings, flow }: ModelContext,
  models: readonly BuiltModel[],
): (readonly Equation[])[] {
  const own = problem.frozen ? [] : [flow.momentum, flow.continuity];
  const coupled = models.map((model) => model.coupled ?? []);
  const first =
    settings.algorithm === 'segregated' ? [own, ...coupled] : [[...own, ...coupled.flat()]];
  return [...first, ...models.flatMap((model) => model.blocks ?? [])].filter(
    ({ length }) => length > 0,
  );
}
