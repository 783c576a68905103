import source from '../../shaders/linear/gcr-update.wgsl?raw';
import type { Backend, Step } from '../compute/backend.ts';
import { defineKernel, read, update } from '../compute/kernel.ts';
import { constantsSource } from '../compute/preprocess.ts';
import { places, stages } from './krylov-scalars.ts';
import type { FollowUp, LinearResult, LinearSystem } from './krylov.ts';
import { KrylovSolver, stalledReduction } from './krylov.ts';
import type { Preconditioner } from './preconditioner.ts';

const mostIterations = 30;

const updateKernel = defineKernel({
  name: 'gcrUpdate',
  params: { slot: 'u32', slots: 'u32' },
  bindings: () => ({
    scalars: read('f32'),
    direction: read('vec4f'),
    image: read('vec4f'),
    directions: update('vec4f'),
    images: update('vec4f'),
    solution: update('vec4f'),
    residual: update('vec4f'),
  }),
  shader: () => constantsSource(places) + source,
  twin(arrays, { slot, slots }, count) {
    const { scalars, direction, image, directions, images, solution, residual } = arrays;
    const length = 4 * count;
    const alpha = scalars[places.ALPHA];
    for (let i = 0; i < length; i++) {
      let z = direction[i];
      let w = image[i];
      for (let other = 0; other < slots; other++) {
        const share = scalars[places.SHARES + other];
        z -= share * directions[other * length + i];
        w -= share * images[other * length + i];
      }
      directions[slot * length + i] = z;
      images[slot * length + i] = w;
      solution[i] += alpha * z;
      residual[i] -= alpha * w;
    }
  },
});

/** Most solves end before this many directions are stored; after it, the oldest is dropped. */
export const storedDirections = 4;

/**
 * The generalised conjugate residual method: flexible GMRES in the form that updates the solution
 * at each step. It costs one preconditioning an iteration, and its residual never grows.
 */
export class Gcr extends KrylovSolver {
  /** What follows the preconditioning, by the slot that it fills and whether all are in use. */
  private readonly updates: Step[][];
  private precondition: Step[];
  /** One stall may be that matrix's fault. Two in a row are taken to be the preconditioner's. */
  private stalls = 0;

  constructor(
    backend: Backend,
    system: LinearSystem,
    private readonly preconditioner: Preconditioner,
  ) {
    super(backend, system, preconditioner, mostIterations, storedDirections);
    const { residual, solution } = system;
    const { steps, result: direction } = preconditioner.apply(residual);
    this.precondition = steps;
    const image = this.vector();
    const directions = this.vector(storedDirections);
    const images = this.vector(storedDirections);
    const arrays = { scalars: this.scalars, direction, image, directions, images };
    const [multiply, test] = [this.multiply(direction, image), this.stage(stages.TEST)];

    this.updates = Array.from({ length: 2 * storedDirections }, (_, index) => {
      const slot = index % storedDirections;
      const slots = Math.min(index, storedDirections);
      return [
        multiply,
        ...this.products(image, residual, images, slots),
        this.stage(stages.ORTHOGONALISE, slot, slots),
        backend.bind(updateKernel, {
          count: image.length / 4,
          variant: undefined,
          arrays: { ...arrays, solution, residual },
          params: { slot, slots },
        }),
        test,
      ];
    });
  }

  override async solve(reduction: number, followUp?: FollowUp): Promise<LinearResult> {
    const result = await super.solve(reduction, followUp);
    this.stalls = result.reduction >= stalledReduction ? this.stalls + 1 : 0;
    if (this.stalls === 2) {
      this.precondition = this.preconditioner.apply(this.system.residual, true).steps;
    }
    return result;
  }

  protected iteration(index: number): readonly Step[] {
    const filled = index >= storedDirections;
    const update = this.updates[filled ? storedDirections + (index % storedDirections) : index];
    return [...this.precondition, ...update];
  }
}
