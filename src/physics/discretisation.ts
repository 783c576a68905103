import type { Backend } from '../compute/backend.ts';
import type { Equation } from '../fv/block-system.ts';
import { Domain } from '../fv/domain.ts';
import { prepareMesh } from '../fv/host-mesh.ts';
import { TimeDiscretisation } from '../fv/time.ts';
import type { Unknown } from '../fv/unknown.ts';
import { f } from '../symbolic/formula.ts';
import type { Value } from '../symbolic/value.ts';
import { isZero } from '../symbolic/value.ts';
import { DrivingForce } from './flow/driving-force.ts';
import { continuityEquation, momentumEquation } from './flow/equations.ts';
import { Flow } from './flow/flow.ts';
import type { FlowProblem } from './flow/problem.ts';
import { startFlow } from './flow/start.ts';
import { momentumSources, scalarSource } from './flow/sources.ts';
import { Contributions } from './flow/terms.ts';
import { Forcing } from './forcing.ts';
import type { AuxiliarySolvers, Contribution, ModelContext, Scales } from './model.ts';
import { createUnknown } from './unknowns.ts';

/**
 * The discrete equations of a problem, sealed: no model can add to them any more. They are formulas
 * of the state. An integrator takes from them what it needs, be it the residual or the Jacobian too.
 */
export class Discretisation {
  readonly domain: Domain;
  readonly temporal: TimeDiscretisation;
  readonly forcing: Forcing;
  readonly flow: Flow;
  readonly drivingForce?: DrivingForce;
  readonly momentum: Equation;
  readonly continuity: Equation;
  readonly unknowns: readonly Unknown[];
  /** What the models have contributed, for their equations and their hooks. */
  readonly models: readonly Contribution[];

  constructor(
    readonly problem: FlowProblem,
    backend: Backend,
  ) {
    const { schemes, initial, models = [] } = problem;
    const host = prepareMesh(problem.mesh, problem.geometry, schemes.diffusion.orthogonal);
    const domain = (this.domain = new Domain(backend, host, schemes.skewCorrection));
    domain.moving = models.some((model) => model.movesMesh);
    const temporal = (this.temporal = new TimeDiscretisation(domain, schemes.time));
    temporal.time.set(initial.time);
    const forcing = (this.forcing = new Forcing(problem, domain));
    const contributions = new Contributions();
    const compressible = models.some((model) => model.compressible);
    const flow = new Flow({ problem, domain, temporal, forcing, contributions, compressible });
    this.flow = flow;
    this.drivingForce = problem.meanVelocity && new DrivingForce(flow, problem.meanVelocity);

    const unknowns = [flow.velocity, flow.pressure];
    const context = this.modelContext(unknowns);
    const sources = [...momentumSources(flow, forcing), { force: this.drivingForce?.force }];
    const built = models.flatMap((model) =>
      model.build(context).map((part) => ({ source: model.name, part })),
    );
    contributions.seal([...sources.map((part) => ({ source: 'the sources', part })), ...built]);
    this.models = built.map(({ part }) => part);
    this.unknowns = unknowns;
    this.momentum = momentumEquation(flow);
    this.continuity = continuityEquation(flow);
    startFlow(flow, () => this.scales());
  }

  /** Builds the passes of the models. To be called once, before any equation is assembled. */
  prepare(solvers: AuxiliarySolvers): void {
    for (const model of this.models) model.prepare?.(solvers);
    this.forcing.watch(this.flow.velocity.value, this.flow.pressure.value);
  }

  /** Completes the first state, once all passes are built. */
  async start(): Promise<void> {
    const { pressure, hydrostaticPressure } = this.flow;
    if (!isZero(hydrostaticPressure)) {
      const whole = f`${pressure} + ${hydrostaticPressure}`;
      this.domain.pass('addHydrostaticPressure', pressure.assign(whole)).run();
    }
    for (const model of this.models) await model.start?.();
    this.temporal.start(this.problem.initial.memory);
  }

  /** Brings whatever the host computes up to date with the state. */
  async update(iteration: number): Promise<void> {
    await this.forcing.followFlow();
    for (const model of this.models) await model.beforeIteration?.(iteration);
    const { velocity, pressure } = this.flow;
    const least = this.scales();
    velocity.scale = Math.max(velocity.scale, least.velocity);
    pressure.scale = Math.max(pressure.scale, least.pressure);
  }

  /** The lists of equations that are solved together. Unless `coupled`, the flow's has no others. */
  blocks(coupled: boolean): (readonly Equation[])[] {
    const own = this.problem.frozen ? [] : [this.momentum, this.continuity];
    const joining = this.models.map((model) => model.coupled ?? []);
    const first = coupled ? [[...own, ...joining.flat()]] : [own, ...joining];
    return [...first, ...this.models.flatMap((model) => model.blocks ?? [])].filter(
      ({ length }) => length > 0,
    );
  }

  scales(): Required<Scales> {
    const all = this.models.map((model) => model.scales?.() ?? {});
    const largest = (name: keyof Scales): number =>
      Math.max(0, ...all.map((each) => each[name] ?? 0));
    return { velocity: largest('velocity'), pressure: largest('pressure'), rate: largest('rate') };
  }

  fieldNamed(name: string): Value | undefined {
    const { models, unknowns } = this;
    if (!models) throw new Error(`${name} is not known until every model is built.`);
    const owner = models.find(({ derived }) => derived && Object.hasOwn(derived, name));
    return owner?.derived?.[name]() ?? unknowns.find((each) => each.name === name)?.value;
  }

  private modelContext(unknowns: Unknown[]): ModelContext {
    const { problem, domain, temporal, flow, forcing } = this;
    return {
      ...{ problem, domain, temporal, flow },
      fieldNamed: (name) => this.fieldNamed(name),
      patchData: (conditions) => forcing.patchData(conditions),
      sourceOf: (name, value) => scalarSource(flow, forcing, name, value),
      unknown(input, options) {
        const initial = options.initial ?? problem.initial.others?.[input.name];
        if (!initial) throw new Error(`The field ${input.name} has no first values.`);
        const patches = forcing.patchData(input.boundaries);
        const { entering } = flow.conditions;
        const made = createUnknown(domain, input, patches, { ...options, initial, entering });
        unknowns.push(made.unknown);
        return { ...made, patches };
      },
    };
  }
}
