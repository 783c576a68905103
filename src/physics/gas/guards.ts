import { cellReadout, readAll } from '../../fv/readout.ts';
import type { Unknown, UpdateLimits } from '../../fv/unknown.ts';
import { plainCoordinates } from '../../fv/unknown.ts';
import { levelOf } from '../../symbolic/algebra.ts';
import { f } from '../../symbolic/formula.ts';
import { Parameter } from '../../symbolic/node.ts';
import type { Pass } from '../../symbolic/pass.ts';
import type { Totals } from '../../symbolic/totals.ts';
import type { Value } from '../../symbolic/value.ts';
import type { Contribution, ModelContext } from '../model.ts';
import { ModelFailure } from '../model.ts';

/** Of the level. f32 resolves little below it. */
const leastShare = 1e-5;

const floorOf = ({ value }: Unknown): number => leastShare * levelOf(value[0])[0];

/** No correction may more than halve or double a pressure or a temperature, or take it below its floor. */
export function positiveLimits(unknown: Unknown): UpdateLimits {
  return {
    coordinates: {
      ...plainCoordinates,
      step: (solution, value) => f`clamp(${solution}, -0.5 * ${value}, ${value})`,
    },
    bound: (value) => f`${value} + max(${floorOf(unknown)} - ${value}, 0)`,
  };
}

/** A solution that rests on the floor is no solution, and ends the run. */
export function vacuumCheck({ domain }: ModelContext, unknowns: readonly Unknown[]): Contribution {
  let lowest: Totals;
  return {
    prepare() {
      lowest = domain.totals('lowest', {
        maxima: unknowns.map((unknown) => f`2 - ${unknown} / ${floorOf(unknown)}`),
      });
    },
    async accept() {
      const unknown = unknowns[(await lowest.read()).maxima.findIndex((margin) => margin > 0)];
      if (!unknown) return;
      const [values] = await readAll(domain, [cellReadout(domain, unknown)]);
      const cell = values.reduce((least, value, at) => (value < values[least] ? at : least), 0);
      throw new ModelFailure(`${unknown.label} has fallen to zero`, unknown.label, cell);
    },
  };
}

/** A steady gas that no boundary gives a pressure keeps the mass that it starts with. */
export function keepMass(
  { domain, flow, temporal }: ModelContext,
  compressibility: Value,
): Contribution {
  if (temporal.scheme || !flow.regions.isClosed) return {};
  const rise = new Parameter();
  let parts: { sums: Totals; raise: Pass };
  let first: number | undefined;
  return {
    prepare() {
      const excess = [levelOf(flow.density[0])[1]];
      parts = {
        sums: domain.totals('mass', {
          sums: [excess, compressibility].map((each) => f`${domain.volume} * ${each}`),
        }),
        raise: domain.pass('keepMass', flow.pressure.assign(f`${flow.pressure} + ${rise}`)),
      };
    },
    async beforeIteration() {
      const [mass, slope] = (await parts.sums.read()).sums;
      rise.set(((first ??= mass) - mass) / slope);
      parts.raise.run();
    },
  };
}
