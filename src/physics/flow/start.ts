import { restingShare } from '../unknowns.ts';
import { rangeOf } from './units.ts';
import type { FlowVariables } from './variables.ts';

/**
 * Gives U and p their first values, their limits, and the scales that their corrections are measured
 * against. `least` gives those of a fluid at rest.
 */
export function startFlow(
  flow: FlowVariables,
  least: () => { readonly velocity: number; readonly pressure: number },
): void {
  const { problem, domain, velocity, pressure, typical, pressureLevel, compressible } = flow;
  const { initial } = problem;
  // A uniform first pressure says nothing, and is moved to the level that the boundaries hold.
  const [low, high] = rangeOf([initial.pressure]) ?? [0, 0];
  const isMoved = low === high && !compressible && !problem.frozen;
  velocity.write(initial.velocity);
  pressure.write(isMoved ? initial.pressure.map(() => pressureLevel) : initial.pressure);

  const limits = flow.contributions.property('updateLimits')?.();
  Object.assign(velocity, limits?.velocity);
  Object.assign(pressure, limits?.pressure);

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
    return Math.max(largest, largestStep, resting, least().velocity);
  };
  pressure.measure = ({ range }) => Math.max(range, leastPressure(), least().pressure);
}
