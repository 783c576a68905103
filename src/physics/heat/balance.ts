import type { Equation } from '../../fv/block-system.ts';
import type { FaceFormula } from '../../fv/face.ts';
import type { Totals } from '../../symbolic/totals.ts';
import { f } from '../../symbolic/formula.ts';
import type { Operand } from '../../symbolic/value.ts';
import type { Flow } from '../flow/flow.ts';
import type { BuiltModel } from '../model.ts';

/**
 * The heat that a steady state gains, over the heat that passes through it. Where little does, the
 * measure is what the fluid would conduct and carry across its range of temperature.
 */
export function heatBalance(
  flow: Flow,
  equation: Equation,
  diffusivity: Operand,
): BuiltModel['imbalance'] {
  const { domain } = flow;
  const create = (): Totals => {
    const onBoundary = (formula: FaceFormula): Operand =>
      domain.overFaces('add', formula, ['boundary']);
    const gain = f`${domain.volume} * ${equation.source()}`;
    const transfer: FaceFormula = (face) =>
      f`0.25 * ${diffusivity} * ${face.size} / ${domain.topology.frame.length} + 0.5 * abs(${face.far(flow.velocity)} & ${face.area})`;
    const sums = [
      f`${gain} - ${domain.overFaces('add', equation.flux)}`,
      f`0.5 * (abs(${gain}) + ${onBoundary((face) => f`abs(${equation.flux(face)})`)})`,
      onBoundary(transfer),
    ];
    return domain.totals('heatBalance', { sums });
  };
  let totals: Totals | undefined;
  return async () => {
    const [net, passing, transfer] = (await (totals ??= create()).read()).sums;
    const share = Math.abs(net) / Math.max(passing, transfer * equation.unknown.scale);
    return { of: 'heat', share };
  };
}
