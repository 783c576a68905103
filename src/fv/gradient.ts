import type { Backend, DeviceArray, Step } from '../compute/backend.ts';
import { interleave, interleaved, STRIDE } from '../linear/pattern.ts';
import type { FvMesh, HostMesh } from './fv-mesh.ts';
import { gradientKernel, limitKernel, stencilKernel } from './gradient-kernels.ts';
import type { PointMethod } from './point-stencils.ts';
import { pointStencils } from './point-stencils.ts';
import type { GradientScheme } from './schemes.ts';

type StencilArrays = Record<'stencilRanges' | 'stencils' | 'stencilWeights', DeviceArray>;

/** Builds the steps that take gradients of four-lane fields on one mesh. */
export class Gradients {
  private readonly stencils = new Map<PointMethod, StencilArrays>();

  constructor(
    private readonly backend: Backend,
    private readonly host: HostMesh,
    private readonly mesh: FvMesh,
    private readonly skewCorrection: boolean,
  ) {}

  /** `schemes` has one entry for each lane. The boundary values of the field must be current. */
  of(values: DeviceArray, gradients: DeviceArray, schemes: readonly GradientScheme[]): Step[] {
    const { backend, mesh } = this;
    const { cellCount: count, rotations, frame } = mesh.topology;
    const arrays = { ...mesh.arrays, values, gradients };
    const emptyAxes = [0, 1, 2, 3].map((axis) => +(axis >= frame.dimensions));
    const gauss = this.skewCorrection ? 'skewCorrectedGauss' : 'gauss';

    const steps: Step[] = [];
    for (const method of new Set(schemes.map((scheme) => scheme.method))) {
      const lanes = schemes.map((scheme) => +(scheme.method === method));
      steps.push(
        backend.bind(gradientKernel, {
          count,
          variant: {
            rotations,
            method: method === 'gauss' ? gauss : 'leastSquares',
            someLanes: lanes.includes(0),
          },
          arrays,
          params: { lanes, emptyAxes },
        }),
      );
      if (method === 'gauss' || method === 'leastSquares') continue;
      steps.push(
        backend.bind(stencilKernel, {
          count,
          variant: undefined,
          arrays: { ...this.stencilArrays(method), values, gradients },
          params: { lanes },
        }),
      );
    }

    if (schemes.some(({ limit }) => limit > 0)) {
      const widening = schemes.map(({ limit }) => (limit > 0 ? 1 / limit - 1 : -1));
      const launch = { count, variant: rotations, arrays, params: { widening } };
      steps.push(backend.bind(limitKernel, launch));
    }
    return steps;
  }

  private stencilArrays(method: PointMethod): StencilArrays {
    const known = this.stencils.get(method);
    if (known) return known;
    const stencils = pointStencils(this.host, method);
    const layout = interleave(stencils.starts);
    const { ranges, items } = interleaved(stencils, layout);
    const weights = new Float64Array(4 * layout.slots);
    layout.firsts.forEach((first, cell) => {
      for (let k = stencils.starts[cell], slot = first; k < stencils.starts[cell + 1]; k++) {
        weights.set(stencils.weights.slice(3 * k, 3 * k + 3), 4 * slot);
        slot += STRIDE;
      }
    });
    const arrays = {
      stencilRanges: this.backend.upload(ranges),
      stencils: this.backend.upload(items),
      stencilWeights: this.backend.upload(weights),
    };
    this.stencils.set(method, arrays);
    return arrays;
  }
}
