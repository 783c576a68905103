import { gradient } from '../../fv/gradient.ts';
import type { Unknown } from '../../fv/unknown.ts';
import { length } from '../../mesh/vector.ts';
import { f } from '../../symbolic/formula.ts';
import { Parameter } from '../../symbolic/node.ts';
import type { Pass } from '../../symbolic/pass.ts';
import type { Value } from '../../symbolic/value.ts';
import { firstRange } from '../flow/units.ts';
import type { Gravity } from '../gravity.ts';
import { potential, raisePressure } from '../gravity.ts';
import type { BuiltModel, ModelContext } from '../model.ts';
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
export function addBuoyancy(
  context: ModelContext,
  temperature: Unknown,
  buoyancy: Buoyancy,
  balance?: () => Promise<Balance>,
): BuiltModel {
  const { flow, domain, problem, named, strategy } = context;
  const { pressure, velocity } = flow;
  const { gravity, expansion, reference } = buoyancy;
  const [coldest, warmest] = firstRange(problem, temperature.name);
  const middle = (coldest + warmest) / 2;
  const gh = potential(gravity, domain.position);
  const heavier = f`${expansion} * (${middle} - ${temperature})`;
  const excess: Value = f`${heavier} * ${gh}`;

  flow.addBalancedForce(() => f`${heavier} * ${gravity.acceleration}`);
  // Buoyancy resists a displacement too: a rate a becomes a + N² / a, which is never below 2 N.
  const lightness = length(gravity.acceleration) * Math.abs(expansion);
  flow.resistances.push(
    () =>
      f`2 * sqrt(${lightness} * mag(${gradient(domain, temperature, problem.schemes.pressureGradient)}))`,
  );
  const converter = raisePressure(flow, excess);
  named.set('p', f`${pressure} + ${1 - expansion * (middle - reference)} * ${gh}`);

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

  let convert: Pass;
  return {
    prepare: () => void (convert = converter()),
    start: () => convert.run(),
    async beforeIteration() {
      await warmEvenly(flow.pseudoTime.rate.get());
      const size = domain.topology.frame.length;
      const head = lightness * temperature.scale * size;
      const creeping = (0.01 * head * size) / flow.typical.viscosity;
      velocity.leastScale = restingShare * Math.min(Math.sqrt(head), creeping || Infinity);
      velocity.scale = Math.max(velocity.scale, velocity.leastScale);
      // From rest, an undamped correction is that of creeping flow, far faster than free fall.
      strategy.startingRate = Math.sqrt(head) / size;
      pressure.leastScale = 0.1 * head;
      pressure.scale = Math.max(pressure.scale, pressure.leastScale);
    },
  };
}
