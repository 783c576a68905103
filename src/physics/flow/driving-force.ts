import { normalise } from '../../mesh/vector.ts';
import { f } from '../../symbolic/formula.ts';
import { Parameter } from '../../symbolic/node.ts';
import type { Value } from '../../symbolic/value.ts';
import type { MeanVelocityForcing } from './definition.ts';
import type { FlowVariables } from './variables.ts';

/** The force of `meanVelocityForce`. Its size is one more unknown, with the mean velocity for its equation. */
export class DrivingForce {
  readonly acceleration = new Parameter();
  /** The force's direction where it acts, and zero elsewhere. */
  readonly direction: Value;
  /** The mean that is wanted along it. */
  readonly speed: number;

  constructor(
    private readonly flow: FlowVariables,
    { cells, velocity }: MeanVelocityForcing,
  ) {
    const { domain, problem } = flow;
    const selected = domain.field('forced');
    const flags = new Float64Array(problem.mesh.cellCount).fill(cells ? 0 : 1);
    for (const cell of cells ?? []) flags[cell] = 1;
    selected.write(flags);
    this.speed = Math.hypot(...velocity);
    this.direction = f`${selected} * (${domain.topology.frame.projection} & ${normalise(velocity)})`;
    this.acceleration.set(problem.initial.memory.drivingGradient?.[0] ?? 0);
  }

  readonly force = (): Value => f`${this.flow.density} * ${this.acceleration} * ${this.direction}`;
}
