import source from '../../shaders/linear/bicgstab-update.wgsl?raw';
import type { DeviceArray, Step } from '../compute/backend.ts';
import { combine } from '../compute/combine.ts';
import { defineKernel, read, update } from '../compute/kernel.ts';
import { constantsSource, preprocess } from '../compute/preprocess.ts';
import { multiply } from '../symbolic/algebra.ts';
import type { Node } from '../symbolic/node.ts';
import { places, stages } from './krylov-scalars.ts';
import type { LinearSystem } from './krylov.ts';
import { KrylovSolver } from './krylov.ts';
import { linearParameters } from '../parameters.ts';
import type { Preconditioner } from './preconditioner.ts';
import { inverseDiagonalStep } from './row-operations.ts';

const { mostIterations } = linearParameters.bicgstab;

const directionKernel = defineKernel({
  name: 'bicgstabDirection',
  params: {},
  bindings: () => ({
    scalars: read('f32'),
    residual: read('vec4f'),
    image: read('vec4f'),
    direction: update('vec4f'),
    shadow: update('vec4f'),
  }),
  shader: () => preprocess([constantsSource(places), source], { DIRECTION: true }),
  twin({ scalars, residual, image, direction, shadow }, _params, count) {
    if (scalars[places.RESTART] !== 0) {
      shadow.set(residual);
      direction.set(residual);
      return;
    }
    const [beta, omega] = [scalars[places.BETA], scalars[places.OMEGA]];
    for (let i = 0; i < 4 * count; i++) {
      direction[i] = residual[i] + beta * (direction[i] - omega * image[i]);
    }
  },
});

const stepKernel = defineKernel({
  name: 'bicgstabStep',
  params: { factor: 'u32' },
  bindings: () => ({
    scalars: read('f32'),
    direction: read('vec4f'),
    image: read('vec4f'),
    solution: update('vec4f'),
    residual: update('vec4f'),
  }),
  shader: () => preprocess([constantsSource(places), source], { DIRECTION: false }),
  twin({ scalars, direction, image, solution, residual }, { factor }, count) {
    for (let i = 0; i < 4 * count; i++) {
      solution[i] += scalars[factor] * direction[i];
      residual[i] -= scalars[factor] * image[i];
    }
  },
});

/**
 * Right-preconditioned BiCGStab, which restarts itself on a breakdown. Its norm divides each row by
 * its diagonal, which gives the residual the units of the solution.
 */
export class BiCgStab extends KrylovSolver {
  protected readonly setup: readonly Step[];
  private readonly begin: Step[];
  private readonly steps: Step[];

  constructor(system: LinearSystem, preconditioner: Preconditioner) {
    super(system, mostIterations);
    const { backend } = this;
    const { matrix, residual, solution } = system;
    const weights = this.vector();
    const inverses = this.row(weights);
    const scaled = (vector: DeviceArray): Node[] =>
      this.row(vector).map((x, i) => multiply(inverses[i], x));
    const products = (a: DeviceArray, b: DeviceArray): Step[] =>
      this.products(scaled(a), scaled(b));
    this.setup = [inverseDiagonalStep(matrix, weights), ...preconditioner.setup];
    this.begin = [
      combine(backend, solution, { a: 0, x: weights }),
      ...products(residual, residual),
    ];

    const [p, v, t, shadow] = [this.vector(), this.vector(), this.vector(), this.vector()];
    const launch = { count: p.length / 4, variant: undefined };
    const { scalars } = this;
    const stepAlong = (direction: DeviceArray, image: DeviceArray, factor: number): Step =>
      backend.bind(stepKernel, {
        ...launch,
        arrays: { scalars, direction, image, solution, residual },
        params: { factor },
      });

    const first = preconditioner.apply(p);
    const second = preconditioner.apply(residual);
    this.steps = [
      backend.bind(directionKernel, {
        ...launch,
        arrays: { scalars, residual, image: v, direction: p, shadow },
        params: {},
      }),
      ...first.steps,
      this.multiply(first.result, v),
      ...products(v, shadow),
      this.stage(stages.STEP),
      stepAlong(first.result, v, places.ALPHA),
      ...second.steps,
      this.multiply(second.result, t),
      ...products(t, residual),
      this.stage(stages.STABILISE),
      stepAlong(second.result, t, places.OMEGA),
      ...products(residual, shadow),
      this.stage(stages.NEXT_DIRECTION),
    ];
  }

  protected start(): readonly Step[] {
    return this.begin;
  }

  protected iteration(): readonly Step[] {
    return this.steps;
  }
}
