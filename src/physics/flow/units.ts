import type { Frame } from '../../fv/frame.ts';
import type { FaceScalars, PatchFlow } from '../boundary-forms.ts';
import type { FlowDefinition, PressureCoefficients, VelocityCoefficients } from './definition.ts';

/** Sizes that need only be right within a few powers of ten: convergence is judged by the fields. */
export interface Typical {
  readonly speed: number;
  readonly density: number;
  /** Kinematic. */
  readonly viscosity: number;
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

/** The initial flow in the cells next to a patch. */
export function patchFlowOf({ mesh, initial }: FlowDefinition, patch: number): PatchFlow {
  const { start, size } = mesh.patches[patch];
  const cells = mesh.owner.subarray(start, start + size);
  return {
    velocity: new Float64Array(3 * size).map(
      (_, i) => initial.velocity[3 * cells[(i / 3) | 0] + (i % 3)],
    ),
    pressure: Float64Array.from(cells, (cell) => initial.pressure[cell]),
  };
}

const listed = (values: FaceScalars): Iterable<number> =>
  typeof values === 'number' ? [values] : values;

export function holdsPressure({ fraction }: PressureCoefficients): boolean {
  return (rangeOf([listed(fraction.inflow), listed(fraction.outflow)])?.[1] ?? 0) > 0;
}

/** The least and the greatest pressure that a boundary holds, or else the least first value twice. */
export function heldPressures(
  { initial, mesh }: FlowDefinition,
  pressures: readonly (PressureCoefficients | undefined)[],
): [number, number] {
  const held = pressures.flatMap((each, patch) =>
    each && mesh.patches[patch].size > 0 && holdsPressure(each) ? [listed(each.value)] : [],
  );
  const [least] = rangeOf([initial.pressure]) ?? [0];
  return rangeOf(held) ?? [least, least];
}

/** The largest speed that is given, or that a difference of kinematic pressure could drive. */
export function typicalSpeed(
  { initial, viscosity, meanVelocity }: FlowDefinition,
  frame: Frame,
  velocities: readonly (VelocityCoefficients | undefined)[],
  head: number,
): number {
  const given = [
    initial.velocity,
    meanVelocity?.velocity,
    ...velocities.map((each) => each?.value),
  ];
  const [backward, forward] = rangeOf(given.map((values) => values ?? [])) ?? [0, 0];
  const viscousSpeed = viscosity / frame.length;
  const pressureSpeed = Math.min(Math.sqrt(head), head / viscousSpeed || 0);
  return Math.max(-backward, forward, pressureSpeed) || viscousSpeed || 1;
}

/** The least and the greatest first value of a model's field. */
export function firstRange({ initial }: FlowDefinition, name: string): readonly number[] {
  return rangeOf([initial.others?.[name] ?? []]) ?? [0, 0];
}
