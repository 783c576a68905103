import type { Equation } from '../../fv/block-system.ts';
import type { FaceFormula } from '../../fv/face.ts';
import { f } from '../../symbolic/formula.ts';
import type { Totals } from '../../symbolic/totals.ts';
import type { Operand } from '../../symbolic/value.ts';
import { derivative } from '../../symbolic/value.ts';
import type { Flow } from '../flow/flow.ts';
import { dampingOf } from '../transport.ts';

export interface Balance {
  /** The heat that the whole domain gains, over the heat that passes through it. */
  readonly imbalance: number;
  /** The even rise of temperature that would end the gain, under a given rate of pseudo-time. */
  rise(rate: number): number;
}

/** The sum of a steady energy equation over all cells. `diffusivity` is the fluid's. */
export function heatBalance(
  { domain, velocity }: Flow,
  equation: Equation,
  diffusivity: () => Operand,
): () => Promise<Balance> {
  const { unknown, flux } = equation;
  const create = (): Totals => {
    const onBoundary = (formula: FaceFormula): Operand =>
      domain.overFaces('add', formula, ['boundary']);
    const source = f`${domain.volume} * ${equation.source()}`;
    const conducted = f`0.25 * ${diffusivity()} / ${domain.topology.frame.length}`;
    const sums = [
      f`${source} - ${domain.overFaces('add', flux)}`,
      f`0.5 * (abs(${source}) + ${onBoundary((face) => f`abs(${flux(face)})`)})`,
      onBoundary(
        (face) => f`${conducted} * ${face.size} + 0.5 * abs(${face.far(velocity)} & ${face.area})`,
      ),
      f`${dampingOf(source, unknown)} + ${onBoundary((face) => derivative(flux(face), unknown))}`,
      domain.volume,
    ];
    return domain.totals('heatBalance', { sums });
  };
  let totals: Totals | undefined;
  return async () => {
    const [gain, passing, transfer, hold, volume] = (await (totals ??= create()).read()).sums;
    return {
      // Where little passes, the measure is what the fluid could take across its range of temperature.
      imbalance: Math.abs(gain) / Math.max(passing, transfer * unknown.scale),
      rise: (rate) => (hold > 0 && Number.isFinite(gain) ? gain / (hold + rate * volume) : 0),
    };
  };
}
