import type { Frame } from '../../fv/frame.ts';
import { nearestPowerOfTwo } from '../../fv/frame.ts';
import { patchCoefficients, patchFlowOf } from './boundary-records.ts';
import type { FaceScalars, FlowProblem } from './problem.ts';

/** What the solver's numbers are multiples of. Its pressures are measured from `pressureLevel`. */
export interface Units {
  readonly speed: number;
  readonly time: number;
  readonly pressure: number;
  readonly flux: number;
  readonly pressureLevel: number;
}

/** The smallest and the largest of some numbers, or undefined if there are none. */
export function rangeOf(lists: readonly Iterable<number>[]): [number, number] | undefined {
  let [least, most] = [Infinity, -Infinity];
  for (const list of lists) {
    for (const value of list) {
      least = Math.min(least, value);
      most = Math.max(most, value);
    }
  }
  return least <= most ? [least, most] : undefined;
}

const listed = (values: FaceScalars): Iterable<number> =>
  typeof values === 'number' ? [values] : values;

/** The units need only be right within a few powers of ten: convergence is judged by the fields. */
export function chooseUnits(problem: FlowProblem, frame: Frame): Units {
  const { initial } = problem;
  const patches = problem.boundaries.flatMap((boundary, patch) =>
    boundary && problem.mesh.patches[patch].size > 0
      ? [patchCoefficients(boundary, initial.time, () => patchFlowOf(problem, patch))]
      : [],
  );
  const heldPressures = patches
    .map(({ pressure }) => pressure)
    .filter(({ fraction }) => rangeOf([listed(fraction.inflow), listed(fraction.outflow)])?.[1])
    .map(({ value }) => listed(value));
  const [low, high] = rangeOf(heldPressures) ?? [initial.pressure[0], initial.pressure[0]];
  const velocities = [initial.velocity, ...patches.map(({ velocity }) => velocity.value)];
  const [backward, forward] = rangeOf([...velocities, problem.meanVelocity?.velocity ?? []]) ?? [
    0, 0,
  ];

  const viscousSpeed = problem.viscosity / frame.length;
  const pressureSpeed = Math.min(Math.sqrt(high - low), (high - low) / viscousSpeed || 0);
  const speed = nearestPowerOfTwo(Math.max(-backward, forward, pressureSpeed) || viscousSpeed || 1);
  return {
    speed,
    time: frame.length / speed,
    pressure: speed ** 2,
    flux: speed * frame.area,
    pressureLevel: low,
  };
}
