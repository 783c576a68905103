import type { FaceFormula } from '../../fv/face.ts';
import type { Unknown } from '../../fv/unknown.ts';
import { f } from '../../symbolic/formula.ts';
import { frozen, isZero } from '../../symbolic/value.ts';
import type { UnknownOptions } from '../unknowns.ts';

/**
 * Lets heat enter as `heatFlux` + `transfer` * (`ambient` - wall temperature). On the boundary,
 * `conductivity` must not use the wall's temperature.
 */
export function heatedWalls(conductivity: FaceFormula): UnknownOptions['furtherChange'] {
  return (face, inner, patches) => {
    const [flux, transfer, ambient] = (['heatFlux', 'transfer', 'ambient'] as const).map((name) =>
      patches.extra(name)(face),
    );
    const gain = f`${flux} + ${transfer} * (${ambient} - ${inner})`;
    if (isZero(gain)) return gain;
    return f`${gain} / max(${frozen(conductivity(face))} / ${face.distance} + ${transfer}, 1e-30)`;
  };
}

/** Into the domain, on any boundary face. */
export function wallHeatFlux(temperature: Unknown, conductivity: FaceFormula): FaceFormula {
  return (face) => f`${conductivity(face)} * ${face.normalJump(temperature)} / ${face.distance}`;
}
