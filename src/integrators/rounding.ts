import type { Backend } from '../compute/backend.ts';
import { implicitParameters } from '../parameters.ts';
import type { Flow } from '../physics/flow/flow.ts';
import type { Correction } from './outer-iteration.ts';

export const unitRoundoff = ({ kind }: Backend): number => 2 ** (kind === 'gpu' ? -24 : -53);

/**
 * In a liquid, pressure takes out the rounding of velocity within one step. That leaves it a noise of
 * density * roundoff * speed * cell size / step, which no iteration lessens.
 */
export class PressureRounding {
  private hasWarned = false;

  constructor(private readonly flow: Flow) {}

  /** The size of a correction, less that noise. */
  sizeBeyond({ sizes }: Correction, deltaT: number): number {
    const { label } = this.flow.pressure;
    const noise = (name: string): number => (name === label ? this.share(deltaT) : 0);
    return Math.max(0, ...Object.entries(sizes).map(([name, size]) => size - noise(name)));
  }

  /** For the first step in which the noise shows. */
  warning(deltaT: number): string | undefined {
    const share = this.share(deltaT);
    if (this.hasWarned || share < implicitParameters.notablePressureNoise) return undefined;
    this.hasWarned = true;
    const remedy = this.flow.domain.backend.kind === 'gpu' ? ', or --precision mixed' : '';
    return `The step is so short that rounding leaves pressure uncertain by about ${Number((100 * share).toPrecision(1))}%. Use a longer step${remedy}.`;
  }

  /** Of the pressure's scale. */
  private share(deltaT: number): number {
    const { domain, compressible, problem, velocity, pressure, typical } = this.flow;
    if (compressible || problem.frozen) return 0;
    const { frame, cellCount } = domain.topology;
    const cellSize = frame.length / cellCount ** (1 / frame.dimensions);
    const noise =
      (typical.density * unitRoundoff(domain.backend) * velocity.scale * cellSize) / deltaT;
    return noise / pressure.scale;
  }
}
