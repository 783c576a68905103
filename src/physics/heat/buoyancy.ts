import { gradient } from '../../fv/gradient.ts';
import type { Unknown } from '../../fv/unknown.ts';
import { length } from '../../mesh/vector.ts';
import { f } from '../../symbolic/formula.ts';
import { Parameter } from '../../symbolic/node.ts';
import { balanced } from '../flow/terms.ts';
import { firstRange } from '../flow/units.ts';
import type { Gravity } from '../gravity.ts';
import { potential } from '../gravity.ts';
import type { Contribution, ModelContext } from '../model.ts';
import type { Balance } from './balance.ts';

/** Density falls by the share `expansion` for each degree above `reference`. */
export interface Buoyancy {
  readonly gravity: Gravity;
  readonly expansion: number;
  readonly reference: number;
}

/** A fluid at rest has its velocity measured against this share of what buoyancy could give it. */
const restingShare = 0.02;

/**
 * Boussinesq's buoyancy. The solver's pressure is p less that of a column at a middling temperature,
 * and not p_rgh: the force then depends on T itself, and not on its gradient and on the origin.
 */
export function boussinesq(
  context: ModelContext,
  temperature: Unknown,
  buoyancy: Buoyancy,
  balance?: () => Promise<Balance>,
): Contribution {
  const { flow, domain, problem } = context;
  const { pressure } = flow;
  const { gravity, expansion, reference } = buoyancy;
  const [coldest, warmest] = firstRange(problem, temperature.name);
  const middle = (coldest + warmest) / 2;
  const gh = potential(gravity, domain.position);
  const heavier = f`${expansion} * (${middle} - ${temperature})`;
  const lightness = length(gravity.acceleration) * Math.abs(expansion);

  const rise = new Parameter();
  const warm = domain.pass('warm', [
    ...temperature.assign(f`${temperature} + ${rise}`),
    ...pressure.assign(f`${pressure} - ${expansion} * ${rise} * ${gh}`),
  ]);
  /**
   * Warming the whole fluid moves none of it, so needs no damping. Under pseudo-time a room would
   * take thousands of iterations to warm, so what that withholds is added here.
   */
  const warmEvenly = async (rate: number): Promise<void> => {
    if (!balance || rate === 0) return;
    const state = await balance();
    rise.set(state.rise(0) - state.rise(rate));
    warm.run();
  };

  return {
    balancedForce: balanced(() => f`${heavier} * ${gravity.acceleration}`),
    // A velocity that lasts for momentum's own time, 1 / a, lifts stably layered fluid against N² / a.
    resistance(own) {
      const slope = gradient(domain, temperature, problem.schemes.pressureGradient);
      return f`max(${-expansion} * (${gravity.acceleration} & ${slope}), 0) / ${own}`;
    },
    hydrostaticPressure: () => f`${heavier} * ${gh}`,
    derived: { p: () => f`${pressure} + ${1 - expansion * (middle - reference)} * ${gh}` },
    beforeIteration: () => warmEvenly(flow.pseudoTime.shared.get()),
    scales() {
      const size = domain.topology.frame.length;
      const head = lightness * temperature.scale * size;
      const creeping = (0.01 * head * size) / flow.typical.viscosity;
      return {
        velocity: restingShare * Math.min(Math.sqrt(head), creeping || Infinity),
        pressure: 0.1 * head,
        rate: Math.sqrt(head) / size,
      };
    },
  };
}
